#include "handlers/admin/staff.h"

#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/student/profile.h"

typedef struct {
    office_order_t order;
    staff_reply_t reply;
    warning_t unread; /* of the body, if it has a text */
} submission_t;

static bool covers(const call_t *call, const char *section)
{
    return call_covers(call, section ? index_find(&call->term->sections, section) : NULL);
}

static const char *title_of(rule_t rule)
{
    size_t i = 0;
    while (rule_table[i].bit != rule) {
        i++;
    }
    return rule_table[i].title;
}

const problem_t *staff_redact(call_t *call, const problem_t *problems)
{
    if (!call_is_scoped(call)) {
        return problems;
    }
    mmpool_t *pool = call->request->pool;
    problem_t *first = NULL;
    problem_t **end = &first;
    for (const problem_t *problem = problems; problem; problem = problem->next) {
        bool is_own = covers(call, problem->section);
        if (problem->student && !is_own) {
            continue;
        }
        problem_t copy = {.rule = problem->rule,
                          .code = problem->code,
                          .section = is_own ? problem->section : NULL,
                          .student = problem->student};
        verdict_t verdict =
            problem->rule != RULE_NONE
                ? problem_add(pool, end, VERDICT_DONE, copy, "Rule not met: %s.",
                              title_of(problem->rule))
                : problem_add(pool, end, VERDICT_DONE, copy, "%s",
                              problem->student ? problem->detail : "A registrar can see why.");
        if (verdict != VERDICT_DONE) {
            call->request->reply.failed = true;
            break;
        }
        end = &(*end)->next;
    }
    return first;
}

static void render_moves(call_t *call, const char *key, office_effect_t effect)
{
    mmpool_buf_t *out = &call->request->reply;
    render_open(out, key, '[');
    const event_t *event = call->outcome->events;
    for (size_t i = 0; i < call->outcome->event_count; i++, event = event->next) {
        if (office_effect_of(event) == effect && covers(call, event->section)) {
            render_open(out, NULL, '{');
            render_text(out, "student", event->student);
            render_text(out, "section", event->section);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

void staff_render_effects(call_t *call, const office_order_t *order)
{
    mmpool_buf_t *out = &call->request->reply;
    render_bool(out, "dry_run", order->dry_run);
    render_problems(out, "affected", staff_redact(call, call->outcome->affected));
    render_moves(call, "promoted", EFFECT_PROMOTED);
    render_moves(call, "dropped", EFFECT_DROPPED);
    render_moves(call, "queued", EFFECT_QUEUED);
}

void staff_render_warnings(mmpool_buf_t *out, const warning_t *warnings)
{
    render_open(out, "warnings", '[');
    for (const warning_t *warning = warnings; warning; warning = warning->next) {
        json_put_comma(out);
        json_put_string(out, warning->text);
    }
    mmpool_buf_putc(out, ']');
}

int staff_render_file(call_t *call, const office_order_t *order)
{
    (void)order;
    if (call_is_scoped(call)) {
        return 0;
    }
    const student_t *student = call_student(call);
    if (student) {
        profile_render_members(call, student);
    }
    return student ? 0 : -1;
}

static verdict_t patch_from_body(void *context, draft_t *draft, const record_type_t *type,
                                 void *record)
{
    const call_t *call = context;
    /* Times that come with a new zone are meant in that zone. */
    const char *zone = json_string_value(json_object_get(call->body, "timezone"));
    if (text_is_empty(zone)) {
        zone = draft->term->settings->timezone;
    }
    const char *error = NULL;
    parse_status_t status = record_read(type, record, call->body, zone, draft->pool, &error);
    if (status == PARSE_INVALID) {
        return draft_invalid(draft, "%s", error);
    }
    return status == PARSE_OK ? VERDICT_DONE : VERDICT_FAILED;
}

static verdict_t decide(call_t *call, draft_t *draft)
{
    return office_decide(&((submission_t *)call->data)->order, draft);
}

static void answer(call_t *call)
{
    submission_t *submission = call->data;
    const office_order_t *order = &submission->order;
    const staff_reply_t *reply = &submission->reply;
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_putc(out, '{');
    if (reply->render && (!order->dry_run || reply->in_dry_run) && reply->render(call, order) < 0) {
        return;
    }
    staff_render_effects(call, order);
    submission->unread.next = (warning_t *)order->warnings;
    staff_render_warnings(out, submission->unread.text ? &submission->unread : order->warnings);
    mmpool_buf_putc(out, '}');
    call_send(call, reply->creates && !order->dry_run ? 201 : 200);
}

/* Takes a `reason` as the query's would be taken, and lists the other members in `unread`. */
static void sort_members(const call_t *call, json_t *body, office_order_t *order,
                         mmpool_buf_t *unread)
{
    const char *name;
    json_t *value;
    json_object_foreach (body, name, value) {
        const char *text = json_string_value(value);
        if (text && strcmp(name, "reason") == 0 && strstr(call->route->query, "reason") &&
            (!order->reason || strcmp(order->reason, text) == 0)) {
            order->reason = text;
        } else {
            mmpool_buf_puts(unread,
                            unread->length ? ", " : "these members of the body were not used: ");
            mmpool_buf_puts(unread, text_is_id(name) ? name : "?");
        }
    }
}

/* For a route that takes no body. Release 1 accepted any, so what cannot be honoured gets a warning
 * and no refusal, unless it would make a change that was meant as a trial. */
static int read_spare_body(call_t *call, submission_t *submission)
{
    request_t *request = call->request;
    json_t *body = NULL;
    const char *error = NULL;
    if (call->body || request->body_length == 0) {
        return 0;
    }
    parse_status_t status =
        json_parse(request->pool, request->body, request->body_length, &body, &error);
    if (status == PARSE_NO_MEMORY) {
        reply_out_of_memory(request);
        return -1;
    }
    if (status == PARSE_OK && json_object_get(body, "dry_run")) {
        return call_invalid(call, "\"dry_run\" goes in the query here, as in ?dry_run=true.");
    }
    mmpool_buf_t unread;
    mmpool_buf_init(&unread, request->pool);
    if (status == PARSE_OK && json_is_object(body)) {
        sort_members(call, body, &submission->order, &unread);
    } else {
        mmpool_buf_puts(&unread, "the body was not used, since this route takes none");
    }
    submission->unread.text = unread.length ? mmpool_buf_string(&unread) : NULL;
    if (unread.failed) {
        reply_out_of_memory(request);
    }
    return unread.failed ? -1 : 0;
}

void staff_submit(call_t *call, office_order_t order, staff_reply_t reply)
{
    bool dry_run = false;
    if (args_flag(call, "dry_run", &dry_run) < 0) {
        return;
    }
    submission_t *submission = call_alloc_data(call, sizeof *submission);
    if (!submission) {
        return;
    }
    order.dry_run |= dry_run;
    order.by = call->identity.subject;
    order.patch = patch_from_body;
    order.context = call;
    *submission = (submission_t){.order = order, .reply = reply};
    if (read_spare_body(call, submission) == 0) {
        call->command.dry_run = order.dry_run;
        call_submit(call, decide, answer);
    }
}
