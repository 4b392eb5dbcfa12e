/* The C library knows one time zone at a time, named by TZ. So the environment holds a buffer of
 * ours, which is rewritten under a lock: setenv would race with other threads' getenv. */
#include "registry/model/calendar.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ZONE_NAME_MAX 64
#define SECONDS_PER_DAY 86400

static char variable[sizeof "TZ=" + ZONE_NAME_MAX] = "TZ=UTC0";
static char *const current_zone = variable + sizeof "TZ=" - 1;
static pthread_mutex_t zone_lock = PTHREAD_MUTEX_INITIALIZER;
static bool installed;

int calendar_init(void)
{
    pthread_mutex_lock(&zone_lock);
    if (!installed && putenv(variable) == 0) {
        installed = true;
        tzset();
    }
    int status = installed ? 0 : -1;
    pthread_mutex_unlock(&zone_lock);
    return status;
}

static bool is_zone_name(const char *zone)
{
    static const char allowed[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/_+-";
    size_t length = strlen(zone);
    return zone[0] >= 'A' && zone[0] <= 'Z' && length <= ZONE_NAME_MAX &&
           strspn(zone, allowed) == length;
}

/* Breaks the instant down in `zone` and, if `text` is not NULL, writes it there for people. The
 * abbreviation belongs to the C library, so it is read before the lock is let go. */
static struct tm local_time(const char *zone, int64_t instant, char *text)
{
    time_t seconds = (time_t)(instant / 1000);
    struct tm local = {0};
    /* This fails only if no term exists, and so no zone of a school. */
    zone = calendar_init() == 0 ? zone : "UTC";
    pthread_mutex_lock(&zone_lock);
    if (strncmp(current_zone, zone, ZONE_NAME_MAX) != 0) {
        /* A zone may be used before it has been checked, and tzset would open any path. */
        (void)snprintf(current_zone, ZONE_NAME_MAX + 1, "%s", is_zone_name(zone) ? zone : "UTC0");
        tzset();
    }
    bool known = localtime_r(&seconds, &local) != NULL;
    if (text && (!known || !strftime(text, CALENDAR_TEXT_SIZE, "%Y-%m-%d %H:%M %Z", &local))) {
        calendar_format_instant(instant, text);
    }
    pthread_mutex_unlock(&zone_lock);
    return local;
}

int32_t calendar_offset(const char *zone, int64_t instant)
{
    return strcmp(zone, "UTC") == 0 ? 0 : (int32_t)local_time(zone, instant, NULL).tm_gmtoff;
}

int64_t calendar_instant(const char *zone, int32_t date, int32_t minutes)
{
    int64_t wall = (int64_t)date * SECONDS_PER_DAY + (int64_t)minutes * 60;
    int32_t before = calendar_offset(zone, (wall - SECONDS_PER_DAY) * 1000);
    int32_t after = calendar_offset(zone, (wall + SECONDS_PER_DAY) * 1000);
    bool changed = calendar_offset(zone, (wall - before) * 1000) != before &&
                   calendar_offset(zone, (wall - after) * 1000) == after;
    return (wall - (changed ? after : before)) * 1000;
}

char *calendar_format_local(const char *zone, int64_t instant, char text[CALENDAR_TEXT_SIZE])
{
    local_time(zone, instant, text);
    return text;
}

bool calendar_zone_exists(const char *zone)
{
    if (strcmp(zone, "UTC") == 0) {
        return true;
    }
    const char *folder = getenv("TZDIR");
    char path[PATH_MAX];
    int length =
        snprintf(path, sizeof path, "%s/%s", folder ? folder : "/usr/share/zoneinfo", zone);
    if (!is_zone_name(zone) || length < 0 || (size_t)length >= sizeof path) {
        return false;
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return false;
    }
    char magic[4];
    bool found = fread(magic, sizeof magic, 1, file) == 1 && memcmp(magic, "TZif", 4) == 0;
    return fclose(file) == 0 && found;
}
