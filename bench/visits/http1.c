#include <llhttp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/visits/link.h"

/* A reply's head is short, and so arrives in one piece. */
typedef struct {
    llhttp_t parser;
    const char *name;
    size_t name_length;
} state_t;

static int on_header_field(llhttp_t *parser, const char *at, size_t length)
{
    state_t *state = (state_t *)parser;
    state->name = at;
    state->name_length = length;
    return 0;
}

static int on_header_value(llhttp_t *parser, const char *at, size_t length)
{
    const state_t *state = (state_t *)parser;
    link_t *link = parser->data;
    link->reply->status = parser->status_code;
    link_take_header(link, state->name, state->name_length, at, length);
    return 0;
}

static int on_body(llhttp_t *parser, const char *at, size_t length)
{
    link_take_body(parser->data, at, length);
    return 0;
}

static int on_message_complete(llhttp_t *parser)
{
    link_t *link = parser->data;
    link->answered = true;
    return 0;
}

static void open_link(link_t *link)
{
    static const llhttp_settings_t settings = {
        .on_header_field = on_header_field,
        .on_header_value = on_header_value,
        .on_body = on_body,
        .on_message_complete = on_message_complete,
    };
    state_t *state = link->state = must_allocate(1, sizeof *state);
    llhttp_init(&state->parser, HTTP_RESPONSE, &settings);
    state->parser.data = link;
}

static void put(char **at, const char *end, const char *first, const char *second)
{
    if (strlen(first) + strlen(second) >= (size_t)(end - *at)) {
        die("a request is too long");
    }
    *at = stpcpy(stpcpy(*at, first), second);
}

static void send_request(link_t *link, const request_t *request)
{
    char text[REQUEST_BYTES];
    char *at = text;
    const char *end = text + sizeof text;
    put(&at, end, request->method, " ");
    put(&at, end, request->path, " HTTP/1.1\r\n");
    for (size_t i = 0; i < request->header_count; i++) {
        put(&at, end, request->headers[i].name, ": ");
        put(&at, end, request->headers[i].value, "\r\n");
    }
    if (request->body[0] != '\0') {
        char length[32];
        snprintf(length, sizeof length, "%zu\r\n", strlen(request->body));
        put(&at, end, "Content-Length: ", length);
    }
    put(&at, end, "\r\n", request->body);
    link_write(link, text, (size_t)(at - text));
}

/* With no reply awaited, the bytes are a stream's, which are only counted. */
static void receive(link_t *link, const char *bytes, size_t length)
{
    llhttp_t *parser = link->state;
    if (link->reply != NULL && llhttp_execute(parser, bytes, length) != HPE_OK) {
        die("a reply is not HTTP: %s", llhttp_get_error_reason(parser));
    }
}

static void close_link(link_t *link)
{
    free(link->state);
}

const protocol_t http1 = {open_link, send_request, receive, close_link};
