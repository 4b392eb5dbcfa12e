/* Changes of timetable, made now, tried out or left to wait. Students and the registrars who act
 * for them share these handlers; only a registrar's body may name rules to override. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/rules/judge.h"
#include "registry/rules/student.h"

typedef struct {
    change_t change;
    bool dry_run;
    const group_t *overrides; /* rules' names */
    size_t override_count;
    const char *reason;
    authority_t authority;
} order_t;

#define LIST_FIELD(key, member, count, type)                                                       \
    {                                                                                              \
        .name = (key), .kind = FIELD_LIST, .offset = offsetof(order_t, member),                    \
        .count_offset = offsetof(order_t, count), .element = &(type)                               \
    }

/* Each form of body is a run of this table: a student's leaves out the first two fields. */
static const field_t order_fields[] = {
    LIST_FIELD("overrides", overrides, override_count, group_type),
    ARGS_FIELD(order_t, reason, TEXT),
    LIST_FIELD("add", change.add, change.add_count, pick_type),
    LIST_FIELD("drop", change.drop, change.drop_count, pick_type),
    ARGS_FIELD(order_t, dry_run, FLAG),
    {0},
};
static const record_type_t registrar_order = {sizeof(order_t), order_fields, false};
static const record_type_t student_order = {sizeof(order_t), order_fields + 2, false};

static bool by_registrar(const call_t *call)
{
    return call->identity.role == ROLE_REGISTRAR;
}

static const authority_t *authority_of(const call_t *call)
{
    const order_t *order = call->data;
    return by_registrar(call) ? &order->authority : NULL;
}

static order_t *read_order(call_t *call)
{
    order_t *order = args_record(call, by_registrar(call) ? &registrar_order : &student_order);
    if (!order) {
        return NULL;
    }
    order->authority.reason = order->reason;
    for (size_t i = 0; i < order->override_count; i++) {
        const char *name = order->overrides[i].name;
        rule_t rule = name ? rule_named(name) : RULE_NONE;
        if (rule == RULE_NONE) {
            call_invalid(call, "\"overrides\" must list rules' codes, such as section_full.");
            return NULL;
        }
        order->authority.overrides |= rule;
    }
    return order->override_count == 0 || args_require(call, "reason", order->reason) == 0 ? order
                                                                                          : NULL;
}

/* Judges on the loop's own copy, so a dry run costs the decider nothing. Returns false if the call
 * has been answered or refreshed. */
static bool try_order(call_t *call, const order_t *order, verdict_t *verdict, problem_t **problems)
{
    if ((call->worker->app->shared || by_registrar(call)) && call_refresh(call)) {
        return false;
    }
    const student_t *student = call_student(call);
    if (!student) {
        return false;
    }
    rule_set_t waived = authority_waives(authority_of(call));
    *verdict = judge_change(call->term, student, &order->change, calendar_now(), waived,
                            call->request->pool, problems);

    /* The command line may have just opened the term or lifted a hold. */
    return *verdict == VERDICT_DONE || !call_refresh(call);
}

static verdict_t decide_change(call_t *call, draft_t *draft)
{
    const order_t *order = call->data;
    return change_make(draft, call_student_id(call), &order->change, authority_of(call));
}

void changes_make(call_t *call)
{
    const order_t *order = read_order(call);
    if (!order) {
        return;
    }
    if (!order->dry_run) {
        call_submit(call, decide_change, profile_show);
        return;
    }
    verdict_t verdict;
    problem_t *problems = NULL;
    if (!try_order(call, order, &verdict, &problems)) {
        return;
    }
    if (verdict == VERDICT_DONE) {
        profile_show(call);
    } else {
        call_refuse(call, verdict, problems);
    }
}

void changes_check(call_t *call)
{
    const order_t *order = read_order(call);
    verdict_t verdict;
    problem_t *problems = NULL;
    if (!order || !try_order(call, order, &verdict, &problems)) {
        return;
    }
    if (verdict == VERDICT_INVALID || verdict == VERDICT_FAILED) {
        call_refuse(call, verdict, problems);
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    render_bool(out, "ok", verdict == VERDICT_DONE);
    render_problems(out, "problems", problems);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

static verdict_t decide_wait(call_t *call, draft_t *draft)
{
    const order_t *order = call->data;
    return waitlist_join(draft, call_student_id(call), &order->change, authority_of(call));
}

void changes_wait(call_t *call)
{
    const order_t *order = read_order(call);
    if (order && order->dry_run) {
        call_invalid(call, "Joining a waitlist has no dry run.");
    } else if (order) {
        call_submit(call, decide_wait, profile_show);
    }
}

static verdict_t decide_stop_waiting(call_t *call, draft_t *draft)
{
    return waitlist_leave(draft, call_student_id(call), call->params[by_registrar(call) ? 1 : 0]);
}

void changes_stop_waiting(call_t *call)
{
    call_submit(call, decide_stop_waiting, profile_show);
}
