#include "registry/journal/sql.h"

#include <stdlib.h>
#include <string.h>

void sql_put_text(mmpool_buf_t *sql, const char *text)
{
    if (!text) {
        mmpool_buf_puts(sql, "NULL");
        return;
    }
    mmpool_buf_putc(sql, '\'');
    for (const char *quote; (quote = strchr(text, '\'')); text = quote + 1) {
        mmpool_buf_append(sql, text, (size_t)(quote - text));
        mmpool_buf_puts(sql, "''");
    }
    mmpool_buf_puts(sql, text);
    mmpool_buf_putc(sql, '\'');
}

int64_t sql_number(const char *column)
{
    return column ? strtoll(column, NULL, 10) : 0;
}
