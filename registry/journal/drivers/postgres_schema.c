/* Creating a term in PostgreSQL. */
#include <stdio.h>
#include <string.h>

#include "registry/journal/drivers/postgres.h"

#define STATE_TABLE_EXISTS "42P07"

/* The table `millennium` has one row, the head: writers lock it, and it holds the last `seq`. */
static const char head[] = "BEGIN;"
                           "CREATE TABLE millennium (\n"
                           "  format integer NOT NULL,\n"
                           "  secret bytea NOT NULL,\n"
                           "  seq bigint NOT NULL,\n"
                           "  single boolean PRIMARY KEY DEFAULT true CHECK (single)\n"
                           ")";

static const char schema[] =
    "CREATE TABLE journal (\n"
    "  seq bigint PRIMARY KEY,\n"
    "  time bigint NOT NULL,\n"
    "  actor text NOT NULL,\n"
    "  kind text NOT NULL,\n"
    "  student text,\n"
    "  section text,\n"
    "  name text,\n"
    "  number bigint NOT NULL,\n"
    "  detail text\n"
    ");\n"
    "CREATE VIEW enrollments AS\n"
    "  SELECT student, section, round(number / 100.0, 2) AS credits,\n"
    "    to_timestamp(time / 1000.0) AS enrolled_at, actor, seq\n"
    "  FROM (SELECT DISTINCT ON (student, section) * FROM journal\n"
    "    WHERE kind IN ('enrolled', 'dropped') ORDER BY student, section, seq DESC) AS latest\n"
    "  WHERE kind = 'enrolled';\n"
    "CREATE VIEW sections AS\n"
    "  SELECT section,\n"
    "    spec ->> 'course' AS course,\n"
    "    spec ->> 'title' AS title,\n"
    "    (spec ->> 'credits')::numeric AS credits,\n"
    "    (spec ->> 'capacity')::integer AS capacity,\n"
    "    coalesce(enrolled, 0) AS enrolled,\n"
    "    spec ->> 'instructor' AS instructor,\n"
    "    spec ->> 'component' AS component,\n"
    "    spec ->> 'crosslist' AS crosslist,\n"
    "    spec -> 'meetings' AS meetings\n"
    "  FROM (SELECT DISTINCT ON (section) section,\n"
    "      CASE WHEN kind = 'section_changed' THEN detail::jsonb END AS spec\n"
    "    FROM journal WHERE kind IN ('section_changed', 'section_cancelled')\n"
    "    ORDER BY section, seq DESC) AS latest\n"
    "  LEFT JOIN (SELECT section, count(*) AS enrolled FROM enrollments GROUP BY section)\n"
    "    AS counts USING (section)\n"
    "  WHERE spec IS NOT NULL;\n";

/* The secret goes as a parameter, which keeps it out of the statements that the database shows. */
static int write_head(postgres_store_t *store)
{
    char format[12];
    snprintf(format, sizeof format, "%d", FORMAT_FIRST);
    const char *const values[] = {format, (const char *)store->base.secret};
    PGresult *result =
        PQexecParams(store->connection, "INSERT INTO millennium VALUES ($1, $2, 0)", 2, NULL,
                     values, (const int[]){0, TERM_SECRET_SIZE}, (const int[]){0, 1}, 0);
    bool done = PQresultStatus(result) == PGRES_COMMAND_OK;
    PQclear(result);
    return done ? 0 : store_fail(&store->base, "%s", PQerrorMessage(store->connection));
}

int postgres_create(store_t *base)
{
    postgres_store_t *store = (postgres_store_t *)base;
    if (postgres_connect(store) < 0) {
        return -1;
    }
    const char *encoding = PQparameterStatus(store->connection, "server_encoding");
    if (encoding && strcmp(encoding, "UTF8") != 0 && strcmp(encoding, "SQL_ASCII") != 0) {
        return store_fail(base, "the database's encoding is %s, and must be UTF8", encoding);
    }
    store->has_secret = true;
    store->locked = true;
    if (postgres_run(store, head) < 0) {
        return strcmp(store->state, STATE_TABLE_EXISTS) == 0 ? store_fail_exists(base) : -1;
    }
    return postgres_run(store, schema) < 0 ? -1 : write_head(store);
}
