#include "handlers/admin/staff.h"

#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/student/profile.h"
#include "registry/model/field.h"

typedef struct {
    office_order_t order;
    staff_reply_t reply;
    json_t *was;      /* what the sender of an edit takes some fields to be, or NULL */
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

static verdict_t read_fields(const call_t *call, draft_t *draft, const record_type_t *type,
                             void *record, json_t *fields)
{
    /* Times that come with a new zone are meant in that zone. */
    const char *zone = json_string_value(json_object_get(call->body, "timezone"));
    if (text_is_empty(zone)) {
        zone = draft->term->settings->timezone;
    }
    const char *error = NULL;
    parse_status_t status = record_read(type, record, fields, zone, draft->pool, &error);
    if (status == PARSE_INVALID) {
        return draft_invalid(draft, "%s", error);
    }
    return status == PARSE_OK ? VERDICT_DONE : VERDICT_FAILED;
}

/* A field is stale if it is neither as the sender saw it nor as they want it. So an edit whose
 * reply was lost can be sent again. */
static verdict_t patch_from_body(void *context, draft_t *draft, const record_type_t *type,
                                 void *record)
{
    const call_t *call = context;
    json_t *was = ((const submission_t *)call->data)->was;
    if (!was) {
        return read_fields(call, draft, type, record, call->body);
    }
    const void *stored = record_copy(type, record, draft->pool);
    void *seen = record_copy(type, record, draft->pool);
    verdict_t verdict = stored && seen ? read_fields(call, draft, type, seen, was) : VERDICT_FAILED;
    verdict = verdict ? verdict : read_fields(call, draft, type, record, call->body);
    for (const field_t *field = type->fields; field->name && !verdict; field++) {
        bool as_wanted =
            json_object_get(call->body, field->name) && field_equal(field, stored, record);
        if (!as_wanted && !field_equal(field, stored, seen)) {
            verdict = draft_refuse(draft, VERDICT_REFUSED, "stale_write",
                                   "Someone has changed \"%s\" since you read it.", field->name);
        }
    }
    return verdict;
}

static int append_json(const char *text, size_t length, void *out)
{
    mmpool_buf_append(out, text, length);
    return 0;
}

/* Takes a PATCH's member "was" out of the body, which leaves the record's fields. What json_parse
 * made cannot be changed, so the rest is written out and parsed again. */
static int take_was(call_t *call, submission_t *submission)
{
    json_t *was = call->route->method == METHOD_PATCH ? json_object_get(call->body, "was") : NULL;
    if (!json_is_object(was)) {
        return was ? call_invalid(call, "\"was\" must be an object of fields, as they were read.")
                   : 0;
    }
    mmpool_buf_t rest;
    mmpool_buf_init(&rest, call->request->pool);
    mmpool_buf_putc(&rest, '{');
    const char *name;
    json_t *value;
    json_object_foreach (call->body, name, value) {
        if (value != was) {
            json_put_comma(&rest);
            json_put_string(&rest, name);
            mmpool_buf_putc(&rest, ':');
            int status = json_dump_callback(value, append_json, &rest, JSON_ENCODE_ANY);
            rest.failed |= status < 0;
        }
    }
    mmpool_buf_putc(&rest, '}');
    const char *error;
    if (rest.failed ||
        json_parse(rest.pool, rest.data, rest.length, &call->body, &error) != PARSE_OK) {
        reply_out_of_memory(call->request);
        return -1;
    }
    submission->was = was;
    return 0;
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

/* Takes a `reason` or `value` as the query's would be, and lists the other members in `unread`. */
static void sort_members(const call_t *call, json_t *body, office_order_t *order,
                         mmpool_buf_t *unread)
{
    const char *name;
    json_t *value;
    json_object_foreach (body, name, value) {
        const char *text = json_string_value(value);
        const char **taken = strcmp(name, "reason") == 0  ? &order->reason
                             : strcmp(name, "value") == 0 ? &order->value
                                                          : NULL;
        if (text && taken && strstr(call->route->query, name) &&
            (!*taken || strcmp(*taken, text) == 0)) {
            *taken = text;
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
    if (take_was(call, submission) == 0 && read_spare_body(call, submission) == 0) {
        call->command.dry_run = order.dry_run;
        call_submit(call, decide, answer);
    }
}
