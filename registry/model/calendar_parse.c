/* Dates, times of day and instants, read from text. */
#include <string.h>

#include "registry/model/calendar.h"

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
