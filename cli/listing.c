#include "cli/listing.h"

#include <locale.h>
#include <unistd.h>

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

/* Cells are as in an export, but for times and groups, which are written for people. */
static void list_value(listing_t *listing, const standard_column_t *column, const void *record)
{
    const field_t *field = column->field;
    scratch_t scratch = {.pool = listing->cells.pool};
    if (field->kind == FIELD_INSTANT && !column->rows) {
        listing_instant(listing, field_scalar(field, record));
    } else if (field->element == &group_type && !column->rows) {
        field_list_t list = field_list(field, record);
        listing_groups(listing, (const group_t *)list.items, list.count);
    } else {
        next_cell(listing);
        for (size_t row = 0; row < standard_row_count(column, record); row++) {
            listing_append(listing, "%s%s", row ? ";" : "",
                           standard_cell(&scratch, listing->zone, column, record, row));
        }
    }
    listing->cells.failed |= scratch.exhausted;
}

void listing_field(listing_t *listing, const standard_column_t *column, const void *record)
{
    listing_text(listing, column->name);
    list_value(listing, column, record);
}

void listing_fields(listing_t *listing, const record_type_t *type, const void *record)
{
    standard_columns_t columns;
    standard_columns(type, &columns);
    for (size_t i = 0; i < columns.count; i++) {
        listing_field(listing, &columns.items[i], record);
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
