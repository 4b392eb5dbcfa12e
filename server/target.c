/* The request target: its forms, its path segments and its query. */
#include "server/parser.h"
#include "server/text.h"

static int hex_value(char c)
{
    if (text_is_digit(c)) {
        return c - '0';
    }
    int lower = text_lower(c);
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/*
 * Decodes up to `end` into `out`, which may be `text` itself, and adds a NUL. Returns the length,
 * or a refusal.
 */
static ssize_t decode(char *out, const char *text, const char *end, char plus)
{
    char *start = out;
    while (text < end) {
        char c = *text++;
        if (c == '%') {
            int high = end - text >= 2 ? hex_value(text[0]) : -1;
            int low = high >= 0 ? hex_value(text[1]) : -1;
            if (low < 0 || (high == 0 && low == 0)) {
                return REFUSE_ESCAPE;
            }
            c = (char)(high << 4 | low);
            text += 2;
        } else if (c == '+') {
            c = plus;
        }
        *out++ = c;
    }
    *out = '\0';
    return out - start;
}

/* Copies the path to `out` as one string for each slash, and returns how many. */
static size_t split_path(char *restrict out, const char *restrict path, size_t length)
{
    unsigned count = 1;
    for (size_t i = 1; i < length; i++) {
        out[i - 1] = (char)(path[i] == '/' ? '\0' : path[i]);
        count += path[i] == '/';
    }
    out[length - 1] = '\0';
    return count;
}

static int decode_segments(request_t *request)
{
    for (size_t i = 0; i < request->segment_count; i++) {
        char *segment = (char *)request->segments[i];
        if (decode(segment, segment, segment + strlen(segment), '+') < 0) {
            return REFUSE_ESCAPE;
        }
    }
    return 0;
}

static int parse_path(request_t *request, const char *path, size_t length)
{
    request->path = request->log_path = path;
    if (length == 1) {
        return 0;
    }
    char *out = mmpool_alloc(request->pool, length);
    size_t count = out != NULL ? split_path(out, path, length) : 0;
    request->segments = MMPOOL_ARRAY(request->pool, const char *, count);
    if (request->segments == NULL || out == NULL) {
        return REFUSE_MEMORY;
    }
    request->segment_count = count;
    request->segments[0] = out;
    for (size_t i = 1; i < count; i++) {
        out += strlen(out) + 1;
        request->segments[i] = out;
    }
    return memchr(path, '%', length) != NULL ? decode_segments(request) : 0;
}

static int parse_parameter(request_field_t *field, char *text, char *end)
{
    char *equals = memchr(text, '=', (size_t)(end - text));
    char *value = equals != NULL ? equals + 1 : end;
    ssize_t name_length = decode(text, text, equals != NULL ? equals : end, ' ');
    ssize_t value_length = decode(value, value, end, ' ');
    if (name_length < 0 || value_length < 0) {
        return REFUSE_ESCAPE;
    }
    *field = (request_field_t){
        .name = text,
        .name_length = (size_t)name_length,
        .value = value,
        .value_length = (size_t)value_length,
    };
    return 0;
}

static int parse_query(request_t *request, char *query, const char *query_end)
{
    request_field_t **link = &request->query;
    while (query < query_end) {
        char *end = strchrnul(query, '&');
        if (end > query) {
            request_field_t *field = MMPOOL_NEW(request->pool, request_field_t);
            int status = field == NULL ? REFUSE_MEMORY : parse_parameter(field, query, end);
            if (status < 0) {
                return status;
            }
            *link = field;
            link = &field->next;
        }
        query = end + 1;
    }
    return 0;
}

/* Takes the host from "http://host/path", and returns what follows it; NULL for any other form. */
static char *skip_authority(request_t *request, char *target)
{
    size_t scheme = strcspn(target, ":");
    if ((!TEXT_IS(target, scheme, "http") && !TEXT_IS(target, scheme, "https")) ||
        strncmp(target + scheme, "://", 3) != 0) {
        return NULL;
    }
    char *host = target + scheme + 3;
    size_t length = strcspn(host, "/?");
    /* Moving it over the scheme makes room for its NUL. */
    memmove(target, host, length);
    target[length] = '\0';
    request->host = target;
    return length > 0 ? host + length : NULL;
}

int target_parse(exchange_t *exchange)
{
    request_t *request = &exchange->request;
    char *path = exchange->target;
    char *end = path + exchange->target_length;
    *end = '\0';
    if (request->method == METHOD_OPTIONS && strcmp(path, "*") == 0) {
        return parse_path(request, path, 1);
    }
    if (strchr(path, '#') != NULL ||
        (path[0] != '/' && (path = skip_authority(request, path)) == NULL)) {
        return REFUSE_TARGET;
    }
    char *mark = strchrnul(path, '?');
    *mark = '\0';
    int status = mark > path ? parse_path(request, path, (size_t)(mark - path))
                             : parse_path(request, "/", 1);
    return status < 0 || mark == end ? status : parse_query(request, mark + 1, end);
}
