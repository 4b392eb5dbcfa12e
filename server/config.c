#include "server/config.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DAY_MS (24 * 60 * 60 * 1000)
#define GIB (1 << 30)

typedef struct {
    const char *name;
    size_t offset;
    size_t least;
    size_t most;
} limit_t;

#define LIMIT(field) #field, offsetof(server_limits_t, field)

static const limit_t LIMITS[] = {
    {LIMIT(target_bytes), 1, SERVER_MAX_HEAD},
    {LIMIT(head_bytes), 64, SERVER_MAX_HEAD},
    {LIMIT(header_count), 1, SERVER_MAX_HEAD},
    {LIMIT(body_bytes), 0, GIB},
    {LIMIT(stream_backlog), 0, GIB},
    {LIMIT(connections), 0, GIB},
    {LIMIT(unsent_bytes), 0, SIZE_MAX / 2},
    {LIMIT(idle_ms), 1, DAY_MS},
    {LIMIT(head_ms), 1, DAY_MS},
    {LIMIT(body_ms), 1, DAY_MS},
    {LIMIT(write_ms), 1, DAY_MS},
    {LIMIT(linger_ms), 1, DAY_MS},
    {LIMIT(heartbeat_ms), 1, DAY_MS},
    {LIMIT(shutdown_ms), 1, DAY_MS},
    {LIMIT(handover_ms), 0, DAY_MS},
};

#define LIMIT_COUNT (sizeof LIMITS / sizeof LIMITS[0])

server_config_t server_config_default(void)
{
    return (server_config_t){
        .listen = "127.0.0.1:8080",
        .socket = -1,
        .workers = 1,
        .limits =
            {
                .target_bytes = 8192,
                .head_bytes = SERVER_MAX_HEAD,
                .header_count = 100,
                .body_bytes = 65536,
                .stream_backlog = 262144,
                .unsent_bytes = (size_t)64 << 20,
                .idle_ms = 75000,
                .head_ms = 10000,
                .body_ms = 15000,
                .write_ms = 30000,
                .linger_ms = 5000,
                .heartbeat_ms = 15000,
                .shutdown_ms = 5000,
                .handover_ms = 500,
            },
    };
}

int config_error(char error[SERVER_ERROR_SIZE], const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error, SERVER_ERROR_SIZE, format, arguments);
    va_end(arguments);
    for (char *c = error; *c != '\0'; c++) {
        if (iscntrl((unsigned char)*c)) {
            *c = '?';
        }
    }
    return -1;
}

static int out_of_range(const limit_t *limit, char error[SERVER_ERROR_SIZE])
{
    return config_error(error, "the limit %s must be a whole number from %zu to %zu", limit->name,
                        limit->least, limit->most);
}

static int set_limit(server_limits_t *limits, const char *setting, size_t length,
                     char error[SERVER_ERROR_SIZE])
{
    size_t name_length = strcspn(setting, "=,");
    for (const limit_t *limit = LIMITS; limit < LIMITS + LIMIT_COUNT; limit++) {
        if (strlen(limit->name) != name_length || memcmp(limit->name, setting, name_length) != 0) {
            continue;
        }
        if (name_length == length || !isdigit((unsigned char)setting[name_length + 1])) {
            return out_of_range(limit, error);
        }
        char *end;
        unsigned long long value = strtoull(setting + name_length + 1, &end, 10);
        if (end != setting + length || value < limit->least || value > limit->most) {
            return out_of_range(limit, error);
        }
        *(size_t *)((char *)limits + limit->offset) = (size_t)value;
        return 0;
    }
    return config_error(error, "there is no limit named \"%.*s\"", (int)name_length, setting);
}

int server_limits_parse(server_limits_t *limits, const char *text, char error[SERVER_ERROR_SIZE])
{
    server_limits_t changed = *limits;
    while (*text != '\0') {
        size_t length = strcspn(text, ",");
        if (set_limit(&changed, text, length, error) < 0) {
            return -1;
        }
        text += length;
        text += strspn(text, ", ");
    }
    *limits = changed;
    return 0;
}

int config_check(const server_config_t *config, char error[SERVER_ERROR_SIZE])
{
    if (config->workers < 1 || config->workers > SERVER_MAX_WORKERS) {
        return config_error(error, "the number of workers must be from 1 to %d",
                            SERVER_MAX_WORKERS);
    }
    if (config->listen == NULL || config->app.handle == NULL) {
        return config_error(error, "a server needs an address and a request handler");
    }
    for (const limit_t *limit = LIMITS; limit < LIMITS + LIMIT_COUNT; limit++) {
        size_t value = *(const size_t *)((const char *)&config->limits + limit->offset);
        if (value < limit->least || value > limit->most) {
            return out_of_range(limit, error);
        }
    }
    return 0;
}
