#include "registry/model/calendar.h"

#include <string.h>
#include <time.h>

const char *const calendar_day_names[7] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

int64_t calendar_now(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0) {
        return (int64_t)time(NULL) * 1000;
    }
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0 && year != 2100);
}

static int32_t new_years_day(int year)
{
    return (year - 1970) * 365 + (year - 1969) / 4 - (year > 2100);
}

int32_t calendar_date(int year, int month, int day)
{
    if (year < 1971 || year > 2199 || month < 1 || month > 12 || day < 1 ||
        day > days_in_month(year, month)) {
        return 0;
    }
    int32_t date = new_years_day(year) + day - 1;
    while (--month > 0) {
        date += days_in_month(year, month);
    }
    return date;
}

int calendar_weekday(int32_t date)
{
    return (date + 3) % 7;
}

/* Reads exactly `count` digits and then `separator`, unless that is NUL. Once `*text` has become
 * NULL, for a mismatch, it stays so; a caller checks once at the end. */
static int take_number(const char **text, int count, char separator)
{
    int value = 0;
    for (int i = 0; i < count && *text; i++) {
        bool is_digit = **text >= '0' && **text <= '9';
        value = is_digit ? value * 10 + **text - '0' : 0;
        *text = is_digit ? *text + 1 : NULL;
    }
    if (separator && *text) {
        *text = **text == separator ? *text + 1 : NULL;
    }
    return value;
}

static int32_t take_date(const char **text)
{
    int year = take_number(text, 4, '-');
    int month = take_number(text, 2, '-');
    int32_t date = calendar_date(year, month, take_number(text, 2, 0));
    if (!date) {
        *text = NULL;
    }
    return date;
}

static int32_t take_time(const char **text)
{
    int hour = take_number(text, 2, ':');
    int minute = take_number(text, 2, 0);
    if (minute > 59 || hour * 60 + minute > CALENDAR_MINUTES_PER_DAY) {
        *text = NULL;
    }
    return hour * 60 + minute;
}

static bool take_one_of(const char **text, const char *characters)
{
    if (!*text || !**text || !strchr(characters, **text)) {
        return false;
    }
    ++*text;
    return true;
}

static int take_milliseconds(const char **text)
{
    int total = take_number(text, 2, 0) * 1000;
    if (total > 59000) {
        *text = NULL;
    }
    if (take_one_of(text, ".")) {
        total += take_number(text, 1, 0) * 100;
        for (int scale = 10; *text && **text >= '0' && **text <= '9'; scale /= 10) {
            total += take_number(text, 1, 0) * scale;
        }
    }
    return total;
}

int32_t calendar_parse_date(const char *text)
{
    int32_t date = take_date(&text);
    return text && !*text ? date : 0;
}

int32_t calendar_parse_time(const char *text)
{
    int32_t minutes = take_time(&text);
    return text && !*text ? minutes : -1;
}

int64_t calendar_parse_instant(const char *zone, const char *text)
{
    int32_t date = take_date(&text);
    int32_t minutes = take_one_of(&text, "Tt ") ? take_time(&text) : 0;
    int milliseconds = take_one_of(&text, ":") ? take_milliseconds(&text) : 0;
    if (take_one_of(&text, "+")) {
        minutes -= take_time(&text);
        zone = "UTC";
    } else if (take_one_of(&text, "-")) {
        minutes += take_time(&text);
        zone = "UTC";
    } else if (take_one_of(&text, "Zz")) {
        zone = "UTC";
    }
    return text && !*text ? calendar_instant(zone, date, minutes) + milliseconds : 0;
}

static char *put_number(char *at, int value, int count, char after)
{
    for (int i = count - 1; i >= 0; i--, value /= 10) {
        at[i] = (char)('0' + value % 10);
    }
    at[count] = after;
    return at + count + 1;
}

char *calendar_format_date(int32_t date, char text[CALENDAR_TEXT_SIZE])
{
    int year = 1970 + date / 366;
    while (new_years_day(year + 1) <= date) {
        year++;
    }
    int month = 1;
    int day = date - new_years_day(year);
    for (; month < 12 && day >= days_in_month(year, month); month++) {
        day -= days_in_month(year, month);
    }
    put_number(put_number(put_number(text, year, 4, '-'), month, 2, '-'), day + 1, 2, '\0');
    return text;
}

char *calendar_format_time(int32_t minutes, char text[CALENDAR_TEXT_SIZE])
{
    put_number(put_number(text, minutes / 60, 2, ':'), minutes % 60, 2, '\0');
    return text;
}

char *calendar_format_instant(int64_t instant, char text[CALENDAR_TEXT_SIZE])
{
    int rest = (int)(instant % CALENDAR_MS_PER_DAY);
    char *at = strchr(calendar_format_date((int32_t)(instant / CALENDAR_MS_PER_DAY), text), '\0');
    *at++ = 'T';
    at = put_number(put_number(at, rest / 3600000, 2, ':'), rest / 60000 % 60, 2, ':');
    at = put_number(at, rest / 1000 % 60, 2, rest % 1000 ? '.' : 'Z');
    if (rest % 1000) {
        at = put_number(at, rest % 1000, 3, 'Z');
    }
    *at = '\0';
    return text;
}
