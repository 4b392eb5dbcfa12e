/* Exports. The file is made on libuv's thread pool and sent a part at a time, so it neither holds
 * the loop nor sits in memory, and a slow client keeps no thread and no transaction. */
#include <unistd.h>

#include "handlers/core/args.h"
#include "handlers/routes.h"
#include "registry/export/export.h"

#define XLSX_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

typedef struct {
    uv_work_t work;
    const char *database;
    export_t export;
    int status;
    store_error_t error;
} download_t;

static void write_download(uv_work_t *work)
{
    download_t *download = (download_t *)work;
    store_t *store = store_open(download->database, &download->error);
    download->status =
        store != NULL ? export_table(store, &download->export, &download->error) : -1;
    store_close(store);
}

static void send_download(uv_work_t *work, int status)
{
    const download_t *download = (download_t *)work;
    const export_t *export = &download->export;
    call_t *call = work->data;
    request_t *request = call->request;
    bool xlsx = export->format == TABLE_WRITER_XLSX;
    if (status < 0) {
        call_unavailable(call, "The export could not start.");
    } else if (*export->abandoned) {
        if (download->status == 0) {
            close(export->file);
        }
        call_unavailable(call, "The server is stopping. Export again shortly.");
    } else if (download->status < 0) {
        call_unavailable(call, download->error.text);
    } else {
        reply_header(request, "Content-Disposition",
                     mmpool_printf(request->pool, "attachment; filename=\"%s.%s\"",
                                   table_name(export->table), xlsx ? "xlsx" : "csv"));
        reply_send_file(request, 200, xlsx ? XLSX_TYPE : "text/csv; charset=utf-8", export->file,
                        export->start, export->size);
    }
}

void admin_export(call_t *call)
{
    const char *name = args_text(call, "format");
    table_t table = table_named(call->params[0]);
    table_writer_format_t format =
        name != NULL ? table_writer_format_named(name) : TABLE_WRITER_CSV;
    if (table == TABLE_COUNT) {
        reply_problem(call->request, 404, "not_found", "There is no such table.");
        return;
    }
    if (format == TABLE_WRITER_FORMAT_COUNT) {
        call_invalid(call, "format must be csv, plain or xlsx.");
        return;
    }
    int64_t since = 0;
    if (args_text(call, "since") != NULL && table != TABLE_JOURNAL) {
        call_invalid(call, "since is only for the journal.");
        return;
    }
    if (args_number(call, "since", &since) < 0) {
        return;
    }
    download_t *download = call_alloc_data(call, sizeof(*download));
    if (download == NULL) {
        return;
    }
    download->work.data = call;
    download->database = call->worker->app->options.database;
    download->export = (export_t){.table = table,
                                  .format = format,
                                  .since = since,
                                  .abandoned = request_watch(call->request)};
    request_defer(call->request);
    int status = uv_queue_work(server_worker_loop(call->request->worker), &download->work,
                               write_download, send_download);
    if (status < 0) {
        send_download(&download->work, status);
    }
}
