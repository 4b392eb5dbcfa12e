/* Finds where lines end and holds them to the limits, before llhttp sees them. */
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "server/parser.h"
#include "server/text.h"

/* What a request line may hold besides its target: the method, the version, spaces and CRLF. */
#define REQUEST_LINE_EXTRA 32

#define CHUNK_LINE_BYTES 1024

/* Returns how many bytes come before the first CR or LF, or fewer. */
static inline size_t skip_to_line_end(const char *line, size_t length)
{
    size_t at = 0;
#ifdef __SSE2__
    for (; at + sizeof(__m128i) <= length; at += sizeof(__m128i)) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(line + at));
        int ends = _mm_movemask_epi8(_mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('\r')),
                                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\n'))));
        if (ends != 0) {
            return at + (size_t)__builtin_ctz((unsigned)ends);
        }
    }
#else
    (void)line;
    (void)length;
#endif
    return at;
}

/* Returns the line's length with its CRLF, 0 if it does not end in `length` bytes, or a refusal. */
static inline ssize_t scan_line(const char *line, size_t length)
{
    size_t end = skip_to_line_end(line, length);
    if (end + 2 <= length && memcmp(line + end, "\r\n", 2) == 0) {
        return (ssize_t)end + 2;
    }
    const char *lf = memchr(line, '\n', length);
    if (lf == NULL) {
        return 0;
    }
    if (lf == line || memchr(line, '\r', (size_t)(lf - line)) != lf - 1) {
        return REFUSE_LINE_END;
    }
    return lf + 1 - line;
}

/* As scan_line(), for a line of at most `most` bytes. */
static inline ssize_t scan_line_within(const char *line, size_t held, size_t most,
                                       refusal_t too_long)
{
    ssize_t length = scan_line(line, held < most ? held : most);
    return length == 0 && held >= most ? too_long : length;
}

/* A tab may follow any value, but llhttp takes only spaces after those that frame the body. */
static inline void blank_trailing_tabs(char *line, size_t length)
{
    for (char *at = line + length - 3; text_is_blank(*at); at--) {
        *at = ' ';
    }
}

/* `scan->lines` counts the line before the fields, too. */
static ssize_t scan_fields(scan_t *scan, const input_t *input, const server_limits_t *limits)
{
    /* In locals, since any write to a line might be one to these for all the compiler knows. */
    char *const head = input->pos;
    const size_t held = input_held(input), most = limits->head_bytes;
    const size_t most_lines = limits->header_count;
    for (size_t offset = scan->offset, lines = scan->lines;; lines++) {
        char *line = head + offset;
        ssize_t length = scan_line_within(line, held - offset, most - offset, REFUSE_HEAD_SIZE);
        if (length <= 2) {
            *scan = (scan_t){.offset = (uint32_t)offset, .lines = (uint32_t)lines};
            return length == 2 ? (ssize_t)offset + 2 : length;
        }
        if (text_is_blank(line[0]) || line[0] == ':') {
            return REFUSE_HEADER;
        }
        if (lines > most_lines) {
            return REFUSE_HEADER_COUNT;
        }
        blank_trailing_tabs(line, (size_t)length);
        offset += (size_t)length;
    }
}

/* llhttp also takes HTTP/0.9, HTTP/2.0, RTSP and ICE, and reports only their digits. */
static int check_version(const char *line, size_t length)
{
    static const size_t tail = sizeof " HTTP/1.1\r\n" - 1;
    if (length < tail || memcmp(line + length - tail, " HTTP/", 6) != 0) {
        return REFUSE_REQUEST_LINE;
    }
    const char *version = line + length - tail + 6;
    if (!text_is_digit(version[0]) || version[1] != '.' || !text_is_digit(version[2])) {
        return REFUSE_REQUEST_LINE;
    }
    return version[0] == '1' && version[2] <= '1' ? 0 : REFUSE_VERSION;
}

static ssize_t scan_request_line(input_t *input, const server_limits_t *limits)
{
    while (input_held(input) >= 2 && input->pos[0] == '\r' && input->pos[1] == '\n') {
        input->pos += 2;
    }
    size_t held = input_held(input);
    if (held == 0 || (held == 1 && input->pos[0] == '\r')) {
        return 0;
    }
    /* Another protocol, TLS above all, is turned away now and not when its line is too long. */
    if (!text_is_alphanumeric(input->pos[0])) {
        return REFUSE_REQUEST_LINE;
    }
    size_t most = limits->target_bytes + REQUEST_LINE_EXTRA;
    ssize_t length =
        scan_line_within(input->pos, held, most < limits->head_bytes ? most : limits->head_bytes,
                         REFUSE_TARGET_SIZE);
    int status = length > 0 ? check_version(input->pos, (size_t)length) : 0;
    return status < 0 ? status : length;
}

ssize_t scan_head(scan_t *scan, input_t *input, const server_limits_t *limits)
{
    if (scan->lines == 0) {
        ssize_t length = scan_request_line(input, limits);
        if (length <= 0) {
            return length;
        }
        *scan = (scan_t){.offset = (uint32_t)length, .lines = 1};
    }
    return scan_fields(scan, input, limits);
}

ssize_t scan_trailers(scan_t *scan, const input_t *input, const server_limits_t *limits)
{
    if (scan->lines == 0) {
        scan->lines = 1;
    }
    return scan_fields(scan, input, limits);
}

ssize_t scan_chunk_size(const input_t *input)
{
    return scan_line_within(input->pos, input_held(input), CHUNK_LINE_BYTES, REFUSE_CHUNK);
}
