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
