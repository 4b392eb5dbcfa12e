#include "server/refusal.h"

#include "server/exchange.h"
#include "server/reply.h"

#define BAD(detail) 400, "bad_request", detail

static const struct {
    int status;
    const char *code;
    const char *detail;
} REFUSALS[] = {
    [-REFUSE_REQUEST_LINE] = {BAD("The request line is not METHOD, target and HTTP/1.1.")},
    [-REFUSE_LINE_END] = {BAD("Every line must end in CRLF, with no other CR or LF in it.")},
    [-REFUSE_HEADER] = {BAD("A header is malformed, folded, or conflicts with another.")},
    [-REFUSE_HOST] = {BAD("The request needs exactly one valid Host header.")},
    [-REFUSE_FRAMING] = {BAD("A body needs one Content-Length or, on HTTP/1.1, a "
                             "Transfer-Encoding of just chunked.")},
    [-REFUSE_CHUNK] = {BAD("A chunk of the body is malformed.")},
    [-REFUSE_TRAILER] = {BAD("A trailer is malformed, or is a field that frames the request.")},
    [-REFUSE_TARGET] = {BAD("The target is neither a path nor an http or https URL.")},
    [-REFUSE_ESCAPE] = {BAD("The target has a percent escape that is malformed, or is %00.")},
    [-REFUSE_TRUNCATED] = {BAD("The connection ended in the middle of the request.")},
    [-REFUSE_TIMEOUT] = {408, "request_timeout", "The request took too long to arrive."},
    [-REFUSE_TARGET_SIZE] = {414, "target_too_long", "The address is too long."},
    [-REFUSE_EXPECTATION] = {417, "expectation_failed", "Only 100-continue can be expected."},
    [-REFUSE_HEAD_SIZE] = {431, "headers_too_large",
                           "The headers are too large. Clearing this site's cookies may help."},
    [-REFUSE_HEADER_COUNT] = {431, "too_many_headers", "The request has too many headers."},
    [-REFUSE_METHOD] = {501, "method_not_implemented", "The server does not know this method."},
    [-REFUSE_VERSION] = {505, "version_not_supported", "The server speaks HTTP/1.0 and HTTP/1.1."},
    [-REFUSE_CONNECTIONS] = {503, "too_many_connections",
                             "The server has no room for another connection. Try again shortly."},
    [-REFUSE_STOPPING] = {503, "shutting_down",
                          "The server is stopping, and did nothing. Try again shortly."},
};

void refusal_send(request_t *request, refusal_t refusal)
{
    if (refusal == REFUSE_MEMORY) {
        reply_out_of_memory(request);
        return;
    }
    if (refusal == REFUSE_BODY_SIZE) {
        reply_problem(request, 413, "body_too_large",
                      mmpool_printf(request->pool,
                                    "The body is larger than the %zu bytes that this request may "
                                    "have.",
                                    exchange_of(request)->body_limit));
        return;
    }
    int index = -refusal;
    if (REFUSALS[index].status == 503) {
        reply_header_lines(request, "Retry-After: 1\r\n");
    }
    reply_problem(request, REFUSALS[index].status, REFUSALS[index].code, REFUSALS[index].detail);
}
