/* The catalog's routes. */
#include <sodium.h>

#include "handlers/core/args.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"

#define MAX_IDS 200

/* A cursor is the course and id of a page's last section, each with its NUL, in base64url. It
 * names a point in the order, so it stays good whatever happens to that section. */
#define CURSOR_BYTES (2 * (TEXT_ID_MAX + 1))
#define CURSOR_ENCODING sodium_base64_VARIANT_URLSAFE_NO_PADDING

void catalog_show(call_t *call)
{
    const section_t *section = call_section(call);
    if (section) {
        section_cache_put(&call->worker->section_cache, call->term, section, &call->request->reply);
        call_send(call, 200);
    }
}

static void render_next(mmpool_buf_t *out, const section_t *last)
{
    char bytes[CURSOR_BYTES];
    char cursor[sodium_base64_ENCODED_LEN(CURSOR_BYTES, CURSOR_ENCODING)];
    if (last) {
        const char *end = stpcpy(stpcpy(bytes, last->spec->course) + 1, last->id) + 1;
        sodium_bin2base64(cursor, sizeof cursor, (unsigned char *)bytes, (size_t)(end - bytes),
                          CURSOR_ENCODING);
    }
    render_text(out, "next", last ? cursor : NULL);
}

static size_t position_after(const term_t *term, const char *course, const char *id)
{
    size_t low = 0;
    size_t high = term->catalog_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const section_t *section = term->catalog[middle];
        if (catalog_compare(section->spec->course, section->id, course, id) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static int read_cursor(call_t *call, size_t *start)
{
    const char *cursor = args_text(call, "cursor");
    if (!cursor) {
        return 0;
    }
    char course[CURSOR_BYTES + 2] = {0};
    size_t length = 0;
    int status = sodium_base642bin((unsigned char *)course, CURSOR_BYTES, cursor, strlen(cursor),
                                   NULL, &length, NULL, CURSOR_ENCODING);
    const char *id = course + strlen(course) + 1;
    if (status < 0 || !text_is_id(course) || !text_is_id(id) ||
        id + strlen(id) + 1 != course + length) {
        return call_invalid(call, "\"cursor\" must be the \"next\" of an earlier reply.");
    }
    *start = position_after(call->term, course, id);
    return 0;
}

static int32_t day_named(const char *name, size_t length)
{
    for (int day = 0; day < 7; day++) {
        if (length == strlen(calendar_day_names[day]) &&
            strncasecmp(name, calendar_day_names[day], length) == 0) {
            return 1 << day;
        }
    }
    return 0;
}

static int read_days(call_t *call, int32_t *days)
{
    const request_field_t *field = NULL;
    while ((field = request_query_next(call->request, "day", field))) {
        for (const char *name = field->value; *name; name += *name == ',') {
            size_t length = strcspn(name, ",");
            int32_t day = day_named(name, length);
            if (!day) {
                return call_invalid(call, "\"day\" must be a list of days, such as mon,wed.");
            }
            *days |= day;
            name += length;
        }
    }
    return 0;
}

static int read_ids(call_t *call, search_query_t *query)
{
    const request_field_t *field = NULL;
    while ((field = request_query_next(call->request, "id", field))) {
        if (query->only_count == MAX_IDS) {
            return call_invalid(call, "\"id\" may be given at most 200 times.");
        }
        if (!query->only) {
            query->only = MMPOOL_ARRAY(call->request->pool, const section_t *, MAX_IDS);
        }
        if (!query->only) {
            reply_out_of_memory(call->request);
            return -1;
        }
        query->only[query->only_count++] = term_section(call->term, field->value);
    }
    return 0;
}

static int read_fits(call_t *call, search_query_t *query)
{
    bool fits = false;
    if (args_flag(call, "fits", &fits) < 0 || (fits && call_authorize(call, ROLE_STUDENT) < 0)) {
        return -1;
    }
    if (fits) {
        reply_header_lines(call->request, NO_STORE);
        query->fits = term_student(call->term, call_student_id(call));
    }
    return 0;
}

static void put_match(void *context, const section_t *section)
{
    call_t *call = context;
    json_put_comma(&call->request->reply);
    section_cache_put(&call->worker->section_cache, call->term, section, &call->request->reply);
}

void catalog_list(call_t *call)
{
    search_query_t query = {
        .subject = args_text(call, "subject"),
        .course = args_text(call, "course"),
    };
    if (args_limit(call, &query.limit) < 0 || args_flag(call, "open", &query.open) < 0 ||
        read_cursor(call, &query.start) < 0 || read_days(call, &query.days) < 0 ||
        read_ids(call, &query) < 0 || read_fits(call, &query) < 0) {
        return;
    }
    search_index_t *index = &call->worker->search;
    if (words_parse(&query.words, args_text(call, "q"), call->request->pool) < 0 ||
        search_prepare(index, call->term) < 0) {
        reply_out_of_memory(call->request);
        return;
    }

    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"sections\":[");
    search_page_t page = search_run(index, call->term, &query, put_match, call);
    mmpool_buf_putc(out, ']');
    render_int(out, "total", (int64_t)page.total);
    render_next(out, page.more ? page.last : NULL);
    render_int(out, "seq", call->term->seq);
    mmpool_buf_putc(out, '}');
    call_send(call, 200);
}

void catalog_subjects(call_t *call)
{
    search_index_t *index = &call->worker->search;
    if (search_prepare(index, call->term) < 0) {
        reply_out_of_memory(call->request);
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"subjects\":[");
    for (size_t i = 0; i < index->subjects.count; i++) {
        const subject_t *subject = index->subjects.items[i];
        if (*subject->name) {
            render_open(out, NULL, '{');
            render_text(out, "subject", subject->name);
            render_int(out, "sections", (int64_t)subject->sections);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_puts(out, "]}");
    call_send(call, 200);
}

void catalog_live(call_t *call)
{
    int64_t since = call->term->seq;
    if (args_number(call, "since", &since) < 0) {
        return;
    }

    /* A browser that reconnects repeats the first address, so this is the later of the two. */
    const char *last_id = request_header(call->request, "Last-Event-ID");
    int64_t resumed = last_id ? args_parse_number(last_id) : -1;
    live_join(&call->worker->live, call->request, call->term, resumed >= 0 ? resumed : since);
}
