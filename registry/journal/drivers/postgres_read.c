/* Reading rows from PostgreSQL: the journal a page at a time, and the caches. */
#include <inttypes.h>

#include "registry/journal/drivers/postgres.h"
#include "registry/model/text.h"

static const char *text_at(const PGresult *result, int row, int column)
{
    return PQgetisnull(result, row, column) ? NULL : PQgetvalue(result, row, column);
}

static void put_filter(mmpool_buf_t *sql, const char *column, const char *value)
{
    if (value) {
        mmpool_buf_printf(sql, " AND %s = ", column);
        sql_put_text(sql, value);
    }
}

/* The query for the first page of what is `left`, in `pool`; or NULL. */
static const char *page_sql(const postgres_store_t *store, const store_query_t *left,
                            mmpool_t *pool)
{
    mmpool_buf_t sql;
    mmpool_reset(pool);
    if (store->prepared && left->before <= 0 && !left->student && !left->section &&
        !left->newest_first && left->limit >= POSTGRES_PAGE_ROWS) {
        return mmpool_printf(pool, "EXECUTE next_page (%" PRId64 ")", left->after);
    }
    mmpool_buf_init(&sql, pool);
    mmpool_buf_printf(
        &sql, "SELECT " ROW_COLUMNS " FROM journal WHERE seq > %" PRId64 " AND seq < %" PRId64,
        left->after, left->before > 0 ? left->before : INT64_MAX);
    put_filter(&sql, "student", left->student);
    put_filter(&sql, "section", left->section);
    mmpool_buf_printf(&sql, " ORDER BY seq %s LIMIT %" PRId64, left->newest_first ? "DESC" : "",
                      left->limit < POSTGRES_PAGE_ROWS ? left->limit : POSTGRES_PAGE_ROWS);
    return mmpool_buf_string(&sql);
}

static int visit_page(const PGresult *rows, row_visitor_t visit, void *context)
{
    int result = 0;
    for (int i = 0; i < PQntuples(rows) && result == 0; i++) {
        journal_row_t row = {
            .seq = postgres_number_at(rows, i, 0),
            .time = postgres_number_at(rows, i, 1),
            .actor = text_at(rows, i, 2),
            .kind = text_at(rows, i, 3),
            .student = text_at(rows, i, 4),
            .section = text_at(rows, i, 5),
            .name = text_at(rows, i, 6),
            .number = postgres_number_at(rows, i, 7),
            .detail = text_at(rows, i, 8),
        };
        result = visit(context, &row);
    }
    return result;
}

/* Rows are committed in order, and only an erasure changes one, so pages need no transaction: the
 * last, short one ends where a commit did. The database reads each while we visit the one before.
 */
static int scan_pages(postgres_store_t *store, store_query_t left, mmpool_t *pool,
                      row_visitor_t visit, void *context)
{
    for (const char *sql = page_sql(store, &left, pool); sql;) {
        PGresult *rows = postgres_query(store, sql, POSTGRES_PATIENCE_MS);
        if (!rows) {
            return -1;
        }
        bool more = PQntuples(rows) == POSTGRES_PAGE_ROWS && left.limit > POSTGRES_PAGE_ROWS;
        if (more) {
            left.limit -= POSTGRES_PAGE_ROWS;
            *(left.newest_first ? &left.before : &left.after) =
                postgres_number_at(rows, POSTGRES_PAGE_ROWS - 1, 0);
            if ((sql = page_sql(store, &left, pool))) {
                postgres_send_ahead(store, sql);
            }
        }
        int result = visit_page(rows, visit, context);
        PQclear(rows);
        if (result != 0 && store->sent_ahead) {
            /* The page that nobody wants would be taken for the next query's answer. */
            postgres_clean_up(store, sql);
        }
        if (result != 0 || !more) {
            return result;
        }
    }
    return store_fail_memory(&store->base);
}

int postgres_scan(store_t *base, const store_query_t *query, row_visitor_t visit, void *context)
{
    if (!text_is_valid(query->student) || !text_is_valid(query->section)) {
        return 0;
    }
    store_query_t left = *query;
    left.limit = query->limit > 0 ? query->limit : INT64_MAX;
    mmpool_t *pool = mmpool_create();
    int result = pool ? scan_pages((postgres_store_t *)base, left, pool, visit, context)
                      : store_fail_memory(base);
    mmpool_destroy(pool);
    return result;
}

int postgres_select(store_t *base, const char *sql, columns_visitor_t visit, void *context)
{
    PGresult *rows = postgres_query((postgres_store_t *)base, sql, POSTGRES_PATIENCE_MS);
    int result = rows ? 0 : -1;
    for (int row = 0; result == 0 && row < PQntuples(rows); row++) {
        const char *columns[SELECT_COLUMNS] = {0};
        for (int i = 0; i < PQnfields(rows) && i < SELECT_COLUMNS; i++) {
            columns[i] = text_at(rows, row, i);
        }
        result = visit(context, columns);
    }
    PQclear(rows);
    return result;
}
