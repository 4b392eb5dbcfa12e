/* llhttp's callbacks. Every span arrives in one piece, except those of the body's data. */
#include "server/parser.h"

#include "server/text.h"

#if LLHTTP_VERSION_MAJOR < 8
#error "llhttp 8.1 or later is needed"
#endif

static int fail(exchange_t *exchange, refusal_t refusal)
{
    exchange->refusal = refusal;
    return -1;
}

static int on_url(llhttp_t *parser, const char *at, size_t length)
{
    exchange_t *exchange = parser->data;
    exchange->target = (char *)at;
    exchange->target_length = length;
    return 0;
}

static bool frames_request(const char *name, size_t length)
{
    return TEXT_IS(name, length, "Content-Length") || TEXT_IS(name, length, "Transfer-Encoding") ||
           TEXT_IS(name, length, "Host") || TEXT_IS(name, length, "Connection") ||
           TEXT_IS(name, length, "Trailer");
}

static int on_header_field(llhttp_t *parser, const char *at, size_t length)
{
    exchange_t *exchange = parser->data;
    /* llhttp 8 lets spaces follow the names that it knows. */
    if (length == 0 || at[length - 1] == ' ') {
        return fail(exchange, REFUSE_HEADER);
    }
    if (exchange->phase == BODY_TRAILERS) {
        return frames_request(at, length) ? fail(exchange, REFUSE_TRAILER) : 0;
    }
    request_field_t *header = MMPOOL_NEW(exchange->request.pool, request_field_t);
    if (header == NULL) {
        return fail(exchange, REFUSE_MEMORY);
    }
    *header = (request_field_t){.name = at, .name_length = length, .value = ""};
    *(exchange->last_header == NULL ? &exchange->request.headers : &exchange->last_header->next) =
        header;
    exchange->last_header = header;
    exchange->header_count++;
    return 0;
}

static int on_header_value(llhttp_t *parser, const char *at, size_t length)
{
    exchange_t *exchange = parser->data;
    while (length > 0 && text_is_blank(at[length - 1])) {
        length--;
    }
    if (length > 0 && exchange->phase != BODY_TRAILERS) {
        exchange->last_header->value = at;
        exchange->last_header->value_length = length;
    }
    return 0;
}

static int on_headers_complete(llhttp_t *parser)
{
    exchange_t *exchange = parser->data;
    /* No upgrade is ever accepted, so what follows the head is still HTTP/1. */
    parser->upgrade = 0;
    exchange->chunked = (parser->flags & F_CHUNKED) != 0;
    exchange->data_left = parser->content_length;
    exchange->phase = exchange->chunked ? BODY_CHUNK_SIZE : BODY_DATA;
    return 0;
}

static int on_chunk_header(llhttp_t *parser)
{
    exchange_t *exchange = parser->data;
    if (parser->content_length > exchange->body_limit - exchange->body.length) {
        return fail(exchange, REFUSE_BODY_SIZE);
    }
    exchange->data_left = parser->content_length + 2;
    exchange->phase = parser->content_length == 0 ? BODY_TRAILERS : BODY_DATA;
    return 0;
}

static int on_body(llhttp_t *parser, const char *at, size_t length)
{
    exchange_t *exchange = parser->data;
    mmpool_buf_append(&exchange->body, at, length);
    return exchange->body.failed ? fail(exchange, REFUSE_MEMORY) : 0;
}

static int on_message_complete(llhttp_t *parser)
{
    exchange_t *exchange = parser->data;
    exchange->phase = BODY_COMPLETE;
    return 0;
}

static const llhttp_settings_t SETTINGS = {
    .on_url = on_url,
    .on_header_field = on_header_field,
    .on_header_value = on_header_value,
    .on_headers_complete = on_headers_complete,
    .on_chunk_header = on_chunk_header,
    .on_body = on_body,
    .on_message_complete = on_message_complete,
};

static refusal_t explain_head(const exchange_t *exchange, llhttp_errno_t error, const char *head)
{
    if (exchange->refusal != REFUSE_NOTHING) {
        return exchange->refusal;
    }
    switch (error) {
    case HPE_INVALID_METHOD:
        while (*head >= 'A' && *head <= 'Z') {
            head++;
        }
        return head[0] == ' ' && head[1] == '/' ? REFUSE_METHOD : REFUSE_REQUEST_LINE;
    case HPE_INVALID_URL:
        return REFUSE_TARGET;
    case HPE_INVALID_CONTENT_LENGTH:
    case HPE_UNEXPECTED_CONTENT_LENGTH:
    case HPE_INVALID_TRANSFER_ENCODING:
        return REFUSE_FRAMING;
    default:
        return exchange->last_header == NULL && error != HPE_INVALID_HEADER_TOKEN
                   ? REFUSE_REQUEST_LINE
                   : REFUSE_HEADER;
    }
}

int parser_read_head(exchange_t *exchange, char *head, size_t length, size_t header_count)
{
    llhttp_init(&exchange->parser, HTTP_REQUEST, &SETTINGS);
    exchange->parser.data = exchange;
    llhttp_errno_t error = llhttp_execute(&exchange->parser, head, length);
    if (error != HPE_OK) {
        return explain_head(exchange, error, head);
    }
    /* llhttp lets runs of spaces surround the target. */
    const char *target = exchange->target;
    if (target == NULL || target[-2] == ' ' || target[exchange->target_length + 1] != 'H') {
        return REFUSE_REQUEST_LINE;
    }
    return exchange->header_count == header_count ? 0 : REFUSE_HEADER;
}

int parser_read_body(exchange_t *exchange, const char *bytes, size_t length)
{
    if (llhttp_execute(&exchange->parser, bytes, length) == HPE_OK) {
        return 0;
    }
    if (exchange->refusal != REFUSE_NOTHING) {
        return exchange->refusal;
    }
    return exchange->phase == BODY_TRAILERS ? REFUSE_TRAILER : REFUSE_CHUNK;
}
