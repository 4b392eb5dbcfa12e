/* The registrar's routes for mail. */
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/mail/compose.h"
#include "handlers/routes.h"

typedef struct {
    const char *student;
    bool again;
} codes_t;

typedef struct {
    const char *to;
} test_t;

static const field_t codes_fields[] = {
    ARGS_FIELD(codes_t, student, TEXT), ARGS_FIELD(codes_t, again, FLAG), {0}};
static const field_t test_fields[] = {ARGS_FIELD(test_t, to, TEXT), {0}};
static const record_type_t codes_type = {sizeof(codes_t), codes_fields, false};
static const record_type_t test_type = {sizeof(test_t), test_fields, false};

static int render_count(call_t *call, const office_order_t *order)
{
    render_int(&call->request->reply, "letters", (int64_t)order->code_count);
    return 0;
}

void admin_mail_codes(call_t *call)
{
    const codes_t *codes = args_record(call, &codes_type);
    if (!codes) {
        return;
    }
    if (call->worker->app->options.sign_on.no_codes) {
        call_tell(call, 409, MESSAGE(CODES_OFF));
        return;
    }
    /* An empty name must not come to mean the whole school. */
    bool names_one = json_object_get(call->body, "student") != NULL;
    if (!names_one || args_require(call, "student", codes->student) == 0) {
        office_order_t order = {.action = &office_mail_codes,
                                .student = names_one ? codes->student : NULL,
                                .again = codes->again};
        staff_submit(call, order, (staff_reply_t){.render = render_count, .in_dry_run = true});
    }
}

static void answer_test(call_t *call, bool dry_run)
{
    mmpool_buf_putc(&call->request->reply, '{');
    render_bool(&call->request->reply, "dry_run", dry_run);
    mmpool_buf_putc(&call->request->reply, '}');
    call_send(call, 200);
}

static void on_tested(errand_t *errand)
{
    const delivery_t *delivery = (delivery_t *)errand;
    call_t *call = delivery->data;
    if (delivery->report.result == MAIL_SENT) {
        answer_test(call, false);
    } else {
        reply_problem(call->request, 409, "mail_failed",
                      mmpool_printf(call->request->pool, "The message was not sent: %s.",
                                    delivery->report.reason));
    }
}

/* It does not go through the outbox, since whoever asks wants the mail server's answer now. */
void admin_mail_test(call_t *call)
{
    request_t *request = call->request;
    const mailer_t *mailer = call->worker->app->mailer;
    const mail_route_t *route = mailer_route(mailer);
    const test_t *test = args_record(call, &test_type);
    bool dry_run = false;
    if (!test || args_flag(call, "dry_run", &dry_run) < 0) {
        return;
    }
    if (!mail_is_address(test->to)) {
        call_invalid(call, "\"to\" must be one email address.");
        return;
    }
    if (!route) {
        reply_problem(request, 409, "mail_off", "This server has no MILLENNIUM_SMTP_URL.");
        return;
    }
    if (dry_run) {
        answer_test(call, true);
        return;
    }
    delivery_t *delivery = call_alloc_data(call, sizeof *delivery);
    if (!delivery) {
        return;
    }
    *delivery = (delivery_t){.errand = {.run = smtp_deliver, .done = on_tested},
                             .data = call,
                             .route = route,
                             .to = test->to,
                             .message = compose_test(route, test->to, request->pool)};
    if (!delivery->message || errand_start(&delivery->errand, mailer_crew(mailer),
                                           server_worker_loop(request->worker), SMTP_TEST_MS) < 0) {
        reply_out_of_memory(request);
    } else {
        request_defer(request);
    }
}
