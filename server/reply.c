#include "server/reply.h"

#include <assert.h>
#include <unistd.h>

#include "server/exchange.h"
#include "server/text.h"
#include "server/worker.h"

/* Enough for everything in a head but the reason, the content type and the added lines. */
#define HEAD_FIXED_BYTES                                                                           \
    (sizeof "HTTP/1.1 200 \r\nDate: \r\nContent-Type: \r\nContent-Length: \r\n"                    \
            "Connection: keep-alive\r\n\r\n" +                                                     \
     DATE_HTTP_LENGTH + TEXT_NUMBER_BYTES)

static void add_lines(exchange_t *exchange, const char *text, size_t length)
{
    reply_lines_t *lines = text != NULL ? MMPOOL_NEW(exchange->request.pool, reply_lines_t) : NULL;
    if (lines == NULL) {
        exchange->out_of_memory = true;
        return;
    }
    *lines = (reply_lines_t){.text = text, .length = length};
    *(exchange->lines == NULL ? &exchange->lines : &exchange->last_lines->next) = lines;
    exchange->last_lines = lines;
    exchange->lines_length += length;
}

static bool is_header(const char *name, const char *value)
{
    for (const char *c = name; *c != '\0'; c++) {
        if (!text_is_alphanumeric(*c) && *c != '-') {
            return false;
        }
    }
    for (const unsigned char *c = (const unsigned char *)value; *c != '\0'; c++) {
        if ((*c < ' ' && *c != '\t') || *c == 0x7f) {
            return false;
        }
    }
    return name[0] != '\0';
}

void reply_header(request_t *request, const char *name, const char *value)
{
    /* A value that the caller had no memory to build. */
    if (value == NULL) {
        exchange_of(request)->out_of_memory = true;
        return;
    }
    if (!is_header(name, value)) {
        exchange_of(request)->bad_header = true;
        return;
    }
    size_t name_length = strlen(name);
    size_t value_length = strlen(value);
    size_t length = name_length + value_length + 4;
    char *line = mmpool_alloc(request->pool, length);
    if (line != NULL) {
        char *out = TEXT_PUT(text_put(line, name, name_length), ": ");
        TEXT_PUT(text_put(out, value, value_length), "\r\n");
    }
    add_lines(exchange_of(request), line, length);
}

void reply_header_lines(request_t *request, const char *lines)
{
    add_lines(exchange_of(request), lines, strlen(lines));
}

static bool has_body(int status)
{
    return status != 204 && status != 304;
}

/* Queues the head. `length` is NULL for a reply without Content-Length. Returns 0 or -1. */
static int queue_head(exchange_t *exchange, int status, const char *type, const size_t *length)
{
    const char *reason = reply_reason(status);
    size_t reason_length = strlen(reason);
    size_t type_length = type != NULL && has_body(status) ? strlen(type) : 0;
    char *head = mmpool_alloc(exchange->request.pool, HEAD_FIXED_BYTES + reason_length +
                                                          type_length + exchange->lines_length);
    if (head == NULL) {
        return -1;
    }
    char *out = text_put_number(TEXT_PUT(head, "HTTP/1.1 "), (uint64_t)status);
    out = text_put(TEXT_PUT(out, " "), reason, reason_length);
    out = TEXT_PUT(out, "\r\nDate: ");
    out = text_put(out, date_now(&exchange->request.worker->date)->http, DATE_HTTP_LENGTH);
    if (type_length > 0) {
        out = text_put(TEXT_PUT(out, "\r\nContent-Type: "), type, type_length);
    }
    if (length != NULL) {
        out = text_put_number(TEXT_PUT(out, "\r\nContent-Length: "), *length);
    }
    if (!exchange->keep_alive) {
        out = TEXT_PUT(out, "\r\nConnection: close");
    } else if (exchange->is_http_10) {
        out = TEXT_PUT(out, "\r\nConnection: keep-alive");
    }
    out = TEXT_PUT(out, "\r\n");
    for (const reply_lines_t *lines = exchange->lines; lines != NULL; lines = lines->next) {
        out = text_put(out, lines->text, lines->length);
    }
    out = TEXT_PUT(out, "\r\n");
    output_add(&exchange->connection->traffic->output, &exchange->pieces[0], head,
               (size_t)(out - head));
    return 0;
}

/* Leaves a 500 in the request, in place of a reply that cannot be sent. */
static void replace_bad_reply(exchange_t *exchange)
{
    exchange->lines = NULL;
    exchange->lines_length = 0;
    reply_problem_begin(&exchange->request, 500, "internal_error",
                        "The server made a reply that was not valid.");
    mmpool_buf_append(&exchange->request.reply, "}", 1);
}

void exchange_reply(exchange_t *exchange, exchange_reply_t reply)
{
    connection_t *connection = exchange->connection;
    request_t *request = &exchange->request;
    assert(exchange_awaits_reply(exchange));
    if (exchange->bad_header || reply.status < 200 || reply.status > 599) {
        replace_bad_reply(exchange);
        reply = (exchange_reply_t){.status = 500,
                                   .content_type = REPLY_PROBLEM,
                                   .body = request->reply.data,
                                   .length = request->reply.length};
    }
    if (reply.endless || (exchange->keep_alive && request->worker->stopping)) {
        exchange->keep_alive = false;
        connection->must_linger = true;
    }
    bool sized = has_body(reply.status) && !reply.endless;
    if (exchange->out_of_memory || request->reply.failed ||
        queue_head(exchange, reply.status, reply.content_type, sized ? &reply.length : NULL) < 0) {
        exchange_out_of_memory(connection);
        return;
    }
    size_t length = has_body(reply.status) && !request->is_head ? reply.length : 0;
    if (length > 0 && reply.file != NULL) {
        connection->traffic->output.file = reply.file;
    } else if (length > 0) {
        output_add(&connection->traffic->output, &exchange->pieces[1], reply.body, length);
    }
    connection_state_t next = exchange->keep_alive ? CONNECTION_HEAD : CONNECTION_CLOSING;
    if (reply.endless && !request->is_head && !request->worker->stopping) {
        next = CONNECTION_STREAM;
    }
    exchange_end(connection, reply.status, length, next);
}

void reply_send(request_t *request, int status, const char *content_type)
{
    reply_send_static(request, status, content_type, request->reply.data, request->reply.length);
}

void reply_send_static(request_t *request, int status, const char *content_type, const void *body,
                       size_t length)
{
    exchange_reply(exchange_of(request),
                   (exchange_reply_t){status, content_type, body, length, false, NULL});
}

static void close_file(void *file)
{
    close(((output_file_t *)file)->fd);
}

void reply_send_file(request_t *request, int status, const char *content_type, int fd, off_t offset,
                     size_t length)
{
    output_file_t *file = MMPOOL_NEW(request->pool, output_file_t);
    char *buffer =
        mmpool_alloc(request->pool, length < OUTPUT_FILE_PART ? length + 1 : OUTPUT_FILE_PART);
    if (file == NULL || buffer == NULL || mmpool_add_cleanup(request->pool, close_file, file) < 0) {
        close(fd);
        reply_out_of_memory(request);
        return;
    }
    *file = (output_file_t){.fd = fd, .offset = offset, .left = length, .buffer = buffer};
    exchange_reply(exchange_of(request),
                   (exchange_reply_t){status, content_type, NULL, length, false, file});
}

void reply_problem(request_t *request, int status, const char *code, const char *detail)
{
    reply_problem_begin(request, status, code, detail);
    mmpool_buf_puts(&request->reply, "}");
    reply_send(request, status, REPLY_PROBLEM);
}

void reply_method_not_allowed(request_t *request, unsigned allowed)
{
    static const char *const names[] = {"GET, HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"};
    char list[64] = "";
    char *out = list;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if ((allowed & 1U << i) != 0) {
            out = stpcpy(out > list ? TEXT_PUT(out, ", ") : out, names[i]);
        }
    }
    reply_header(request, "Allow", list);
    reply_problem(request, 405, "method_not_allowed",
                  "This address does not take that method. The Allow header lists those it does.");
}

void reply_out_of_memory(request_t *request)
{
    assert(exchange_awaits_reply(exchange_of(request)));
    exchange_out_of_memory(exchange_of(request)->connection);
}
