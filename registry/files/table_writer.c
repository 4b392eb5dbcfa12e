#include "registry/files/table_writer.h"

#include <csv.h>

#include "registry/files/chars.h"

#define MARK "\xEF\xBB\xBF"

table_writer_format_t table_writer_format_named(const char *name)
{
    static const char *const names[TABLE_WRITER_FORMAT_COUNT] = {"csv", "plain", "xlsx"};
    table_writer_format_t format = 0;
    while (format < TABLE_WRITER_FORMAT_COUNT && strcmp(names[format], name) != 0) {
        format++;
    }
    return format;
}

void table_writer_init(table_writer_t *writer, mmpool_t *pool, table_writer_format_t format)
{
    *writer = (table_writer_t){.format = format};
    mmpool_buf_init(&writer->out, pool);
    mmpool_buf_init(&writer->part, pool);
    mmpool_buf_puts(&writer->out, format != TABLE_WRITER_XLSX ? MARK : "");
}

static void put_cell(table_writer_t *writer, const char *cell)
{
    mmpool_buf_t *out = &writer->out;
    writer->part.length = 0;
    chars_escape(&writer->part, cell);
    const char *text = mmpool_buf_string(&writer->part);
    if (text == NULL) {
        out->failed = true;
        return;
    }
    for (const char *at = text; *at != '\0' && !writer->beyond_ascii; at++) {
        writer->beyond_ascii = (unsigned char)*at >= 0x80;
    }
    bool guarded = chars_needs_guard(cell);
    /* Semicolons and tabs are quoted too: some Excel settings split on them, into a new formula. */
    if (strpbrk(text, "\",;\t\r\n") == NULL) {
        mmpool_buf_puts(out, guarded ? "'" : "");
        mmpool_buf_puts(out, text);
        return;
    }
    size_t length = strlen(text);
    size_t size = csv_write(NULL, 0, text, length);
    char *room = mmpool_buf_reserve(out, size + 1);
    if (room != NULL) {
        csv_write(room + guarded, size, text, length);
        room[guarded] = '\'';
        room[0] = '"';
        out->length += size + guarded;
    }
}

void table_writer_row(table_writer_t *writer, const char *const *cells, size_t count)
{
    writer->row_count++;
    if (writer->format == TABLE_WRITER_XLSX) {
        table_writer_xlsx_row(writer, cells, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        put_cell(writer, cells[i] != NULL ? cells[i] : "");
        mmpool_buf_putc(&writer->out, i + 1 < count ? ',' : '\n');
    }
}

size_t table_writer_end(table_writer_t *writer, const char *title)
{
    if (writer->format == TABLE_WRITER_XLSX) {
        table_writer_xlsx_end(writer, title);
        return 0;
    }
    return writer->format == TABLE_WRITER_CSV && writer->beyond_ascii ? 0 : strlen(MARK);
}

const char *table_writer_finish(table_writer_t *writer, const char *title, size_t *size)
{
    size_t skipped = table_writer_end(writer, title);
    const char *text = mmpool_buf_string(&writer->out);
    if (text == NULL) {
        return NULL;
    }
    *size = writer->out.length - skipped;
    return text + skipped;
}
