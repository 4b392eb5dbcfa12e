/* Imports. Files are read on libuv's thread pool, off the loop. */
#include <string.h>

#include "handlers/admin/import_json.h"
#include "handlers/admin/staff.h"
#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/import/import.h"

enum {
    SHORTEST_CODE_KEY = 16
};

typedef struct {
    uv_work_t work;
    import_options_t options;
    office_order_t order;
    bool revoked;
} upload_t;

static int read_pairs(request_t *request, const char *name, pair_list_t *list)
{
    const request_field_t *field = NULL;
    size_t count = 0;
    while ((field = request_query_next(request, name, field)) != NULL) {
        count++;
    }
    const char **items = MMPOOL_ARRAY(request->pool, const char *, count);
    while (items != NULL && (field = request_query_next(request, name, field)) != NULL) {
        items[list->count++] = field->value;
    }
    list->items = items;
    return items != NULL ? 0 : -1;
}

static int read_options(call_t *call, import_options_t *options)
{
    request_t *request = call->request;
    options->zone = mmpool_strdup(request->pool, call->term->settings->timezone);
    options->encoding = args_text(call, "encoding");
    options->sheet = args_text(call, "sheet");
    options->override = args_text(call, "override_reason");
    options->code_key = request_header(request, "Idempotency-Key");
    if (options->zone == NULL || read_pairs(request, "map", &options->maps) < 0 ||
        read_pairs(request, "set", &options->sets) < 0 ||
        read_pairs(request, "where", &options->wheres) < 0) {
        reply_out_of_memory(request);
        return -1;
    }
    if (args_flag(call, "sync", &options->sync) < 0 ||
        args_flag(call, "cancel_missing", &options->cancel_missing) < 0 ||
        args_flag(call, "revive", &options->revive) < 0 ||
        args_number(call, "allow_removals", &options->allow_removals) < 0) {
        return -1;
    }
    if (options->code_key != NULL && strlen(options->code_key) < SHORTEST_CODE_KEY) {
        return call_invalid(call, "Idempotency-Key must be 16 or more random characters.");
    }
    return 0;
}

static void read_upload(uv_work_t *work)
{
    upload_t *upload = (upload_t *)work;
    const request_t *request = ((const call_t *)work->data)->request;
    upload->order.import = import_read(&upload->options, request->body, request->body_length);
}

static verdict_t decide_upload(command_t *command, draft_t *draft)
{
    const call_t *call = (const call_t *)command;
    upload_t *upload = call->data;
    upload->revoked = !identity_holds(&call->identity, draft->term);
    return upload->revoked ? VERDICT_REFUSED : office_decide(&upload->order, draft);
}

static void send_report(call_t *call, const upload_t *upload)
{
    const report_t *report = import_report(upload->order.import);
    mmpool_buf_t *out = &call->request->reply;
    if (report->scratch.exhausted) {
        reply_out_of_memory(call->request);
    } else if (call->outcome->verdict == VERDICT_DONE) {
        mmpool_buf_putc(out, '{');
        import_json(out, upload->order.import, !upload->order.dry_run);
        staff_render_effects(call, &upload->order);
        mmpool_buf_putc(out, '}');
        call_send(call, 200);
    } else if (report_is_clear(report)) {
        call_refuse(call, call->outcome->verdict, call->outcome->problems);
    } else if (upload->order.dry_run) {
        mmpool_buf_putc(out, '{');
        import_json(out, upload->order.import, false);
        mmpool_buf_puts(out, ",\"affected\":[]}");
        call_send(call, 200);
    } else {
        reply_problem_begin(call->request, 422, "import_refused",
                            "Nothing was imported. The report says what is in the way.");
        render_open(out, "report", '{');
        import_json(out, upload->order.import, false);
        mmpool_buf_puts(out, "}}");
        reply_send(call->request, 422, REPLY_PROBLEM);
    }
}

static void finish_upload(command_t *command, const outcome_t *outcome)
{
    call_t *call = (call_t *)command;
    const upload_t *upload = call->data;
    import_t *import = upload->order.import;
    call->outcome = outcome;
    if (outcome->status != OUTCOME_DECIDED) {
        call_unavailable(call,
                         "The import could not be confirmed as saved. Send it again, with the "
                         "same Idempotency-Key; importing twice does no harm.");
    } else if (upload->revoked) {
        reply_header_lines(call->request, "WWW-Authenticate: Bearer\r\n");
        reply_problem(call->request, 401, "unauthorized", "Your sign-in ended during the upload.");
    } else {
        send_report(call, upload);
    }
    import_destroy(import);
}

/* Not by call_submit, since the import has to be freed however the command ends. */
static void submit_upload(uv_work_t *work, int status)
{
    const office_order_t *order = &((upload_t *)work)->order;
    import_t *import = order->import;
    call_t *call = work->data;
    call->command = (command_t){.actor = call->actor,
                                .decide = decide_upload,
                                .done = finish_upload,
                                .dry_run = order->dry_run};
    if (status < 0 || import == NULL) {
        reply_out_of_memory(call->request);
    } else if (replica_submit(call->worker->replica, &call->command) < 0) {
        import_destroy(import);
        call_unavailable(call,
                         "The server is busy, and nothing was imported. Try again in a moment.");
    }
}

void admin_import(call_t *call)
{
    table_t table = table_named(call->params[0]);
    if (table > TABLE_ENROLLMENTS) {
        reply_problem(call->request, 404, "not_found", "There is no such table.");
        return;
    }
    upload_t *upload = call_alloc_data(call, sizeof(*upload));
    if (upload != NULL && args_flag(call, "dry_run", &upload->order.dry_run) == 0 &&
        read_options(call, &upload->options) == 0) {
        upload->options.table = table;
        upload->order.action = &office_import;
        upload->work.data = call;
        request_defer(call->request);
        int status = uv_queue_work(server_worker_loop(call->request->worker), &upload->work,
                                   read_upload, submit_upload);
        if (status < 0) {
            submit_upload(&upload->work, status);
        }
    }
}
