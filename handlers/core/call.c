#include "handlers/core/call.h"

#include <stdio.h>

#include "handlers/core/render.h"
#include "registry/office/scope.h"

#define MAX_BARRIERS 5
#define ROW_BYTES 64 /* what the database adds to an event, with its indexes */
#define RETRY_SOON "Retry-After: 1\r\n"

void call_unavailable(call_t *call, const char *detail)
{
    reply_header_lines(call->request, RETRY_SOON);
    reply_problem(call->request, 503, "unavailable", detail);
}

void call_tell(call_t *call, int status, const message_t *message)
{
    request_t *request = call->request;
    const char *detail = message_english(message, request->pool);
    if (!detail) {
        reply_out_of_memory(request);
        return;
    }
    if (status == 401) {
        reply_header_lines(request, "WWW-Authenticate: Bearer\r\n");
    } else if (status == 503) {
        reply_header_lines(request, RETRY_SOON);
    }
    reply_problem_begin(request, status, message_code(message->id), detail);
    message_write(message, &request->reply);
    mmpool_buf_putc(&request->reply, '}');
    reply_send(request, status, REPLY_PROBLEM);
}

void call_send(call_t *call, int status)
{
    reply_send(call->request, status, REPLY_JSON);
}

int call_invalid(call_t *call, const char *detail)
{
    reply_problem(call->request, 400, "invalid_request", detail);
    return -1;
}

void call_refuse(call_t *call, verdict_t verdict, const problem_t *problems)
{
    request_t *request = call->request;
    if (verdict == VERDICT_FAILED || !problems) {
        reply_out_of_memory(request);
        return;
    }
    int status = verdict == VERDICT_INVALID ? 400 : verdict == VERDICT_UNKNOWN ? 404 : 409;
    status = strcmp(problems->code, OUT_OF_SCOPE) == 0 ? 403 : status;
    reply_problem_begin(request, status, problems->code, problems->detail);
    if (problems->message) {
        message_write(problems->message, &request->reply);
    }
    render_problems(&request->reply, "problems", problems);
    mmpool_buf_putc(&request->reply, '}');
    reply_send(request, status, REPLY_PROBLEM);
}

bool call_is_scoped(const call_t *call)
{
    return role_is_scoped(call->identity.role);
}

bool call_covers(const call_t *call, const section_t *section)
{
    if (!call_is_scoped(call)) {
        return true;
    }
    const staff_t *member = term_staff(call->term, call->identity.subject);
    return member && section && scope_covers(member, section->spec);
}

/* The id of the section that the path names, or NULL. */
static const char *section_in_path(const call_t *call)
{
    static const char first[] = "/admin/sections/{";
    const char *path = call->route->path;
    const char *named = strstr(path, "{section}");
    size_t before = 0;
    for (const char *at = path; named && at < named; at++) {
        before += *at == '{';
    }
    return named || strncmp(path, first, sizeof first - 1) == 0 ? call->params[before] : NULL;
}

/* For a term in which the call's identity holds. */
static verdict_t check_scope(const call_t *call, const term_t *term, mmpool_t *pool,
                             problem_t **problems)
{
    const char *id = call_is_scoped(call) ? section_in_path(call) : NULL;
    return id ? scope_check(term, term_staff(term, call->identity.subject), id, pool, problems)
              : VERDICT_DONE;
}

static verdict_t on_decide(command_t *command, draft_t *draft)
{
    call_t *call = (call_t *)command;

    /* The loop checked its own copy, which may not have had a revocation yet. */
    if (!identity_holds(&call->identity, draft->term)) {
        call->revoked = true;
        return draft_tell(draft, VERDICT_REFUSED, MESSAGE(UNAUTHORIZED_SIGNED_OUT));
    }
    verdict_t verdict = check_scope(call, draft->term, draft->pool, &draft->problems);
    return verdict == VERDICT_DONE ? call->decide(call, draft) : verdict;
}

/* The journal only grows, so a student pays for all that their own events add to it. */
static void charge_for_events(const call_t *call)
{
    size_t own = 0;
    size_t bytes = 0;
    const event_t *event = call->outcome->events;
    for (size_t i = 0; i < call->outcome->event_count; i++, event = event->next) {
        if (strcmp(event->actor, ACTOR_STUDENT) == 0) {
            const record_type_t *type = event_record_type(event->kind);
            own++;
            bytes += ROW_BYTES + event_text_size(event) +
                     (type ? record_packed_size(type, event->record) : 0);
        }
    }
    bool is_student = own > 0 && call->identity.role == ROLE_STUDENT;
    const student_t *student = is_student ? term_student(call->term, call->identity.subject) : NULL;
    if (student) {
        limiter_charge_write(&call->worker->app->limiter, student->number, own, bytes);
    }
}

/* Answers 429 and returns -1, unless there is no wait. */
static int refuse_for(call_t *call, unsigned wait)
{
    if (wait == 0) {
        return 0;
    }
    char seconds[16];
    snprintf(seconds, sizeof seconds, "%u", wait);
    reply_header(call->request, "Retry-After", seconds);
    call_tell(call, 429, MESSAGE(RATE_LIMITED_ACCOUNT));
    return -1;
}

static int admit_write(call_t *call)
{
    bool is_student = call->identity.role == ROLE_STUDENT;
    const student_t *student = is_student ? term_student(call->term, call->identity.subject) : NULL;
    limiter_t *limiter = &call->worker->app->limiter;
    uint64_t overdraft = call->route->flags & ROUTE_RESERVE ? LIMITER_RESERVE : 0;
    return student ? refuse_for(call, limiter_admit_write(limiter, student->number, overdraft)) : 0;
}

static void on_decided(command_t *command, const outcome_t *outcome)
{
    call_t *call = (call_t *)command;
    call->term = outcome->term;
    call->outcome = outcome;
    call->fresh = true;
    if (outcome->status == OUTCOME_IN_DOUBT) {
        call_tell(call, 503, MESSAGE(UNAVAILABLE_IN_DOUBT));
    } else if (outcome->status != OUTCOME_DECIDED) {
        call_tell(call, 503, MESSAGE(UNAVAILABLE_NOT_SAVED));
    } else if (call->revoked) {
        call_tell(call, 401, MESSAGE(UNAUTHORIZED_SIGNED_OUT));
    } else if (outcome->verdict == VERDICT_DONE) {
        charge_for_events(call);
        call->answer(call);
    } else if (call->refused) {
        call->refused(call);
    } else {
        call_refuse(call, outcome->verdict, outcome->problems);
    }
}

void call_submit(call_t *call, call_decide_t decide, call_answer_t answer)
{
    if (admit_write(call) < 0) {
        return;
    }
    call->decide = decide;
    call->answer = answer;
    call->command = (command_t){
        .actor = call->actor,
        .decide = on_decide,
        .done = on_decided,
        .dry_run = call->command.dry_run,
    };
    if (replica_submit(call->worker->replica, &call->command) < 0) {
        call_tell(call, 503, MESSAGE(UNAVAILABLE_BUSY));
        return;
    }
    request_defer(call->request);
}

/* A barrier gives up after a second, which a large import can outlast, so it is tried again. Once
 * the database is known to be away, the call goes on with what the replica has. */
static void on_refreshed(command_t *command, const outcome_t *outcome)
{
    call_t *call = (call_t *)command;
    term_t *term = outcome->term;
    if (outcome->status != OUTCOME_DECIDED && ++call->barriers < MAX_BARRIERS) {
        call->fresh = false;
        if (call_refresh(call)) {
            return;
        }
    }
    call_run(call, term);
}

bool call_refresh(call_t *call)
{
    if (call->fresh) {
        return false;
    }
    call->fresh = true;
    call->command = (command_t){.done = on_refreshed};
    if (replica_barrier(call->worker->replica, &call->command) < 0) {
        return false;
    }
    request_defer(call->request);
    return true;
}

static int admit_student(call_t *call)
{
    if (call->counted) {
        return 0;
    }
    call->counted = true;
    const student_t *student = term_student(call->term, call->identity.subject);
    return refuse_for(call, limiter_admit(&call->worker->app->limiter, student->number));
}

static int admit_staff(call_t *call)
{
    request_t *request = call->request;
    const identity_t *identity = &call->identity;
    if (!route_admits(call->route, identity->role)) {
        reply_problem(request, 403, "wrong_role", "Your role may not do this. Ask a registrar.");
        return -1;
    }
    problem_t *problems = NULL;
    verdict_t verdict = check_scope(call, call->term, request->pool, &problems);
    if (verdict != VERDICT_DONE) {
        if (!call_refresh(call)) {
            call_refuse(call, verdict, problems);
        }
        return -1;
    }
    call->actor =
        mmpool_printf(request->pool, "%s:%s", role_name(identity->role), identity->subject);
    if (!call->actor) {
        reply_out_of_memory(request);
    }
    return call->actor ? 0 : -1;
}

int call_authorize(call_t *call, role_t role)
{
    request_t *request = call->request;
    identity_status_t status = identity_find(request, call->term, role, &call->identity);
    if (status == IDENTITY_NO_MEMORY) {
        reply_out_of_memory(request);
        return -1;
    }
    if (status != IDENTITY_FOUND) {
        if (status == IDENTITY_ABSENT || !call_refresh(call)) {
            call_tell(call, 401, MESSAGE(UNAUTHORIZED_SIGNED_OUT));
        }
        return -1;
    }
    if (role_is_staff(call->identity.role) != role_is_staff(role)) {
        call_tell(call, 403,
                  role == ROLE_STUDENT ? MESSAGE(WRONG_ROLE_STUDENT)
                                       : MESSAGE(WRONG_ROLE_REGISTRAR));
        return -1;
    }
    if (role == ROLE_STUDENT) {
        call->actor = ACTOR_STUDENT;
        return admit_student(call);
    }
    return admit_staff(call);
}

void call_run(call_t *call, term_t *term)
{
    const route_t *route = call->route;
    call->term = term;
    if (!term) {
        reply_out_of_memory(call->request);
    } else if (route->role == ROLE_NONE || call_authorize(call, route->role) == 0) {
        route->handle(call);
    }
}

const char *call_student_id(const call_t *call)
{
    return call->identity.role == ROLE_STUDENT ? call->identity.subject : call->params[0];
}

student_t *call_student(call_t *call)
{
    student_t *student = term_student(call->term, call_student_id(call));
    if (!student) {
        call_tell(call, 404, MESSAGE(UNKNOWN_STUDENT_IN_PATH));
    }
    return student;
}

section_t *call_section(call_t *call)
{
    section_t *section = term_section(call->term, call->params[0]);
    if (!section && !call_refresh(call)) {
        call_tell(call, 404, MESSAGE(UNKNOWN_SECTION_IN_PATH));
    }
    return section;
}

void *call_alloc_data(call_t *call, size_t size)
{
    void *data = mmpool_alloc_zeroed(call->request->pool, 1, size, _Alignof(max_align_t));
    if (!data) {
        reply_out_of_memory(call->request);
        return NULL;
    }
    call->data = data;
    return data;
}
