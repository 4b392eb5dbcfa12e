#include "registry/rules/lottery.h"

#include "registry/office/actions.h"

static verdict_t schedule(office_order_t *order, draft_t *draft)
{
    lottery_spec_t spec;
    record_blank(&lottery_type, &spec);
    if (order->action == &office_edit_lottery && term_lottery_pending(draft->term)) {
        spec = *draft->term->lottery.spec;
    }
    verdict_t verdict = order->patch(order->context, draft, &lottery_type, &spec);
    return verdict == VERDICT_DONE ? lottery_schedule(draft, &spec) : verdict;
}

/* Lists everyone with a ballot in the pending lottery as affected. */
static verdict_t name_entrants(draft_t *draft, const char *code, const char *fate)
{
    const term_t *term = draft->term;
    verdict_t verdict = VERDICT_DONE;
    problem_t **end = &draft->affected;
    for (size_t i = 0; term_lottery_pending(term) && i < term->students.count && !verdict; i++) {
        const student_t *student = term->students.items[i];
        if (student->ballot && !student->cancelled) {
            problem_t problem = {.code = code, .student = student->id};
            verdict = problem_add(draft->pool, end, VERDICT_DONE, problem, "The ballot of %s %s.",
                                  student->id, fate);
            draft->last_affected = *end;
            end = verdict ? end : &(*end)->next;
        }
    }
    return verdict;
}

static verdict_t cancel(office_order_t *order, draft_t *draft)
{
    (void)order;
    verdict_t verdict = name_entrants(draft, "ballot_discarded", "is discarded");
    return verdict == VERDICT_DONE ? lottery_cancel(draft) : verdict;
}

/* The seed is fixed, so a trial draw would be the real one, and a registrar who had seen it could
 * change the term until the result pleased them. A dry run only says who takes part. */
static verdict_t draw(office_order_t *order, draft_t *draft)
{
    if (!order->dry_run) {
        return lottery_draw(draft, order->value);
    }
    char value[LOTTERY_VALUE_SIZE];
    verdict_t verdict = lottery_check_draw(draft, order->value, value);
    return verdict ? verdict : name_entrants(draft, "ballot_drawn", "is in the draw");
}

static void warn_of_draw(const office_order_t *order, warnings_t *warnings)
{
    char value[LOTTERY_VALUE_SIZE];
    if (order->dry_run && order->value && line_read_value(order->value, value) == 0) {
        warn_of_public_value(warnings, value);
    }
}

static void warn(const office_order_t *order, warnings_t *warnings)
{
    (void)order;
    warn_of_term(warnings);
}

const office_action_t office_set_lottery = {.decide = schedule, .warn = warn};
const office_action_t office_edit_lottery = {.decide = schedule, .warn = warn};
const office_action_t office_cancel_lottery = {.decide = cancel};
const office_action_t office_draw_lottery = {.decide = draw, .warn = warn_of_draw};
