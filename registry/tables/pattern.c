#include "registry/tables/pattern.h"

#include <ctype.h>
#include <string.h>

#include "registry/tables/chars.h"
#include "registry/tables/roles.h"

/* No list of days, range of times or range of dates is longer than this. */
enum {
    LONGEST_PART = 64
};

typedef bool (*part_reader_t)(const char *part, pattern_t *pattern);

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text);
    return length >= strlen(end) && strcasecmp(text + length - strlen(end), end) == 0;
}

static bool is_timed(const pattern_t *pattern)
{
    return pattern->meeting.start != UNSET || pattern->periods != 0;
}

static bool read_dates(const char *part, pattern_t *pattern)
{
    if (pattern->dates[0] != '\0' || strlen(part) < 14 || !fits_date_range(part)) {
        return false;
    }
    memcpy(pattern->dates, part, strlen(part) + 1);
    return true;
}

static bool read_periods(const char *part, pattern_t *pattern)
{
    uint64_t periods = 0;
    bool named =
        ends_with(part, "节") || ends_with(part, "節") || strncasecmp(part, "period", 6) == 0;
    if (is_timed(pattern) || !named || strstr(part, "周") != NULL ||
        cell_number_list(part, &periods) != 0) {
        return false;
    }
    pattern->periods = periods;
    return true;
}

static bool read_weeks(const char *part, pattern_t *pattern)
{
    uint64_t weeks = 0;
    bool chinese = strstr(part, "周") != NULL && !isdigit((unsigned char)part[strlen(part) - 1]);
    if (pattern->meeting.weeks != 0 || !(chinese || strcasestr(part, "week") != NULL) ||
        strstr(part, "节") != NULL || cell_number_list(part, &weeks) != 0) {
        return false;
    }
    pattern->meeting.weeks = weeks;
    return true;
}

static bool read_times(const char *part, pattern_t *pattern)
{
    int start = 0;
    int end = 0;
    /* A lone letter after the times begins a room's name. */
    if (is_timed(pattern) || ends_with(part, " a") || ends_with(part, " p") ||
        ends_with(part, " h") || cell_time_range(part, &start, &end) != 0) {
        return false;
    }
    pattern->meeting.start = start;
    pattern->meeting.end = end;
    return true;
}

static bool read_days(const char *part, pattern_t *pattern)
{
    unsigned days = 0;
    if (pattern->meeting.days != 0 || strpbrk(part, "0123456789|") != NULL ||
        cell_days(part, &days) != 0) {
        return false;
    }
    pattern->meeting.days = (int32_t)days;
    return true;
}

/* Whether a part may end between these two bytes: not within a word, number or character. */
static bool is_boundary(unsigned char before, unsigned char after)
{
    return (after & 0xC0) != 0x80 && !(isalpha(before) && isalpha(after)) &&
           !(isdigit(before) && (isdigit(after) || after == ':'));
}

/* Reads the longest part that starts the text, and returns its length, or 0. */
static size_t read_part(const char *text, size_t length, pattern_t *pattern)
{
    static const part_reader_t readers[] = {read_dates, read_periods, read_weeks, read_times,
                                            read_days};
    char part[LONGEST_PART + 1];
    length = length < LONGEST_PART ? length : LONGEST_PART;
    memcpy(part, text, length);
    for (; length > 0; length--) {
        if (text[length - 1] == ' ' ||
            !is_boundary((unsigned char)text[length - 1], (unsigned char)text[length])) {
            continue;
        }
        part[length] = '\0';
        for (size_t i = 0; i < sizeof(readers) / sizeof(readers[0]); i++) {
            if (readers[i](part, pattern)) {
                return length;
            }
        }
    }
    return 0;
}

static void clear(pattern_t *pattern)
{
    pattern->meeting = (meeting_t){.start = UNSET, .end = UNSET};
    pattern->periods = 0;
    pattern->dates[0] = pattern->room[0] = '\0';
}

/* Whether days and then times come next, as after the comma in `MW 9:00-9:50, F 1-2PM`. */
static bool begins_meeting(const char *text, const char *end)
{
    pattern_t next;
    clear(&next);
    for (int parts = 0; parts < 3 && text < end; parts++) {
        size_t length = read_part(text, (size_t)(end - text), &next);
        text += length + strspn(text + length, " ,|");
        if (length == 0 || next.dates[0] != '\0' || (next.meeting.days != 0 && is_timed(&next))) {
            break;
        }
    }
    return next.meeting.days != 0 && is_timed(&next);
}

static void trim_room(char *room)
{
    static const char filler[] = " ,|/@-:()[]{}";
    size_t start = strspn(room, filler);
    size_t end = strlen(room);
    while (end > start && strchr(filler, room[end - 1]) != NULL &&
           (room[end - 1] != ')' || strchr(room + start, '(') == NULL)) {
        end--;
    }
    memmove(room, room + start, end - start);
    room[end - start] = '\0';
}

/* Reads one meeting from the span, and returns where it stopped. */
static const char *read_meeting(const char *text, const char *end, pattern_t *pattern)
{
    size_t kept = 0;
    clear(pattern);
    while (text < end) {
        bool at_word = strchr(" ,|", *text) == NULL;
        if (at_word && pattern->meeting.days != 0 && is_timed(pattern) &&
            begins_meeting(text, end)) {
            break;
        }
        size_t length = at_word ? read_part(text, (size_t)(end - text), pattern) : 0;
        text += length;
        while (length == 0 && text < end) {
            pattern->room[kept++] = *text++;
            length = is_boundary((unsigned char)text[-1], (unsigned char)text[0]);
        }
    }
    pattern->room[kept] = '\0';
    trim_room(pattern->room);
    return text;
}

int pattern_next(const char **text, date_order_t order, pattern_t *pattern)
{
    for (;;) {
        do {
            cell_skip(text, " \n;");
        } while (cell_take(text, "；"));
        size_t length = strcspn(*text, "\n;");
        const char *wide = memmem(*text, length, "；", strlen("；"));
        length = wide != NULL ? (size_t)(wide - *text) : length;
        if (length == 0 || length >= CELL_SHORT) {
            return length == 0 ? 0 : -1;
        }
        *text = read_meeting(*text, *text + length, pattern);
        if (pattern->meeting.days != 0 && is_timed(pattern)) {
            break;
        }
        if (is_timed(pattern) || !cell_is_absent(pattern->room)) {
            return -1;
        }
        if (pattern->meeting.days != 0) {
            pattern->room[0] = '\0';
            break;
        }
    }
    meeting_t *meeting = &pattern->meeting;
    if (pattern->dates[0] != '\0' &&
        cell_date_range(pattern->dates, order, &meeting->start_date, &meeting->end_date) != 0) {
        meeting->start_date = meeting->end_date = 0;
    }
    return 1;
}
