/* A student's changes of timetable: made now, tried out or left to wait. */
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/rules/judge.h"
#include "registry/rules/student.h"

typedef struct {
    change_t change;
    bool dry_run;
    bool nearest, from_cart; /* from the query */
    bool any_lab;            /* only in a request to wait */
} order_t;

static const field_t order_fields[] = {
    ARGS_LIST(order_t, "add", change.add, change.add_count, pick_type),
    ARGS_LIST(order_t, "drop", change.drop, change.drop_count, pick_type),
    ARGS_FIELD(order_t, dry_run, FLAG),
    {0},
};
static const record_type_t order_type = {.size = sizeof(order_t), .fields = order_fields};

static const field_t wait_fields[] = {
    ARGS_LIST(order_t, "add", change.add, change.add_count, pick_type),
    ARGS_LIST(order_t, "drop", change.drop, change.drop_count, pick_type),
    ARGS_FIELD(order_t, dry_run, FLAG),
    ARGS_FIELD(order_t, any_lab, FLAG),
    {0},
};
static const record_type_t wait_type = {.size = sizeof(order_t), .fields = wait_fields};

/* Judges on the loop's own copy, so a dry run costs the decider nothing. Returns false if the call
 * has been answered or refreshed. */
static bool try_order(call_t *call, const order_t *order, verdict_t *verdict, problem_t **problems)
{
    if (call->worker->app->shared && call_refresh(call)) {
        return false;
    }
    const student_t *student = call_student(call);
    if (!student) {
        return false;
    }
    *verdict = judge_change(call->term, student, &order->change, calendar_now(), RULE_NONE,
                            call->request->pool, problems);

    /* The command line may have just opened the term or lifted a hold. */
    return *verdict == VERDICT_DONE || !call_refresh(call);
}

static verdict_t decide_change(call_t *call, draft_t *draft)
{
    const order_t *order = call->data;
    verdict_t verdict = change_make(draft, call_student_id(call), &order->change, NULL);
    return verdict == VERDICT_DONE && order->from_cart
               ? cart_settle(draft, call_student_id(call), &order->change)
               : verdict;
}

static void answer_change(call_t *call)
{
    const order_t *order = call->data;
    const student_t *student =
        order->from_cart ? term_student(call->term, call_student_id(call)) : NULL;
    if (student) {
        me_render_with_cart(call, student);
        call_send(call, 200);
    } else {
        profile_show(call);
    }
}

static void refuse_change(call_t *call, verdict_t verdict, const problem_t *problems)
{
    const order_t *order = call->data;
    if (!order->nearest || verdict != VERDICT_REFUSED || !problems || !problems->message) {
        call_refuse(call, verdict, problems);
        return;
    }
    reply_problem_begin(call->request, 409, problems->code, problems->detail);
    message_write(problems->message, &call->request->reply);
    render_problems(&call->request->reply, "problems", problems);
    timetables_render_nearest(call, &order->change);
    mmpool_buf_putc(&call->request->reply, '}');
    reply_send(call->request, 409, REPLY_PROBLEM);
}

static void answer_refused(call_t *call)
{
    refuse_change(call, call->outcome->verdict, call->outcome->problems);
}

void changes_make(call_t *call)
{
    order_t *order = args_record(call, &order_type);
    bool dry_run = false;
    if (!order || args_flag(call, "dry_run", &dry_run) < 0 ||
        args_flag(call, "nearest", &order->nearest) < 0 ||
        args_flag(call, "from_cart", &order->from_cart) < 0) {
        return;
    }
    if (!dry_run && !order->dry_run) {
        call->refused = answer_refused;
        call_submit(call, decide_change, answer_change);
        return;
    }
    verdict_t verdict;
    problem_t *problems = NULL;
    if (!try_order(call, order, &verdict, &problems)) {
        return;
    }
    if (verdict == VERDICT_DONE) {
        answer_change(call);
    } else {
        refuse_change(call, verdict, problems);
    }
}

void changes_check(call_t *call)
{
    const order_t *order = args_record(call, &order_type);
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
    return (order->any_lab ? waitlist_join_any_lab : waitlist_join)(draft, call_student_id(call),
                                                                    &order->change, NULL);
}

void changes_wait(call_t *call)
{
    const order_t *order = args_record(call, &wait_type);
    if (order && order->dry_run) {
        call_invalid(call, "Joining a waitlist has no dry run.");
    } else if (order) {
        call_submit(call, decide_wait, profile_show);
    }
}

static verdict_t decide_stop_waiting(call_t *call, draft_t *draft)
{
    return waitlist_leave(draft, call_student_id(call), call->params[0]);
}

void changes_stop_waiting(call_t *call)
{
    call_submit(call, decide_stop_waiting, profile_show);
}

static verdict_t decide_withdrawal(call_t *call, draft_t *draft)
{
    return change_withdraw(draft, call_student_id(call), call->data, NULL);
}

void changes_withdraw(call_t *call)
{
    if (args_record(call, &change_type)) {
        call_submit(call, decide_withdrawal, profile_show);
    }
}
