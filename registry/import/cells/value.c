#include "registry/import/cells/value.h"

#include "registry/files/chars.h"
#include "registry/model/calendar.h"
#include "registry/model/field.h"

static bool read_flag(const char *text, int64_t *value)
{
    char folded[CELL_SHORT];
    *value = cell_fold(text, folded) == 0 && chars_in_list(folded, "y|yes|true|1|1.0|x|是");
    return *value || cell_is_no(text);
}

static bool read_instant(const value_reader_t *reader, const char *text, int64_t *value)
{
    cell_moment_t moment;
    *value = calendar_parse_instant(reader->zone, text);
    if (*value != 0 || cell_moment(text, reader->date_order, &moment) != 0) {
        return *value != 0;
    }
    if (moment.has_offset) {
        *value = ((int64_t)moment.day * 86400 + moment.second - moment.offset) * 1000;
    } else {
        *value = calendar_instant(reader->zone, moment.day, moment.second / 60) +
                 (int64_t)(moment.second % 60) * 1000;
    }
    return true;
}

static bool read_scalar(const value_reader_t *reader, field_kind_t kind, const char *text,
                        int64_t *value)
{
    cell_credits_t credits = {0};
    uint32_t count = 0;
    int32_t number = 0;
    bool good = false;
    switch (kind) {
    case FIELD_FLAG:
        return read_flag(text, value);
    case FIELD_INSTANT:
        return read_instant(reader, text, value);
    case FIELD_WEEKS:
        return cell_number_list(text, (uint64_t *)value) == 0;
    case FIELD_CREDITS:
        good = cell_credits(text, &credits) == 0 && credits.least == credits.most;
        *value = credits.most;
        return good;
    case FIELD_NUMBER:
    case FIELD_DAYS:
        good = (kind == FIELD_DAYS ? cell_days(text, &count) : cell_count(text, &count)) == 0;
        *value = count;
        return good;
    default:
        good = (kind == FIELD_TIME ? cell_time(text, &number)
                                   : cell_date(text, reader->date_order, &number)) == 0;
        *value = number;
        return good;
    }
}

typedef enum {
    END_OF_TEXT,
    END_OF_ITEM,
    END_OF_MEMBER,
    NO_END,
} ending_t;

typedef struct {
    const value_reader_t *reader;
    const char *at;
    ending_t comma, bar; /* what these marks end, in this list */
} list_cursor_t;

static ending_t take_ending(const list_cursor_t *list, const char **at)
{
    if (**at == '\0') {
        return END_OF_TEXT;
    }
    if (cell_take_any(at, ";|\n|；") >= 0) {
        return END_OF_ITEM;
    }
    if (list->bar != NO_END && cell_take(at, "|")) {
        return list->bar;
    }
    return list->comma != NO_END && cell_take_any(at, ",|，|、") >= 0 ? list->comma : NO_END;
}

/* NULL unless the whole of the next value is in quotes, within which a quote is doubled. */
static const char *take_quoted(list_cursor_t *list, ending_t *ending)
{
    const char *end = list->at + 1;
    while (*end != '\0' && (end[0] != '"' || end[1] == '"')) {
        end += *end == '"' ? 2 : 1;
    }
    if (*end == '\0') {
        return NULL;
    }
    const char *next = end + 1 + strspn(end + 1, " ");
    *ending = take_ending(list, &next);
    char *value = *ending != NO_END
                      ? scratch_array(list->reader->scratch, (size_t)(end - list->at), 1)
                      : NULL;
    if (value != NULL) {
        char *to = value;
        for (const char *from = list->at + 1; from < end; from += *from == '"' ? 2 : 1) {
            *to++ = *from;
        }
        list->at = next;
    }
    return value;
}

static const char *take_value(list_cursor_t *list, ending_t *ending)
{
    cell_skip(&list->at, " ");
    const char *quoted = *list->at == '"' ? take_quoted(list, ending) : NULL;
    if (quoted != NULL) {
        return quoted;
    }
    const char *start = list->at;
    const char *end = start;
    while ((*ending = take_ending(list, &list->at)) == NO_END) {
        end = ++list->at;
    }
    return scratch_trim(list->reader->scratch, start, (size_t)(end - start));
}

/* The member that `name=` asks for, or else `next`. NULL or the table's end if there is none. */
static const field_t *take_member(list_cursor_t *list, const record_type_t *type,
                                  const field_t *next)
{
    cell_skip(&list->at, " ");
    size_t length = strspn(list->at, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (list->comma != END_OF_MEMBER || length == 0 || list->at[length] != '=') {
        return next;
    }
    const char *name = scratch_copy(list->reader->scratch, list->at, length);
    list->at += length + 1;
    return record_field(type, name);
}

/* Returns how many of the item's members have a value, or -1. */
static int read_item(list_cursor_t *list, const record_type_t *type, void *item)
{
    int given = 0;
    ending_t ending = END_OF_MEMBER;
    record_blank(type, item);
    for (const field_t *field = type->fields; ending == END_OF_MEMBER; field++) {
        field = take_member(list, type, field);
        const char *value = take_value(list, &ending);
        if (field == NULL || field->name == NULL || field_is_set(field, item) ||
            value_read(list->reader, field, value, item) != 0) {
            return -1;
        }
        given += value[0] != '\0';
    }
    return given;
}

static int read_list(const value_reader_t *reader, const field_t *field, const char *text,
                     void *record)
{
    const record_type_t *type = field->element;
    list_cursor_t list = {reader, text, END_OF_MEMBER, NO_END};
    /* Plain values may be divided by commas or bars, where no semicolon does it. */
    if (type->fields[1].name == NULL) {
        list.comma = list.bar = strchr(text, ';') != NULL ? NO_END : END_OF_ITEM;
    }
    char *items = NULL;
    size_t count = 0;
    while (*list.at != '\0') {
        items = scratch_grow(reader->scratch, items, count, type->size);
        int given = items != NULL ? read_item(&list, type, items + count * type->size) : -1;
        if (given < 0) {
            return -1;
        }
        count += given > 0;
    }
    field_set_list(field, record, items, count);
    return 0;
}

int value_read(const value_reader_t *reader, const field_t *field, const char *text, void *record)
{
    int64_t value = 0;
    if (text[0] == '\0') {
        field_unset(field, record);
    } else if (field->kind == FIELD_TEXT) {
        field_set_text(field, record, text);
    } else if (field->kind == FIELD_LIST) {
        return read_list(reader, field, text, record);
    } else if (read_scalar(reader, field->kind, text, &value) && field_accepts(field, value)) {
        field_set_scalar(field, record, value);
    } else {
        return -1;
    }
    return 0;
}

const char *value_form(scratch_t *scratch, const field_t *field)
{
    static const char *const forms[] = {
        [FIELD_TEXT] = "text",
        [FIELD_FLAG] = "yes or no",
        [FIELD_NUMBER] = "a whole number from 0 to 1000000",
        [FIELD_CREDITS] = "a number of credits",
        [FIELD_TIME] = "a time, such as 09:00",
        [FIELD_DATE] = "a date, such as 2027-01-11",
        [FIELD_DAYS] = "a list of weekdays, such as MWF",
        [FIELD_WEEKS] = "a list of weeks from 1 to 64, such as 1-8,10 or odd",
        [FIELD_INSTANT] = "a date and time, such as 2027-01-11 09:00",
    };
    if (field->kind != FIELD_LIST) {
        return forms[field->kind];
    }
    const char *item = "";
    for (const field_t *member = field->element->fields; member->name; member++) {
        item = item[0] == '\0' ? scratch_format(scratch, "<%s>", member->name)
                               : scratch_format(scratch, "%s, %s=...", item, member->name);
    }
    return scratch_format(scratch, "a list of the form \"%s; ...\"", item);
}
