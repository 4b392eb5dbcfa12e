#include "registry/import/cells/cells.h"

#include <string.h>

#include "registry/files/chars.h"

enum {
    NOON = 12 * 60,
    MIDNIGHT = 24 * 60
};

typedef enum {
    HALF_UNSAID,
    HALF_AM,
    HALF_PM
} half_t;

/* A time as written, before AM and PM are applied. */
typedef struct {
    int hour;
    int minute;
    half_t half;
    bool hour_only;
} clock_reading_t;

static half_t take_half(const char **text)
{
    const char *rest = *text;
    cell_skip(&rest, " ");
    int index = cell_take_any(&rest, "a.m.|p.m.|a. m.|p. m.|a.m|p.m|am|pm|a|p|上午|下午|早上|晚上");
    if (index < 0 && cell_take_any(&rest, "noon|中午") >= 0) {
        index = 1;
    }
    if (index < 0) {
        return HALF_UNSAID;
    }
    *text = rest;
    return index % 2 == 0 ? HALF_AM : HALF_PM;
}

static bool take_minutes(const char **text, clock_reading_t *time)
{
    int seconds = 0;
    int mark = cell_take_any(text, ":|.|h|点|时");
    int digits = mark >= 0 ? cell_take_digits(text, &time->minute) : 0;
    time->hour_only = mark < 0;
    if (digits != 2) {
        return mark < 0 || (mark >= 2 && digits == 0);
    }
    if (mark <= 1 && cell_take_any(text, ":|.") >= 0) {
        if (cell_take_digits(text, &seconds) != 2 || seconds > 59) {
            return false;
        }
        if (cell_take(text, ".")) {
            cell_skip(text, "0123456789");
        }
    }
    cell_take(text, "分");
    return true;
}

static bool take_time(const char **text, clock_reading_t *time)
{
    *time = (clock_reading_t){.hour = 12};
    if (cell_take(text, "noon")) {
        time->half = HALF_PM;
        return true;
    }
    time->half = take_half(text);
    cell_skip(text, " ");
    int digits = cell_take_digits(text, &time->hour);
    if (digits == 3 || digits == 4) {
        time->minute = time->hour % 100;
        time->hour /= 100;
        cell_take(text, ".0");
    } else if (digits == 0 || digits > 4 || !take_minutes(text, time)) {
        return false;
    }
    if (time->half == HALF_UNSAID) {
        time->half = strncmp(*text, " alle", 5) != 0 ? take_half(text) : HALF_UNSAID;
    }
    cell_skip(text, " ");
    time->hour_only &= cell_take_any(text, "hrs|uhr|uur|horas|h") <= 0;
    return time->minute < 60 && time->hour * 60 + time->minute <= MIDNIGHT &&
           (time->half != HALF_AM || time->hour <= 12);
}

static int minutes_of(const clock_reading_t *time, half_t half)
{
    if (half == HALF_UNSAID || time->hour > 12) {
        return time->hour * 60 + time->minute;
    }
    return time->hour % 12 * 60 + time->minute + (half == HALF_PM ? NOON : 0);
}

/* A spreadsheet's own form of a time, the fraction of a day, which is near a whole minute. */
static bool read_fraction(const char *text, int *minutes)
{
    if (cell_take_any(&text, "0.|0,") < 0 || text[strspn(text, "0123456789")] != '\0') {
        return false;
    }
    double exact = 0;
    double scale = MIDNIGHT;
    for (; *text != '\0'; text++) {
        scale /= 10;
        exact += (*text - '0') * scale;
    }
    *minutes = (int)(exact + 0.5);
    return *minutes > 0 && exact - *minutes < 0.1 && *minutes - exact < 0.1;
}

/* Databases with no type for a time of day export it on a dummy date: `1899-12-30 09:00:00`. */
static const char *after_date(const char *text)
{
    size_t length = strspn(text, "0123456789-/");
    bool dated = length >= 8 && strcspn(text, "-/") < length &&
                 (text[length] == ' ' || text[length] == 't') && strchr(text, ':') != NULL;
    return dated ? text + length + 1 : text;
}

int cell_time(const char *text, int *minutes)
{
    char folded[CELL_SHORT];
    clock_reading_t time;
    if (cell_fold(text, folded) != 0) {
        return -1;
    }
    if (read_fraction(folded, minutes)) {
        return 0;
    }
    text = after_date(folded);
    if (!take_time(&text, &time) || *text != '\0' || (time.hour_only && time.half == HALF_UNSAID)) {
        return -1;
    }
    *minutes = minutes_of(&time, time.half);
    return 0;
}

bool cell_has_am_pm(const char *text)
{
    char folded[CELL_SHORT];
    cell_fold_start(text, folded);
    for (const char *at = folded; (at = strpbrk(at, "0123456789")) != NULL;) {
        cell_skip(&at, "0123456789");
        if (take_half(&at) != HALF_UNSAID && (*at < 'a' || *at > 'z')) {
            return true;
        }
    }
    return cell_holds_any(folded, "noon|上午|下午|早上|晚上|中午");
}

int cell_bare_range(const char *text, int *first, int *last)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    if (cell_fold(text, folded) != 0 || cell_take_digits(&rest, first) > 2) {
        return -1;
    }
    cell_skip(&rest, " ");
    if (cell_take_any(&rest, "--|-|~|to|bis") < 0) {
        return -1;
    }
    cell_skip(&rest, " ");
    bool whole = cell_take_digits(&rest, last) <= 2 && *rest == '\0';
    return whole && *first >= 1 && *first <= 24 && *last >= 1 && *last <= 24 ? 0 : -1;
}

bool cell_has_clock(const char *text)
{
    for (; (text = strpbrk(text, "0123456789")) != NULL; text++) {
        if ((text[1] == ':' || text[1] == 'h') && strspn(text + 2, "0123456789") == 2) {
            return true;
        }
    }
    return false;
}

int cell_duration(const char *text, int *minutes)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    cell_credits_t hours;
    if (cell_fold(text, folded) != 0 || cell_take_digits(&rest, minutes) == 0) {
        return -1;
    }
    cell_skip(&rest, " ");
    if (chars_in_list(rest, "m|min|min.|mins|minutes|分钟") || (*rest == '\0' && *minutes >= 10)) {
        return *minutes < MIDNIGHT ? 0 : -1;
    }
    if (cell_credits(folded, &hours) == 0 && hours.least == hours.most && hours.least < 1000) {
        *minutes = (int)hours.least * 60 / 100;
        return 0;
    }
    return cell_time(folded, minutes);
}

int cell_time_range(const char *text, int *start, int *end)
{
    char folded[CELL_SHORT];
    clock_reading_t from;
    clock_reading_t until;
    const char *rest = folded;
    if (cell_fold(text, folded) != 0) {
        return -1;
    }
    /* Between two times, `a` is Spanish for "to", and not an AM. */
    char *word = strstr(folded, " a ");
    if (word != NULL && word[3] >= '0' && word[3] <= '9') {
        word[1] = '-';
    }
    cell_take_any(&rest, "from |von |de |das |dalle |van ");
    if (!take_time(&rest, &from)) {
        return -1;
    }
    cell_skip(&rest, " ");
    if (cell_take_any(&rest, "--|-|~|tot|to|until|bis|às|à|alle|至|到") < 0) {
        return -1;
    }
    cell_skip(&rest, " ");
    if (!take_time(&rest, &until) || *rest != '\0') {
        return -1;
    }
    /* `3-4` is as likely to be periods as hours. */
    if (from.hour_only && until.hour_only && from.half == HALF_UNSAID &&
        until.half == HALF_UNSAID) {
        return -1;
    }
    *start = minutes_of(&from, from.half != HALF_UNSAID ? from.half : until.half);
    *end = minutes_of(&until, until.half != HALF_UNSAID ? until.half : from.half);
    if (*start >= *end && from.half == HALF_UNSAID && until.half == HALF_PM) {
        *start = minutes_of(&from, HALF_AM);
    } else if (*start >= *end && from.half == HALF_AM && until.half == HALF_UNSAID) {
        *end = minutes_of(&until, HALF_PM);
    }
    return 0;
}
