/* A backup to download. It is made on libuv's thread pool, in a folder that only the server can
 * read, and has no name left by the time that it is sent. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "handlers/core/args.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"

#define FILE_NAME "/backup.db"

typedef struct {
    uv_work_t work;
    const char *database;
    int file; /* or -1 */
    size_t size;
    store_error_t error;
} backup_t;

/* /var/tmp comes before /tmp because it is more often on a disk. */
static int make_folder(char path[PATH_MAX])
{
    const char *const parents[] = {getenv("TMPDIR"), "/var/tmp", "/tmp"};
    const int room = PATH_MAX - sizeof FILE_NAME;
    for (size_t i = 0; i < sizeof parents / sizeof *parents; i++) {
        if (parents[i] && parents[i][0] == '/' &&
            snprintf(path, (size_t)room, "%s/millennium-XXXXXX", parents[i]) < room &&
            mkdtemp(path)) {
            return 0;
        }
    }
    return -1;
}

static void fail(backup_t *backup)
{
    (void)snprintf(backup->error.text, sizeof backup->error.text,
                   "cannot use a temporary file; see TMPDIR: %s", strerror(errno));
}

static void open_copy(backup_t *backup, const char *path)
{
    struct stat about;
    backup->file = stat(path, &about) == 0 ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (backup->file < 0) {
        fail(backup);
    } else {
        backup->size = (size_t)about.st_size;
    }
}

static void make_backup(uv_work_t *work)
{
    backup_t *backup = (backup_t *)work;
    char path[PATH_MAX];
    if (make_folder(path) < 0) {
        fail(backup);
        return;
    }
    char *folder_end = path + strlen(path);
    memcpy(folder_end, FILE_NAME, sizeof FILE_NAME);
    store_t *store = store_open(backup->database, &backup->error);
    if (store && store_copy(store, path, &backup->error) >= 0) {
        open_copy(backup, path);
        (void)unlink(path);
    }
    store_close(store);
    *folder_end = '\0';
    (void)rmdir(path);
}

static void send_backup(uv_work_t *work, int status)
{
    const backup_t *backup = (backup_t *)work;
    call_t *call = work->data;
    request_t *request = call->request;
    if (backup->file < 0) {
        call_unavailable(call, status < 0 ? "The backup could not start." : backup->error.text);
        return;
    }
    char date[CALENDAR_TEXT_SIZE];
    calendar_format_date((int32_t)(calendar_now() / CALENDAR_MS_PER_DAY), date);
    reply_header(request, "Content-Disposition",
                 mmpool_printf(request->pool, "attachment; filename=\"millennium-%s.db\"", date));
    reply_send_file(request, 200, "application/vnd.sqlite3", backup->file, 0, backup->size);
}

void admin_backup(call_t *call)
{
    /* Whoever asked for something else, such as a key of its own, must not get the real one. */
    if (call->request->query) {
        call_invalid(call, "A backup takes no parameters.");
        return;
    }
    backup_t *backup = call_alloc_data(call, sizeof *backup);
    if (!backup) {
        return;
    }
    *backup =
        (backup_t){.work.data = call, .database = call->worker->app->options.database, .file = -1};
    request_defer(call->request);
    int status = uv_queue_work(server_worker_loop(call->request->worker), &backup->work,
                               make_backup, send_backup);
    if (status < 0) {
        send_backup(&backup->work, status);
    }
}
