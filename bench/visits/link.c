#include "bench/visits/link.h"

#include <stdlib.h>
#include <string.h>

uint64_t link_bytes;

static void check(ssize_t status, const char *action)
{
    if (status < 0) {
        die("cannot %s: %s", action, uv_strerror((int)status));
    }
}

/* The socket's buffer is empty, and larger than anything that is sent. */
void link_write(link_t *link, const char *bytes, size_t length)
{
    if (!link->connected) {
        link->early = memcpy(must_allocate(length, 1), bytes, length);
        link->early_length = length;
        return;
    }
    uv_buf_t buffer = uv_buf_init((char *)bytes, (unsigned)length);
    if (uv_try_write((uv_stream_t *)&link->socket, &buffer, 1) != (int)length) {
        die("cannot send a request");
    }
    link_bytes += length;
}

static void keep_field(char field[FIELD_BYTES], const char *value, size_t length)
{
    if (length >= FIELD_BYTES) {
        die("a header is too long");
    }
    *(char *)mempcpy(field, value, length) = '\0';
}

void link_take_header(link_t *link, const char *name, size_t name_length, const char *value,
                      size_t length)
{
    if (name_length == strlen("etag") && strncasecmp(name, "etag", name_length) == 0) {
        keep_field(link->reply->etag, value, length);
    } else if (name_length == strlen("set-cookie") &&
               strncasecmp(name, "set-cookie", name_length) == 0) {
        const char *end = memchr(value, ';', length);
        keep_field(link->reply->cookie, value, end != NULL ? (size_t)(end - value) : length);
    }
}

void link_take_body(link_t *link, const char *bytes, size_t length)
{
    reply_t *reply = link->reply;
    size_t room = REPLY_BYTES - 1 - reply->length;
    length = length < room ? length : room;
    *(char *)mempcpy(reply->body + reply->length, bytes, length) = '\0';
    reply->length += length;
    link->answered |= reply->is_stream;
}

static void on_alloc(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer)
{
    (void)handle;
    (void)suggested;
    static char bytes[1 << 17];
    *buffer = uv_buf_init(bytes, sizeof bytes);
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer)
{
    link_t *link = stream->data;
    check(length, "read a reply");
    link_bytes += (uint64_t)length;
    link->protocol->receive(link, buffer->base, (size_t)length);
    if (link->answered) {
        reply_t *reply = link->reply;
        link->reply = NULL;
        link->answered = false;
        reply->on_done(reply);
    }
}

static void on_connect(uv_connect_t *connect, int status)
{
    link_t *link = connect->handle->data;
    check(status, "connect");
    check(uv_read_start(connect->handle, on_alloc, on_read), "read");
    link->connected = true;
    link_write(link, link->early, link->early_length);
    free(link->early);
}

link_t *link_open(const protocol_t *protocol, const struct sockaddr_in *from,
                  const struct sockaddr_in *to)
{
    link_t *link = must_allocate(1, sizeof *link);
    link->protocol = protocol;
    link->socket.data = link;
    check(uv_tcp_init(uv_default_loop(), &link->socket), "make a socket");
    check(uv_tcp_nodelay(&link->socket, 1), "set up a socket");
    check(uv_tcp_bind(&link->socket, (const struct sockaddr *)from, 0), "bind");
    check(uv_tcp_connect(&link->connect, &link->socket, (const struct sockaddr *)to, on_connect),
          "connect");
    protocol->open(link);
    return link;
}

void link_send(link_t *link, const request_t *request, reply_t *reply)
{
    link->reply = reply;
    reply->length = 0;
    reply->body[0] = '\0';
    link->protocol->send(link, request);
}

static void on_closed(uv_handle_t *handle)
{
    link_t *link = handle->data;
    link->protocol->close(link);
    free(link);
}

void link_close(link_t *link)
{
    if (link != NULL) {
        uv_close((uv_handle_t *)&link->socket, on_closed);
    }
}
