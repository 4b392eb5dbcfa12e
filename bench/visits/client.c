#include "bench/visits/client.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUEST_BYTES 8192

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench-visits: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

static void check(int status, const char *action)
{
    if (status < 0) {
        die("cannot %s: %s", action, uv_strerror(status));
    }
}

static void send_request(client_t *client, char *step)
{
    const char *method = strsep(&step, " ");
    const char *path = strsep(&step, " ");
    if (step == NULL) {
        die("a step must be METHOD PATH BODY");
    }
    bool signed_in = client->token[0] != '\0';
    char request[REQUEST_BYTES];
    int length =
        snprintf(request, sizeof request,
                 "%s %s HTTP/1.1\r\n%s%s%s%sContent-Type: application/json\r\n"
                 "Content-Length: %zu\r\n\r\n%s",
                 method, path, client->crowd->headers, signed_in ? "Authorization: Bearer " : "",
                 client->token, signed_in ? "\r\n" : "", strlen(step), step);
    if (length < 0 || length >= REQUEST_BYTES) {
        die("a request is too long");
    }
    /* The socket's buffer is empty, and larger than any request. */
    uv_buf_t buffer = uv_buf_init(request, (unsigned)length);
    if (uv_try_write((uv_stream_t *)&client->socket, &buffer, 1) != length) {
        die("cannot send a request");
    }
}

static void take_next_step(client_t *client)
{
    if (client->visit == NULL) {
        client->visit = strsep(&client->crowd->script, "\n");
        client->token[0] = '\0';
    }
    if (client->visit == NULL || client->visit[0] == '\0') {
        uv_close((uv_handle_t *)&client->socket, NULL);
        return;
    }
    client->answered = false;
    client->reply_length = 0;
    send_request(client, strsep(&client->visit, "\t"));
}

static bool keep_token(client_t *client)
{
    static const char key[] = "\"token\":\"";
    const char *token = strstr(client->reply, key);
    size_t length = token != NULL ? strcspn(token + strlen(key), "\"") : 0;
    if (length == 0 || length >= TOKEN_BYTES) {
        return false;
    }
    memcpy(client->token, token + strlen(key), length);
    client->token[length] = '\0';
    return true;
}

static void count_reply(client_t *client)
{
    crowd_t *crowd = client->crowd;
    uint64_t now = uv_hrtime();
    crowd->latencies[crowd->replies++] = (uint32_t)((now - client->sent_ns) / 1000);
    client->sent_ns = now;
    client->reply[client->reply_length] = '\0';

    int status = client->parser.status_code;
    bool signed_in = client->token[0] != '\0';
    if (signed_in && status == 200) {
        crowd->accepted++;
    } else if (signed_in && status == 409) {
        crowd->refused++;
    } else if (status != 200 || !keep_token(client)) {
        die("unexpected reply: %d %s", status, client->reply);
    }
}

static int on_body(llhttp_t *parser, const char *at, size_t length)
{
    client_t *client = parser->data;
    size_t room = REPLY_BYTES - 1 - client->reply_length;
    length = length < room ? length : room;
    memcpy(client->reply + client->reply_length, at, length);
    client->reply_length += length;
    return 0;
}

static int on_message_complete(llhttp_t *parser)
{
    client_t *client = parser->data;
    client->answered = true;
    return 0;
}

static void on_alloc(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer)
{
    (void)handle;
    (void)suggested;
    static char bytes[65536];
    *buffer = uv_buf_init(bytes, sizeof bytes);
}

static void on_read(uv_stream_t *stream, ssize_t length, const uv_buf_t *buffer)
{
    client_t *client = stream->data;
    check((int)length, "read a reply");
    if (llhttp_execute(&client->parser, buffer->base, (size_t)length) != HPE_OK) {
        die("a reply is not HTTP: %s", llhttp_get_error_reason(&client->parser));
    }
    if (client->answered) {
        count_reply(client);
        take_next_step(client);
    }
}

static void on_connect(uv_connect_t *connect, int status)
{
    check(status, "connect");
    check(uv_read_start(connect->handle, on_alloc, on_read), "read");
    take_next_step(connect->handle->data);
}

void client_start(client_t *client, crowd_t *crowd)
{
    static const llhttp_settings_t settings = {
        .on_body = on_body,
        .on_message_complete = on_message_complete,
    };
    /* The first request's time includes connecting. */
    *client = (client_t){.crowd = crowd, .sent_ns = uv_hrtime()};
    llhttp_init(&client->parser, HTTP_RESPONSE, &settings);
    check(uv_tcp_init(uv_default_loop(), &client->socket), "make a socket");
    client->parser.data = client->socket.data = client;
    check(uv_tcp_connect(&client->connect, &client->socket,
                         (const struct sockaddr *)&crowd->address, on_connect),
          "connect");
}
