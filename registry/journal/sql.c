#include "registry/journal/sql.h"

#include <stdlib.h>
#include <string.h>

void sql_put_escaped(mmpool_buf_t *sql, const char *text, const char *specials)
{
    for (const char *special; (special = strpbrk(text, specials)); text = special + 1) {
        mmpool_buf_append(sql, text, (size_t)(special - text));
        mmpool_buf_putc(sql, *special == '\'' ? '\'' : '\\');
        mmpool_buf_putc(sql, *special);
    }
    mmpool_buf_puts(sql, text);
}

void sql_put_text(mmpool_buf_t *sql, const char *text)
{
    if (!text) {
        mmpool_buf_puts(sql, "NULL");
        return;
    }
    mmpool_buf_putc(sql, '\'');
    sql_put_escaped(sql, text, "'");
    mmpool_buf_putc(sql, '\'');
}

int64_t sql_number(const char *column)
{
    return column ? strtoll(column, NULL, 10) : 0;
}
