/* Reason phrases and RFC 9457 problem documents. */
#include "server/reply.h"
#include "server/text.h"

/* llhttp has these too, but its lookup aborts on a status that it does not know. */
static const struct {
    int status;
    const char *reason;
} REASONS[] = {
    {200, "OK"},
    {201, "Created"},
    {202, "Accepted"},
    {204, "No Content"},
    {301, "Moved Permanently"},
    {302, "Found"},
    {303, "See Other"},
    {304, "Not Modified"},
    {307, "Temporary Redirect"},
    {308, "Permanent Redirect"},
    {400, "Bad Request"},
    {401, "Unauthorized"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {406, "Not Acceptable"},
    {408, "Request Timeout"},
    {409, "Conflict"},
    {410, "Gone"},
    {412, "Precondition Failed"},
    {413, "Content Too Large"},
    {414, "URI Too Long"},
    {415, "Unsupported Media Type"},
    {417, "Expectation Failed"},
    {422, "Unprocessable Content"},
    {429, "Too Many Requests"},
    {431, "Request Header Fields Too Large"},
    {500, "Internal Server Error"},
    {501, "Not Implemented"},
    {503, "Service Unavailable"},
    {505, "HTTP Version Not Supported"},
};

const char *reply_reason(int status)
{
    for (size_t i = 0; i < sizeof REASONS / sizeof REASONS[0]; i++) {
        if (REASONS[i].status == status) {
            return REASONS[i].reason;
        }
    }
    return "Unknown";
}

/* The length of the well-formed UTF-8 sequence that begins with this byte above 0x7f, or 0. */
static size_t utf8_length(const unsigned char *text)
{
    unsigned char first = text[0];
    unsigned char low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    unsigned char high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    if (first < 0xc2 || first > 0xf4 || text[1] < low || text[1] > high) {
        return 0;
    }
    size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    for (size_t i = 2; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) {
            return 0;
        }
    }
    return length;
}

/* A detail often quotes the client, so bytes that are not UTF-8 become U+FFFD. */
static void append_escaped(mmpool_buf_t *out, const char *text)
{
    while (*text != '\0') {
        unsigned char c = (unsigned char)*text;
        size_t length = c < 0x80 ? 1 : utf8_length((const unsigned char *)text);
        if (length == 0) {
            mmpool_buf_puts(out, "\\uFFFD");
        } else if (c == '"' || c == '\\') {
            mmpool_buf_append(out, (char[]){'\\', *text}, 2);
        } else if (c < ' ') {
            char escape[6];
            text_put_hex(TEXT_PUT(escape, "\\u00"), c);
            mmpool_buf_append(out, escape, sizeof escape);
        } else {
            mmpool_buf_append(out, text, length);
        }
        text += length > 0 ? length : 1;
    }
}

void reply_problem_begin(request_t *request, int status, const char *code, const char *detail)
{
    mmpool_buf_t *out = &request->reply;
    char digits[TEXT_NUMBER_BYTES];
    mmpool_buf_init(out, request->pool);
    mmpool_buf_puts(out, "{\"type\":\"about:blank\",\"title\":\"");
    mmpool_buf_puts(out, reply_reason(status));
    mmpool_buf_puts(out, "\",\"status\":");
    mmpool_buf_append(out, digits, (size_t)(text_put_number(digits, (uint64_t)status) - digits));
    mmpool_buf_puts(out, ",\"code\":\"");
    append_escaped(out, code);
    mmpool_buf_puts(out, "\",\"detail\":\"");
    append_escaped(out, detail != NULL ? detail : "");
    mmpool_buf_puts(out, "\"");
    out->failed |= detail == NULL;
}
