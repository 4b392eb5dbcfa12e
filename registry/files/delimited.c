#include "registry/files/delimited.h"

#include <csv.h>
#include <string.h>

#include "registry/files/chars.h"

enum {
    CHUNK = 16 << 10
};

typedef struct {
    grid_t *grid;
    size_t row;
    size_t column;
    bool lenient;
    bool failed;
} csv_reader_t;

static void on_cell(void *text, size_t length, void *context)
{
    csv_reader_t *reader = context;
    if (reader->failed || grid_is_full(reader->grid)) {
        return;
    }
    /* In a file with stray quotes, this is how one that was left open swallows the next rows. */
    if (reader->lenient && reader->grid->row_limit == 0 && length > 0 &&
        memchr(text, '\n', length) != NULL && memchr(text, '"', length) != NULL) {
        source_fail_at(reader->grid->source, reader->row, NULL,
                       "a quote is opened and not properly closed");
        reader->failed = true;
        return;
    }
    length = chars_unescape(text, length);
    reader->failed = grid_put(reader->grid, reader->row, reader->column++, text, length) != 0;
}

static void on_row(int end, void *context)
{
    csv_reader_t *reader = context;
    (void)end;
    if (!reader->failed) {
        reader->failed = grid_end_row(reader->grid, reader->row++) != 0;
        reader->column = 0;
    }
}

static int is_plain_space(unsigned char byte)
{
    return byte == ' ';
}

/* Returns libcsv's status. */
static int parse(csv_reader_t *reader, const char *text, size_t length, char separator)
{
    struct csv_parser parser;
    if (csv_init(&parser, CSV_REPALL_NL | (reader->lenient ? 0 : CSV_STRICT)) != 0) {
        return CSV_ENOMEM;
    }
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_space_func(&parser, is_plain_space);
    csv_set_blk_size(&parser, CHUNK);
    int status = CSV_SUCCESS;
    bool stopped = false;
    for (size_t at = 0; at < length && status == CSV_SUCCESS && !stopped; at += CHUNK) {
        csv_parse(&parser, text + at, length - at < CHUNK ? length - at : CHUNK, on_cell, on_row,
                  reader);
        status = csv_error(&parser);
        if (csv_get_buffer_size(&parser) > 2 * (size_t)GRID_MAX_CELL && !reader->failed) {
            source_fail_at(reader->grid->source, reader->row, NULL,
                           "a cell is longer than the limit of %d KiB; is a quote left open?",
                           GRID_MAX_CELL >> 10);
            reader->failed = true;
        }
        stopped = reader->failed || grid_is_full(reader->grid);
    }
    csv_set_opts(&parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    if (status == CSV_SUCCESS && !stopped && csv_fini(&parser, on_cell, on_row, reader) != 0) {
        status = CSV_EPARSE;
    }
    csv_free(&parser);
    return status;
}

int delimited_read(grid_t *grid, const char *text, size_t length, char separator)
{
    csv_reader_t reader = {.grid = grid, .row = 1};
    int status = parse(&reader, text, length, separator);
    if (status == CSV_EPARSE && !reader.failed) {
        /* Programs that write `3.5" disks` without doubling the quote are common. */
        *grid = (grid_t){.source = grid->source, .row_limit = grid->row_limit};
        reader = (csv_reader_t){.grid = grid, .row = 1, .lenient = true};
        status = parse(&reader, text, length, separator);
    }
    if (reader.failed) {
        return -1;
    }
    if (status == CSV_EPARSE && grid->row_limit == 0) {
        return source_fail_at(grid->source, reader.row, NULL, "a quote is opened and never closed");
    }
    grid->source->scratch->exhausted |= status != CSV_SUCCESS && status != CSV_EPARSE;
    return grid->source->scratch->exhausted ? -1 : 0;
}
