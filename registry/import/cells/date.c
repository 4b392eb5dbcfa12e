#include "registry/import/cells/cells.h"

#include <stdio.h>
#include <string.h>

#include "registry/model/calendar.h"

enum {
    /* The number that spreadsheets give to 1970-01-01, and those for 1990 and 2100. */
    SERIAL_EPOCH = 25569,
    SERIAL_FIRST = 32874,
    SERIAL_LAST = 73051,
};

/* One of a date's three parts. A month's name has no digits. */
typedef struct {
    int value;
    int digits;
} part_t;

static bool make_day(part_t year, part_t month, part_t day, int32_t *result)
{
    if ((year.digits != 2 && year.digits != 4) || day.digits == 0 || day.digits > 2 ||
        month.digits > 2) {
        return false;
    }
    int full_year = year.digits == 2 ? 2000 + year.value : year.value;
    *result = calendar_date(full_year, month.value, day.value);
    return *result != 0;
}

static bool take_part(const char **text, part_t *part)
{
    part->digits = cell_take_digits(text, &part->value);
    if (part->digits > 0) {
        cell_take_any(text, "st|nd|rd|th|年|月|日");
        return true;
    }
    part->value = 1 + cell_take_any(text, "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec");
    cell_skip(text, "abcdefghijklmnopqrstuvwxyz");
    return part->value > 0;
}

static bool order_parts(const part_t part[3], date_order_t order, int32_t *day)
{
    if (part[0].digits == 4) {
        return make_day(part[0], part[1], part[2], day);
    }
    if (part[0].digits == 0) {
        return make_day(part[2], part[0], part[1], day);
    }
    if (part[1].digits == 0 || order == DATE_ORDER_DMY) {
        return make_day(part[2], part[1], part[0], day);
    }
    if (order == DATE_ORDER_YMD) {
        return make_day(part[0], part[1], part[2], day);
    }
    return order == DATE_ORDER_MDY && make_day(part[2], part[0], part[1], day);
}

static bool take_date(const char **text, date_order_t order, int32_t *day)
{
    part_t part[3];
    if (cell_take_any(text, "mon|tue|wed|thu|fri|sat|sun") >= 0) {
        cell_skip(text, "abcdefghijklmnopqrstuvwxyz");
        cell_skip(text, ",. ");
    }
    if (!take_part(text, &part[0])) {
        return false;
    }
    int number = part[0].value;
    if (part[0].digits == 8) {
        return make_day((part_t){number / 10000, 4}, (part_t){number / 100 % 100, 2},
                        (part_t){number % 100, 2}, day);
    }
    if (part[0].digits == 5) {
        *day = number - SERIAL_EPOCH;
        return number >= SERIAL_FIRST && number <= SERIAL_LAST;
    }
    for (int i = 1; i < 3; i++) {
        cell_skip(text, "-/., ");
        if (!take_part(text, &part[i])) {
            return false;
        }
    }
    return order_parts(part, order, day);
}

/* Cuts `Z`, `UTC` or `+08:00` from the end of a time. */
static bool cut_offset(char *time, cell_moment_t *moment)
{
    char *mark = time + strcspn(time, "+-zu");
    const char *rest = mark;
    moment->has_offset = *mark != '\0';
    cell_take_any(&rest, "z|utc");
    int sign = cell_take_any(&rest, "+|-");
    if (sign >= 0) {
        int hours = 0;
        int minutes = 0;
        int digits = cell_take_digits(&rest, &hours);
        if (digits == 4) {
            minutes = hours % 100;
            hours /= 100;
        } else if (digits == 0 ||
                   (cell_take(&rest, ":") && cell_take_digits(&rest, &minutes) != 2)) {
            return false;
        }
        if (hours > 14 || minutes > 59) {
            return false;
        }
        moment->offset = (hours * 60 + minutes) * (sign == 0 ? 60 : -60);
    }
    bool whole = *rest == '\0';
    *mark = '\0';
    return whole;
}

static int seconds_in(const char *time)
{
    const char *first = strchr(time, ':');
    const char *second = first != NULL ? strchr(first + 1, ':') : NULL;
    int seconds = 0;
    if (second != NULL) {
        second++;
        cell_take_digits(&second, &seconds);
    }
    return seconds;
}

int cell_moment(const char *text, date_order_t order, cell_moment_t *moment)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    int minutes = 0;
    *moment = (cell_moment_t){0};
    if (cell_fold(text, folded) != 0 || !take_date(&rest, order, &moment->day)) {
        return -1;
    }
    if (rest == folded + 5 && *rest == '.') {
        /* A spreadsheet's number, with the time as its fraction. */
        folded[4] = '0';
        if (rest[1 + strspn(rest + 1, "0")] != '\0' && cell_time(folded + 4, &minutes) != 0) {
            return -1;
        }
        moment->second = minutes * 60;
        return 0;
    }
    cell_skip(&rest, ". ,");
    if (*rest == '\0') {
        return 0;
    }
    cell_take_any(&rest, "t|at ");
    char *time = folded + (rest - folded);
    if (!cut_offset(time, moment) || cell_time(time, &minutes) != 0) {
        return -1;
    }
    moment->second = minutes * 60 + seconds_in(time);
    return 0;
}

int cell_date(const char *text, date_order_t order, int32_t *day)
{
    cell_moment_t moment;
    int result = cell_moment(text, order, &moment);
    *day = moment.day;
    return result;
}

int cell_date_range(const char *text, date_order_t order, int32_t *first, int32_t *last)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    if (cell_fold(text, folded) != 0 || !take_date(&rest, order, first)) {
        return -1;
    }
    cell_skip(&rest, " ");
    if (cell_take_any(&rest, "--|-|~|to|through|thru|至|到") < 0) {
        return -1;
    }
    cell_skip(&rest, " ");
    return take_date(&rest, order, last) && *rest == '\0' ? 0 : -1;
}

int cell_add_years(const char *text, int first_year, int last_year, char range[CELL_SHORT])
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    int part[4];
    if (cell_fold(text, folded) != 0) {
        return -1;
    }
    for (int i = 0; i < 4; i++) {
        int digits = cell_take_digits(&rest, &part[i]);
        cell_skip(&rest, " ");
        if (digits == 0 || digits > 2 || (i < 3 && !cell_take(&rest, i == 1 ? "-" : "/"))) {
            return -1;
        }
        cell_skip(&rest, " ");
    }
    snprintf(range, CELL_SHORT, "%d/%d/%d - %d/%d/%d", part[0], part[1], first_year, part[2],
             part[3], last_year);
    return *rest == '\0' ? 0 : -1;
}

bool cell_is_date_range(const char *text)
{
    int32_t first = 0;
    int32_t last = 0;
    char range[CELL_SHORT];
    text = cell_add_years(text, CELL_LEAP_YEAR, CELL_LEAP_YEAR, range) == 0 ? range : text;
    return cell_date_range(text, DATE_ORDER_MDY, &first, &last) == 0 ||
           cell_date_range(text, DATE_ORDER_DMY, &first, &last) == 0;
}
