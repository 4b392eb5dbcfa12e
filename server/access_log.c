#include "server/access_log.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/config.h"
#include "server/text.h"

#define BUFFER_BYTES (1 << 20)
#define FLUSH_MS 100
#define PATH_BYTES 512
#define LINE_BYTES (3 * PATH_BYTES + 256)

struct access_log {
    char *path; /* NULL for standard error. */
    int fd;
    pthread_t writer;
    pthread_mutex_t lock; /* Guards `filling` and `filled`; never held over a system call. */
    pthread_cond_t wake;
    char *filling;
    size_t filled;
    atomic_bool closing;
    _Atomic uint64_t dropped;
    char buffers[2][BUFFER_BYTES];
};

static int open_file(const char *path)
{
    return open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0600);
}

/* Starts a new file once the old one has been renamed or removed, so rotation needs no signal. */
static void follow_rotation(access_log_t *log)
{
    struct stat named;
    struct stat held;
    if (log->path == NULL || fstat(log->fd, &held) < 0 ||
        (stat(log->path, &named) == 0 && named.st_ino == held.st_ino)) {
        return;
    }
    int fd = open_file(log->path);
    if (fd >= 0) {
        close(log->fd);
        log->fd = fd;
    }
}

/* Writes whole lines, no more than a pipe takes at once. Returns how many bytes, or -1 to give up.
 */
static ssize_t write_some(access_log_t *log, const char *lines, size_t length)
{
    struct pollfd ready = {.fd = log->fd, .events = POLLOUT};
    if (poll(&ready, 1, FLUSH_MS) <= 0) {
        return atomic_load(&log->closing) ? -1 : 0;
    }
    if (length > PIPE_BUF) {
        length = (size_t)((const char *)memrchr(lines, '\n', PIPE_BUF) - lines) + 1;
    }
    ssize_t written = write(log->fd, lines, length);
    return written < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : written;
}

static void write_lines(access_log_t *log, const char *lines, size_t length)
{
    const char *end = lines + length;
    while (lines < end) {
        ssize_t written = write_some(log, lines, (size_t)(end - lines));
        if (written < 0) {
            break;
        }
        lines += written;
    }
    for (; lines < end; lines++) {
        if (*lines == '\n') {
            atomic_fetch_add(&log->dropped, 1);
        }
    }
}

static void wait_for_lines(access_log_t *log)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += FLUSH_MS * 1000000L;
    until.tv_sec += until.tv_nsec / 1000000000L;
    until.tv_nsec %= 1000000000L;
    pthread_cond_timedwait(&log->wake, &log->lock, &until);
}

static void *run_writer(void *argument)
{
    access_log_t *log = argument;
    for (bool last = false; !last;) {
        pthread_mutex_lock(&log->lock);
        if (log->filled < BUFFER_BYTES / 4 && !atomic_load(&log->closing)) {
            wait_for_lines(log);
        }
        last = atomic_load(&log->closing);
        char *lines = log->filling;
        size_t length = log->filled;
        log->filling = log->buffers[lines == log->buffers[0]];
        log->filled = 0;
        pthread_mutex_unlock(&log->lock);

        if (length > 0) {
            follow_rotation(log);
            write_lines(log, lines, length);
        }
    }
    return NULL;
}

static void free_log(access_log_t *log)
{
    if (log->path != NULL && log->fd >= 0) {
        close(log->fd);
    }
    free(log->path);
    free(log);
}

/* Returns 0 or an errno value. */
static int start_log(access_log_t *log, const char *path)
{
    log->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    log->wake = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    log->filling = log->buffers[0];
    log->fd = STDERR_FILENO;
    if (strcmp(path, "-") != 0) {
        log->path = strdup(path);
        log->fd = log->path != NULL ? open_file(path) : -1;
    }
    return log->fd < 0 ? errno : pthread_create(&log->writer, NULL, run_writer, log);
}

access_log_t *access_log_open(const char *path, char error[SERVER_ERROR_SIZE])
{
    access_log_t *log = calloc(1, sizeof *log);
    if (log == NULL) {
        config_error(error, "out of memory for the access log");
        return NULL;
    }
    int cause = start_log(log, path);
    if (cause != 0) {
        config_error(error, "cannot open the access log %s: %s", path, uv_strerror(-cause));
        free_log(log);
        return NULL;
    }
    return log;
}

static char *put_peer(char *out, const struct sockaddr *peer)
{
    char text[INET6_ADDRSTRLEN] = "-";
    if (peer->sa_family == AF_INET) {
        uv_ip4_name((const struct sockaddr_in *)peer, text, sizeof text);
    } else {
        uv_ip6_name((const struct sockaddr_in6 *)peer, text, sizeof text);
    }
    return stpcpy(out, text);
}

/* Percent-encodes whatever could end the quoted field or the line, and cuts a long path short. */
static char *put_path(char *out, const char *path)
{
    for (size_t i = 0; path[i] != '\0' && i < PATH_BYTES; i++) {
        unsigned char c = (unsigned char)path[i];
        if (c <= ' ' || c > '~' || c == '"' || c == '\\') {
            out = text_put_hex(TEXT_PUT(out, "%"), c);
        } else {
            *out++ = (char)c;
        }
    }
    return out;
}

static size_t format_line(char line[LINE_BYTES], const access_entry_t *entry)
{
    char *out = put_peer(line, entry->peer);
    out = stpcpy(TEXT_PUT(out, " - - ["), entry->time);
    out = stpcpy(TEXT_PUT(out, "] \""), entry->method);
    out = put_path(TEXT_PUT(out, " "), entry->path);
    out = text_put_number(TEXT_PUT(out, " HTTP/1."), (uint64_t)entry->minor_version);
    out = text_put_number(TEXT_PUT(out, "\" "), (uint64_t)entry->status);
    out = text_put_number(TEXT_PUT(out, " "), entry->body_bytes);
    return (size_t)(TEXT_PUT(out, "\n") - line);
}

void access_log_add(access_log_t *log, const access_entry_t *entry)
{
    char line[LINE_BYTES];
    size_t length = format_line(line, entry);

    pthread_mutex_lock(&log->lock);
    size_t before = log->filled;
    bool fits = length <= BUFFER_BYTES - before;
    if (fits) {
        memcpy(log->filling + before, line, length);
        log->filled += length;
    }
    pthread_mutex_unlock(&log->lock);

    if (!fits) {
        atomic_fetch_add(&log->dropped, 1);
    } else if (before < BUFFER_BYTES / 4 && before + length >= BUFFER_BYTES / 4) {
        pthread_cond_signal(&log->wake);
    }
}

uint64_t access_log_dropped(const access_log_t *log)
{
    return atomic_load(&log->dropped);
}

void access_log_close(access_log_t *log)
{
    if (log == NULL) {
        return;
    }
    atomic_store(&log->closing, true);
    pthread_cond_signal(&log->wake);
    pthread_join(log->writer, NULL);
    free_log(log);
}
