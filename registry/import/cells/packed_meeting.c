#include "registry/import/cells/packed_meeting.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/model/calendar.h"

/* No list of days, range of times or range of dates is longer than this. */
enum {
    LONGEST_PART = 64
};

typedef bool (*part_reader_t)(const char *part, packed_meeting_t *packed);

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text);
    return length >= strlen(end) && strcasecmp(text + length - strlen(end), end) == 0;
}

static bool is_timed(const packed_meeting_t *packed)
{
    return packed->meeting.start != UNSET || packed->periods != 0;
}

static bool has_days(const packed_meeting_t *packed)
{
    return packed->meeting.days != 0 || packed->is_single;
}

/* After the times, a date alone is as likely to be the first of many. */
static bool read_date(const char *part, packed_meeting_t *packed)
{
    int32_t day = 0;
    if (packed->dates[0] != '\0' || is_timed(packed) || strlen(part) < 8 ||
        strchr(part, ':') != NULL || strpbrk(part, "0123456789") == NULL ||
        (packed->meeting.days & (packed->meeting.days - 1)) != 0 ||
        !(isdigit((unsigned char)part[strlen(part) - 1]) || ends_with(part, "日")) ||
        (cell_date(part, DATE_ORDER_MDY, &day) != 0 &&
         cell_date(part, DATE_ORDER_DMY, &day) != 0)) {
        return false;
    }
    (void)snprintf(packed->dates, sizeof(packed->dates), "%s to %s", part, part);
    packed->is_single = cell_is_date_range(packed->dates);
    if (!packed->is_single) {
        packed->dates[0] = '\0';
    }
    return packed->is_single;
}

int packed_meeting_bare(const char *text, packed_meeting_t *packed)
{
    int first = 0;
    int last = 0;
    if (cell_bare_range(text, &first, &last) != 0) {
        return -1;
    }
    packed->is_bare = true;
    packed->meeting.start = first * 60;
    packed->meeting.end = last * 60;
    packed->periods = first <= last ? (UINT64_C(1) << last) - (UINT64_C(1) << (first - 1)) : 0;
    return 0;
}

static bool read_bare(const char *part, packed_meeting_t *packed)
{
    return packed->takes_bare && has_days(packed) && !is_timed(packed) &&
           packed_meeting_bare(part, packed) == 0;
}

static bool read_dates(const char *part, packed_meeting_t *packed)
{
    if (packed->dates[0] != '\0' || strlen(part) < 14 ||
        (!isdigit((unsigned char)part[strlen(part) - 1]) && !ends_with(part, "日")) ||
        !cell_is_date_range(part)) {
        return false;
    }
    memcpy(packed->dates, part, strlen(part) + 1);
    return true;
}

static bool read_periods(const char *part, packed_meeting_t *packed)
{
    uint64_t periods = 0;
    if (is_timed(packed) ||
        !(ends_with(part, "节") || ends_with(part, "節") || strncasecmp(part, "period", 6) == 0) ||
        strstr(part, "周") != NULL || cell_number_list(part, &periods) != 0) {
        return false;
    }
    packed->periods = periods;
    return true;
}

static bool read_weeks(const char *part, packed_meeting_t *packed)
{
    uint64_t weeks = 0;
    bool chinese = strstr(part, "周") != NULL && !isdigit((unsigned char)part[strlen(part) - 1]);
    bool parity = is_timed(packed) && chars_in_list(part, "odd|even|(odd)|(even)|单|双|(单)|(双)");
    if (packed->meeting.weeks != 0 || !(chinese || parity || strcasestr(part, "week") != NULL) ||
        strstr(part, "节") != NULL || cell_number_list(part, &weeks) != 0) {
        return false;
    }
    packed->meeting.weeks = weeks;
    return true;
}

static bool read_times(const char *part, packed_meeting_t *packed)
{
    int start = 0;
    int end = 0;
    /* A lone letter after the times begins a room's name. */
    if (is_timed(packed) || ends_with(part, " a") || ends_with(part, " p") ||
        ends_with(part, " h") || cell_time_range(part, &start, &end) != 0) {
        return false;
    }
    packed->meeting.start = start;
    packed->meeting.end = end;
    return true;
}

/* Days may come in several parts before the times, as in `M (Hall 1) W (Hall 2) 9:00-9:50`. */
static bool read_days(const char *part, packed_meeting_t *packed)
{
    unsigned days = 0;
    if ((packed->meeting.days != 0 && (is_timed(packed) || !isupper((unsigned char)part[0]))) ||
        (is_timed(packed) && (packed->is_single || packed->days_lead)) ||
        strpbrk(part, "0123456789|(") != NULL) {
        return false;
    }
    if (cell_day_pair(part, &days) == 0) {
        packed->day_pair = true;
    } else if (cell_days(part, &days) != 0) {
        return false;
    }
    packed->meeting.days |= (int32_t)days;
    return true;
}

/* Whether a part may end between these two bytes: not within a word, number or character. */
static bool is_boundary(unsigned char before, unsigned char after)
{
    return (after & 0xC0) != 0x80 && !(isalpha(before) && isalpha(after)) &&
           !(isdigit(before) && (isdigit(after) || after == ':'));
}

/* Reads the longest part that starts the text, and returns its length, or 0. */
static size_t read_part(const char *text, size_t length, packed_meeting_t *packed)
{
    static const part_reader_t readers[] = {read_dates, read_periods, read_weeks, read_times,
                                            read_days,  read_date,    read_bare};
    char part[LONGEST_PART + 1];
    length = length < LONGEST_PART ? length : LONGEST_PART;
    const char *bar = memmem(text, length, " |", 2);
    length = bar != NULL ? (size_t)(bar - text) : length;
    memcpy(part, text, length);
    for (; length > 0; length--) {
        if (text[length - 1] == ' ' ||
            !is_boundary((unsigned char)text[length - 1], (unsigned char)text[length])) {
            continue;
        }
        part[length] = '\0';
        for (size_t i = 0; i < sizeof(readers) / sizeof(readers[0]); i++) {
            if (readers[i](part, packed)) {
                return length;
            }
        }
    }
    return 0;
}

static void clear(packed_meeting_t *packed, bool takes_bare)
{
    packed->takes_bare = takes_bare;
    packed->days_lead = false;
    packed->meeting = (meeting_t){.start = UNSET, .end = UNSET};
    packed->periods = 0;
    packed->day_pair = packed->is_bare = packed->is_exam = packed->is_single = false;
    packed->dates[0] = packed->room[0] = '\0';
}

/* The length of a remark in brackets between the days and the times, such as a room, or 0. */
static size_t aside_length(const char *text, const char *end, const packed_meeting_t *packed)
{
    const char *close = *text == '(' ? memchr(text, ')', (size_t)(end - text)) : NULL;
    packed_meeting_t inside = *packed;
    if (close == NULL || packed->meeting.days == 0 || is_timed(packed)) {
        return 0;
    }
    size_t length = (size_t)(close - text) + 1;
    bool understood = read_part(text, length, &inside) == length ||
                      (read_part(text + 1, length - 2, &inside) > 0 &&
                       inside.meeting.days == packed->meeting.days);
    return understood ? 0 : length;
}

/* What follows a meeting is mostly its room, and this spares trying each word of that as days. */
static bool may_hold_times(const char *text, const char *end)
{
    for (; text < end; text++) {
        const char *rest = text;
        if (!isascii(*text) || cell_take_any(&rest, "eriod|ERIOD") >= 0) {
            return true;
        }
        if (cell_take_any(&rest, "-|~|to|To|TO|until|bis| a ") >= 0) {
            cell_skip(&rest, " ");
            if (isdigit((unsigned char)*rest) || strncasecmp(rest, "noon", 4) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Whether days and then times come next, as after the comma in `MW 9:00-9:50, F 1-2PM`. */
static bool begins_meeting(const char *text, const char *end, bool takes_bare)
{
    packed_meeting_t next;
    clear(&next, takes_bare);
    while (text < end && !(next.meeting.days != 0 && is_timed(&next))) {
        size_t length = aside_length(text, end, &next);
        length = length > 0 ? length : read_part(text, (size_t)(end - text), &next);
        if (length == 0 || next.dates[0] != '\0') {
            return false;
        }
        text += length + strspn(text + length, " ,|");
    }
    return next.meeting.days != 0 && is_timed(&next);
}

/* Closes the gaps that the other parts left between bars, and drops punctuation at the ends. */
static void trim_room(char *room)
{
    static const char filler[] = " ,|/@-:()[]{}";
    for (char *bar = strchr(room, '|'); bar != NULL; bar = strchr(bar + 1, '|')) {
        const char *next = bar + 1 + strspn(bar + 1, " ");
        if (*next == '|') {
            memmove(bar, next, strlen(next) + 1);
        }
    }
    size_t start = strspn(room, filler);
    size_t end = strlen(room);
    if (start > 0 && room[start - 1] == '(' && strcspn(room + start, ")") + start + 1 < end) {
        start--;
    }
    while (end > start && strchr(filler, room[end - 1]) != NULL &&
           (room[end - 1] != ')' || strchr(room + start, '(') == NULL)) {
        end--;
    }
    memmove(room, room + start, end - start);
    room[end - start] = '\0';
}

/* A second range of times with no days of its own would be lost if it were taken for the room. */
static bool begins_clock_range(const char *text, const char *end)
{
    packed_meeting_t next;
    clear(&next, false);
    size_t length =
        isdigit((unsigned char)*text) ? read_part(text, (size_t)(end - text), &next) : 0;
    return next.meeting.start != UNSET && memchr(text, ':', length) != NULL;
}

/* Adds one meeting from the span to what is known of it, and returns where it stopped, or NULL. */
static const char *read_meeting(const char *text, const char *end, packed_meeting_t *packed)
{
    size_t kept = 0;
    bool more_times = true;
    while (text < end) {
        bool at_word = strchr(" ,|", *text) == NULL;
        bool whole = has_days(packed) && is_timed(packed);
        more_times = more_times && (!whole || !at_word || may_hold_times(text, end));
        if (at_word && whole && more_times && begins_meeting(text, end, packed->takes_bare)) {
            break;
        }
        if (more_times && packed->meeting.start != UNSET && begins_clock_range(text, end)) {
            return NULL;
        }
        size_t length = aside_length(text, end, packed);
        if (length > 0) {
            memcpy(packed->room + kept, text, length);
            kept += length;
        } else if (at_word) {
            length = read_part(text, (size_t)(end - text), packed);
        }
        text += length;
        while (length == 0 && text < end) {
            packed->room[kept++] = *text++;
            length = is_boundary((unsigned char)text[-1], (unsigned char)text[0]);
        }
    }
    packed->room[kept] = '\0';
    trim_room(packed->room);
    return text;
}

/* Steps over `Final exam:` and the like. `FI` and `Mi` are too short to be sure of. */
static const char *take_exam(const char *text, const char *end, packed_meeting_t *packed)
{
    char word[16];
    for (size_t length;
         (length = strcspn(text, " ,:|;\n")) > 3 && length < sizeof(word) && text + length < end;) {
        *(char *)mempcpy(word, text, length) = '\0';
        if (cell_kind(word) != KIND_EXAM) {
            break;
        }
        packed->is_exam = true;
        text += length + strspn(text + length, " ,:|");
    }
    return text < end ? text : end;
}

/* Under a weekday, `5-6双周` is periods and then weeks, though it could all be weeks. */
static const char *take_leading_periods(const char *text, packed_meeting_t *packed)
{
    char part[CELL_SHORT];
    packed_meeting_t trial = *packed;
    size_t length = strspn(text, "0123456789-~, ");
    const char *rest = text + length;
    if (length == 0 || cell_take_any(&rest, ":|.|周|週|week") >= 0 ||
        (read_part(text, strcspn(text, "\n;"), &trial) > 0 && is_timed(&trial))) {
        return text;
    }
    while (length > 0 && (!isdigit((unsigned char)text[length - 1]) || length >= CELL_SHORT)) {
        length--;
    }
    *(char *)mempcpy(part, text, length) = '\0';
    if (packed_meeting_bare(part, packed) != 0 && cell_number_list(part, &packed->periods) != 0) {
        packed->periods = 0;
        return text;
    }
    return text + length;
}

/* Steps over the start of `TBA, 8:00-17:00, Hall`, which says that the days are not known. */
static const char *take_unknown_days(const char *text, const char *end, packed_meeting_t *packed)
{
    char word[CELL_SHORT];
    const char *comma = memchr(text, ',', (size_t)(end - text));
    if (comma == NULL || !isdigit((unsigned char)comma[1 + strspn(comma + 1, " ")])) {
        return text;
    }
    *(char *)mempcpy(word, text, (size_t)(comma - text)) = '\0';
    packed->days_lead = cell_is_absent(word) && strcasecmp(word, "online") != 0;
    return packed->days_lead ? comma + 1 : text;
}

/* `10-12` is tried as a time only if nothing else is, or if that parts two meetings. */
static const char *read_span(const char *text, const char *end, unsigned days,
                             packed_meeting_t *packed)
{
    clear(packed, false);
    packed->meeting.days = (int32_t)days;
    text = take_exam(text, end, packed);
    text = days != 0 ? take_leading_periods(text, packed) : take_unknown_days(text, end, packed);
    packed_meeting_t loose = *packed;
    const char *next = read_meeting(text, end, packed);
    if (next == NULL || !has_days(packed) ||
        (is_timed(packed) && !isdigit((unsigned char)packed->room[0]))) {
        return next;
    }
    loose.takes_bare = true;
    const char *sooner = read_meeting(text, end, &loose);
    if (sooner == NULL || !loose.is_bare || (is_timed(packed) && sooner >= next)) {
        return next;
    }
    *packed = loose;
    return sooner;
}

int packed_meeting_next(const char **text, date_order_t order, packed_meeting_t *packed)
{
    return packed_meeting_on(text, 0, order, packed);
}

int packed_meeting_on(const char **text, unsigned days, date_order_t order,
                      packed_meeting_t *packed)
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
        const char *next = read_span(*text, *text + length, days, packed);
        if (next == NULL) {
            return -1;
        }
        *text = next;
        if (is_timed(packed) && (has_days(packed) || packed->days_lead)) {
            break;
        }
        if (is_timed(packed) || !cell_is_absent(packed->room)) {
            return -1;
        }
        if (packed->meeting.days != 0) {
            packed->room[0] = '\0';
            break;
        }
    }
    meeting_t *meeting = &packed->meeting;
    if (packed->dates[0] != '\0' &&
        cell_date_range(packed->dates, order, &meeting->start_date, &meeting->end_date) != 0) {
        meeting->start_date = meeting->end_date = 0;
    }
    if (packed->is_single && meeting->start_date != 0) {
        int32_t weekday = 1 << calendar_weekday(meeting->start_date);
        if (meeting->days != 0 && meeting->days != weekday) {
            return -1;
        }
        meeting->days = weekday;
    }
    return 1;
}
