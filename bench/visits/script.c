#include "bench/visits/script.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("bench-visits: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _Exit(1);
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (memory == NULL) {
        die("out of memory");
    }
    return memory;
}

static when_t read_when(const char *name)
{
    static const char *const names[] = {"always", "accepted", "refused", "full"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if (strcmp(name, names[i]) == 0) {
            return (when_t)i;
        }
    }
    die("a step cannot be for when \"%s\"", name);
}

static step_t read_step(json_t *json)
{
    step_t step = {0};
    request_t *request = &step.request;
    json_error_t error;
    json_t *headers;
    const char *when, *name;
    int link, is_change, is_stream;
    if (json_unpack_ex(json, &error, JSON_STRICT, "{ss ss ss so si ss sb sb}", "method",
                       &request->method, "path", &request->path, "body", &request->body, "headers",
                       &headers, "link", &link, "when", &when, "is_change", &is_change, "is_stream",
                       &is_stream) < 0) {
        die("a step is not valid: %s", error.text);
    }
    if (link < 0 || link >= MAX_LINKS || json_object_size(headers) > MAX_HEADERS) {
        die("a step has too high a link, or too many headers");
    }
    json_t *value;
    json_object_foreach (headers, name, value) {
        if (!json_is_string(value)) {
            die("the header %s is not text", name);
        }
        request->headers[request->header_count++] = (header_t){name, json_string_value(value)};
    }
    step.link = (size_t)link;
    step.when = read_when(when);
    step.is_change = is_change;
    step.is_stream = is_stream;
    return step;
}

script_t script_read(const char *json)
{
    static json_t *root;
    script_t script = {0};
    json_error_t error;
    json_t *steps;
    int hangs_up, secure;
    root = json_loads(json, 0, &error);
    if (root == NULL ||
        json_unpack_ex(root, &error, JSON_STRICT, "{so sb sb ss}", "steps", &steps, "hangs_up",
                       &hangs_up, "secure", &secure, "seq", &script.seq) < 0) {
        die("the script is not valid: %s", error.text);
    }
    script.hangs_up = hangs_up;
    script.secure = secure;
    script.step_count = json_array_size(steps);
    script.steps = must_allocate(script.step_count + 1, sizeof *script.steps);
    for (size_t i = 0; i < script.step_count; i++) {
        script.steps[i] = read_step(json_array_get(steps, i));
    }
    return script;
}

static char *append(char *at, const char *end, const char *text, size_t length)
{
    if (length >= (size_t)(end - at)) {
        die("a request is too long");
    }
    return mempcpy(at, text, length);
}

static const char *fill(const char *form, const char *const *blanks, char **at, const char *end)
{
    const char *filled = strchr(form, '$') != NULL ? *at : form;
    if (filled == form) {
        return form;
    }
    for (const char *blank; (blank = strchr(form, '$')) != NULL; form = blank + 2) {
        const char *value = blanks[(unsigned char)blank[1] % BLANKS];
        if (value == NULL) {
            die("there is no value for %.2s", blank);
        }
        *at = append(append(*at, end, form, (size_t)(blank - form)), end, value, strlen(value));
    }
    *at = append(*at, end, form, strlen(form) + 1);
    return filled;
}

request_t script_fill(const request_t *form, const char *const blanks[BLANKS],
                      char room[REQUEST_BYTES])
{
    const char *end = room + REQUEST_BYTES;
    request_t request = *form;
    request.method = fill(form->method, blanks, &room, end);
    request.path = fill(form->path, blanks, &room, end);
    request.body = fill(form->body, blanks, &room, end);
    for (size_t i = 0; i < form->header_count; i++) {
        request.headers[i].value = fill(form->headers[i].value, blanks, &room, end);
    }
    return request;
}
