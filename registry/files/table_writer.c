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
    mmpool_buf_puts(&writer->out, format != TABLE_WRITER_XLSX ? MARK : "");
}

static void put_cell(mmpool_buf_t *out, const char *text)
{
    bool guarded = chars_needs_guard(text);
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
        put_cell(&writer->out, cells[i] != NULL ? cells[i] : "");
        mmpool_buf_putc(&writer->out, i + 1 < count ? ',' : '\n');
    }
}

const char *table_writer_finish(table_writer_t *writer, const char *title, size_t *size)
{
    if (writer->format == TABLE_WRITER_XLSX) {
        return table_writer_xlsx_finish(writer, title, size);
    }
    const char *text = mmpool_buf_string(&writer->out);
    if (text == NULL) {
        return NULL;
    }
    const char *at = text + strlen(MARK);
    while (*at != '\0' && (unsigned char)*at < 0x80) {
        at++;
    }
    size_t skipped = writer->format == TABLE_WRITER_CSV && *at != '\0' ? 0 : strlen(MARK);
    *size = writer->out.length - skipped;
    return text + skipped;
}
