/* Values as they are written in SQL and read from it, in the way that both databases share.
 * Private to this folder. */
#ifndef REGISTRY_JOURNAL_SQL_H
#define REGISTRY_JOURNAL_SQL_H

#include <mmpool/buf.h>
#include <stdint.h>

/* Appends the text as a string constant, or NULL. A backslash is left as it is, so a PostgreSQL
 * session must have standard_conforming_strings. */
void sql_put_text(mmpool_buf_t *sql, const char *text);

/* Appends text for the inside of a string constant. `specials` must hold the single quote, which is
 * doubled; any other of them gets a backslash. */
void sql_put_escaped(mmpool_buf_t *sql, const char *text, const char *specials);

/* A column as a number; NULL is 0. */
int64_t sql_number(const char *column);

#endif
