#include "cli/listing.h"

#include <locale.h>
#include <unistd.h>

#include "cli/fields.h"
#include "cli/output.h"
#include "registry/model/calendar.h"
#include "registry/model/field.h"

#define COLUMN_GAP 2

/* A longer cell pushes the rest of its own row along, and leaves the other rows alone. */
#define WIDEST_COLUMN 44

static void next_cell(listing_t *listing)
{
    if (listing->count++ > 0) {
        mmpool_buf_putc(&listing->cells, '\0');
    }
}

void listing_start(listing_t *listing, const cli_t *cli, const char *headings, const char *zone)
{
    *listing = (listing_t){.zone = zone};
    mmpool_buf_init(&listing->cells, cli->pool);
    while (headings && *headings) {
        int length = (int)strcspn(headings, " ");
        listing_cell(listing, "%.*s", length, headings);
        headings += length + (headings[length] == ' ');
    }
    listing->columns = headings ? listing->count : 2;
}

void listing_cell(listing_t *listing, const char *format, ...)
{
    next_cell(listing);
    va_list arguments;
    va_start(arguments, format);
    mmpool_buf_vprintf(&listing->cells, format, arguments);
    va_end(arguments);
}

void listing_append(listing_t *listing, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mmpool_buf_vprintf(&listing->cells, format, arguments);
    va_end(arguments);
}

void listing_separate(listing_t *listing)
{
    mmpool_buf_t *cells = &listing->cells;
    if (cells->length > 0 && cells->data[cells->length - 1] != '\0') {
        mmpool_buf_puts(cells, "; ");
    }
}

void listing_text(listing_t *listing, const char *text)
{
    next_cell(listing);
    mmpool_buf_puts(&listing->cells, text ? text : "");
}

void listing_append_instant(listing_t *listing, const char *label, int64_t instant)
{
    char text[CALENDAR_TEXT_SIZE];
    if (instant) {
        listing_append(listing, "%s%s", label, calendar_format_local(listing->zone, instant, text));
    }
}

void listing_instant(listing_t *listing, int64_t instant)
{
    next_cell(listing);
    listing_append_instant(listing, "", instant);
}

void listing_credits(listing_t *listing, int32_t credits)
{
    next_cell(listing);
    if (credits != UNSET) {
        json_put_hundredths(&listing->cells, credits);
    }
}

void listing_groups(listing_t *listing, const group_t *groups, size_t count)
{
    next_cell(listing);
    for (size_t i = 0; i < count; i++) {
        listing_append(listing, "%s%s", i ? ", " : "", groups[i].name);
    }
}

static void list_value(listing_t *listing, const field_t *field, const void *record)
{
    char text[CALENDAR_TEXT_SIZE];
    if (!field_is_set(field, record)) {
        next_cell(listing);
    } else if (field->kind == FIELD_TEXT) {
        listing_text(listing, field_text(field, record));
    } else if (field->kind == FIELD_LIST) {
        field_list_t list = field_list(field, record);
        listing_groups(listing, (const group_t *)list.items, list.count);
    } else if (field->kind == FIELD_INSTANT) {
        listing_instant(listing, field_scalar(field, record));
    } else if (field->kind == FIELD_DATE) {
        listing_text(listing, calendar_format_date((int32_t)field_scalar(field, record), text));
    } else if (field->kind == FIELD_CREDITS) {
        listing_credits(listing, (int32_t)field_scalar(field, record));
    } else {
        listing_cell(listing, "%d", (int)field_scalar(field, record));
    }
}

void listing_fields(listing_t *listing, const record_type_t *type, const void *record)
{
    for (const field_t *field = type->fields; field->name; field++) {
        if (field_is_assignable(field)) {
            listing_text(listing, field->name);
            list_value(listing, field, record);
        }
    }
}

static void print_aligned(const listing_t *listing, const char *cells)
{
    /* wcwidth knows the width of nothing but ASCII in the C locale. */
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    size_t widths[LISTING_MAX_COLUMNS] = {0};
    const char *cell = cells;
    for (size_t i = 0; i < listing->count; i++, cell += strlen(cell) + 1) {
        size_t width = output_text(NULL, cell);
        if (width > widths[i % listing->columns] && width <= WIDEST_COLUMN) {
            widths[i % listing->columns] = width;
        }
    }
    size_t padding = 0;
    cell = cells;
    for (size_t i = 0; i < listing->count; i++, cell += strlen(cell) + 1) {
        size_t column = i % listing->columns;
        if (*cell) {
            printf("%*s", (int)padding, "");
            padding = 0;
        }
        size_t width = output_text(stdout, cell);
        padding += COLUMN_GAP + (width < widths[column] ? widths[column] - width : 0);
        if (column + 1 == listing->columns) {
            (void)putchar('\n');
            padding = 0;
        }
    }
}

int listing_print(listing_t *listing)
{
    const char *cell = mmpool_buf_string(&listing->cells);
    if (!cell) {
        return cli_fail("out of memory");
    }
    if (isatty(STDOUT_FILENO)) {
        print_aligned(listing, cell);
        return CLI_OK;
    }
    for (size_t i = 1; i <= listing->count; i++, cell += strlen(cell) + 1) {
        (void)output_text(stdout, cell);
        (void)putchar(i % listing->columns ? '\t' : '\n');
    }
    return CLI_OK;
}
