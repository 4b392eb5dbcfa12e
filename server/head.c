/* What a request's head means to the server: method, host, framing, persistence and Expect. */
#include "server/parser.h"
#include "server/text.h"
#include "server/worker.h"

typedef struct {
    unsigned hosts;
    unsigned lengths;
    unsigned encodings;
    bool other_encoding;
    bool other_expectation;
    bool close;
    bool keep_alive;
} head_t;

static request_method_t method_of(llhttp_method_t method)
{
    switch (method) {
    case HTTP_GET:
    case HTTP_HEAD:
        return METHOD_GET;
    case HTTP_POST:
        return METHOD_POST;
    case HTTP_PUT:
        return METHOD_PUT;
    case HTTP_PATCH:
        return METHOD_PATCH;
    case HTTP_DELETE:
        return METHOD_DELETE;
    case HTTP_OPTIONS:
        return METHOD_OPTIONS;
    default:
        return METHOD_OTHER;
    }
}

static void note_connection_options(head_t *head, const char *list)
{
    size_t length;
    for (const char *item; (item = text_next_item(&list, ',', &length)) != NULL;) {
        head->close |= TEXT_IS(item, length, "close");
        head->keep_alive |= TEXT_IS(item, length, "keep-alive");
    }
}

static void note_header(exchange_t *exchange, head_t *head, const request_field_t *header)
{
    const char *name = header->name;
    size_t length = header->name_length;
    if (TEXT_IS(name, length, "Host")) {
        head->hosts++;
        exchange->request.host = header->value;
    } else if (TEXT_IS(name, length, "Connection")) {
        note_connection_options(head, header->value);
    } else if (TEXT_IS(name, length, "Content-Length")) {
        head->lengths++;
    } else if (TEXT_IS(name, length, "Transfer-Encoding")) {
        head->encodings++;
        head->other_encoding |= !TEXT_IS(header->value, header->value_length, "chunked");
    } else if (TEXT_IS(name, length, "Expect") && !exchange->is_http_10) {
        exchange->expects_continue = true;
        head->other_expectation |= !TEXT_IS(header->value, header->value_length, "100-continue");
    }
}

/* The characters of RFC 3986's host and port. */
static bool is_host(const char *host)
{
    for (; *host != '\0'; host++) {
        if (!text_is_alphanumeric(*host) && *host != '.' && *host != ':' &&
            strchr("-_~[]%!$&'()*+,;=", *host) == NULL) {
            return false;
        }
    }
    return true;
}

static int check_head(const exchange_t *exchange, const head_t *head)
{
    if (head->hosts > 1 || (head->hosts == 0 && !exchange->is_http_10) ||
        !is_host(exchange->request.host)) {
        return REFUSE_HOST;
    }
    if (head->encodings != (exchange->chunked ? 1 : 0) || head->other_encoding ||
        head->encodings + head->lengths > 1 || (exchange->chunked && exchange->is_http_10)) {
        return REFUSE_FRAMING;
    }
    return head->other_expectation ? REFUSE_EXPECTATION : 0;
}

int head_interpret(exchange_t *exchange)
{
    request_t *request = &exchange->request;
    llhttp_method_t method = (llhttp_method_t)exchange->parser.method;
    request->method = method_of(method);
    exchange->method_name = llhttp_method_name(method);
    exchange->is_http_10 = exchange->parser.http_minor == 0;
    if (method == HTTP_CONNECT) {
        return REFUSE_METHOD;
    }
    if (exchange->target_length > request->worker->limits.target_bytes) {
        return REFUSE_TARGET_SIZE;
    }

    head_t head = {0};
    for (request_field_t *header = request->headers; header != NULL; header = header->next) {
        ((char *)header->name)[header->name_length] = '\0';
        if (header->value_length > 0) {
            ((char *)header->value)[header->value_length] = '\0';
        }
        note_header(exchange, &head, header);
    }
    exchange->keep_alive = !head.close && (head.keep_alive || !exchange->is_http_10);

    const char *host_header = request->host;
    int status = check_head(exchange, &head);
    if (status == 0) {
        status = target_parse(exchange);
    }
    return status == 0 && request->host != host_header && !is_host(request->host) ? REFUSE_TARGET
                                                                                  : status;
}
