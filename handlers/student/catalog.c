/* The catalog's routes. */
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "handlers/core/args.h"
#include "handlers/core/compress.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"

/* A cursor is the course and id of a page's last section, each with its NUL, in base64url. It
 * names a point in the order, so it stays good whatever happens to that section. A ranked
 * search puts the score and a dot in front. */
#define CURSOR_BYTES (2 * (TEXT_ID_MAX + 1))
#define CURSOR_ENCODING sodium_base64_VARIANT_URLSAFE_NO_PADDING

#define MOST_EXPANDED 200

void catalog_show(call_t *call)
{
    const section_t *section = call_section(call);
    if (section) {
        section_cache_put(&call->worker->section_cache, call->term, section, &call->request->reply);
        call_send(call, 200);
    }
}

static void render_next(mmpool_buf_t *out, const search_query_t *query, const search_page_t *page)
{
    char bytes[CURSOR_BYTES];
    char cursor[sizeof "65535." + sodium_base64_ENCODED_LEN(CURSOR_BYTES, CURSOR_ENCODING)];
    if (page->more) {
        const char *end = stpcpy(stpcpy(bytes, page->last->spec->course) + 1, page->last->id) + 1;
        size_t at = query->ranked ? (size_t)sprintf(cursor, "%u.", (uint16_t)page->last_score) : 0;
        sodium_bin2base64(cursor + at, sizeof cursor - at, (unsigned char *)bytes,
                          (size_t)(end - bytes), CURSOR_ENCODING);
    }
    render_text(out, "next", page->more ? cursor : NULL);
}

/* The position after this section or, if `id` is NULL, after all of its course. */
static size_t position_after(const term_t *term, const char *course, const char *id)
{
    size_t low = 0;
    size_t high = term->catalog_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const section_t *section = term->catalog[middle];
        if (catalog_compare(section->spec->course, section->id, course, id ? id : section->id) <=
            0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static int read_cursor(call_t *call, search_query_t *query)
{
    const char *cursor = args_text(call, "cursor");
    if (!cursor) {
        return 0;
    }
    if (query->ranked) {
        char *dot;
        unsigned long score = strtoul(cursor, &dot, 10);
        cursor = *dot == '.' && score <= UINT16_MAX ? dot + 1 : "";
        query->start_score = (uint16_t)score;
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
    query->start = position_after(call->term, course, query->by_course ? NULL : id);
    return 0;
}

static const char *parameter(const void *request, const char *name, size_t index)
{
    const request_field_t *field = request_query_next(request, name, NULL);
    for (; field && index > 0; index--) {
        field = request_query_next(request, name, field);
    }
    return field ? field->value : NULL;
}

static int read_query(call_t *call, search_query_t *query, bool by_course)
{
    request_t *request = call->request;
    const char *error;
    parse_status_t status =
        query_read(query, by_course, call->term, parameter, request, request->pool, &error);
    if (status == PARSE_INVALID) {
        return call_invalid(call, error);
    }
    if (status == PARSE_OK && query_needs_student(query)) {
        if (call_authorize(call, ROLE_STUDENT) < 0) {
            return -1;
        }
        reply_header_lines(request, NO_STORE);
        const student_t *student = term_student(call->term, call_student_id(call));
        if (query_set_student(query, call->term, student, request->pool) < 0) {
            status = PARSE_NO_MEMORY;
        }
    }
    if (status != PARSE_OK) {
        reply_out_of_memory(request);
        return -1;
    }
    return args_limit(call, &query->limit) < 0 ? -1 : read_cursor(call, query);
}

typedef struct {
    call_t *call;
    search_page_t page;
    bool expands; /* a course that is the only match comes with its sections */
} listing_t;

static void put_section(void *context, const search_match_t *match)
{
    call_t *call = ((listing_t *)context)->call;
    mmpool_buf_t *out = &call->request->reply;
    json_put_comma(out);
    section_cache_put(&call->worker->section_cache, call->term, match->section, out);
}

static void render_course(mmpool_buf_t *out, const search_match_t *match)
{
    const section_spec_t *spec = match->section->spec;
    char subject[TEXT_ID_MAX + 1];
    search_subject_of(spec->course, subject, sizeof subject);
    mmpool_buf_putc(out, '{');
    render_text(out, "course", spec->course);
    render_text(out, "subject", subject);
    render_text(out, "title", spec->title);
    render_bool(out, "titles_differ", match->titles_differ);
    render_credits(out, "credits", match->credits);
    render_credits(out, "max_credits",
                   match->max_credits > match->credits ? match->max_credits : UNSET);
    render_components(out, match->section->course);
    render_int(out, "sections", (int64_t)match->sections);
    render_int(out, "open_sections", (int64_t)match->open_sections);
    render_int(out, "free", match->free);
    render_int(out, "waiting", match->waiting);
    render_open(out, "seats", '{');
    for (size_t i = 0; i < match->sections; i++) {
        json_put_comma(out);
        json_put_string(out, match->members[i]->id);
        mmpool_buf_putc(out, ':');
        json_put_int(out, section_free_seats(match->members[i]));
    }
    mmpool_buf_puts(out, "}}");
}

static bool is_expanded(const listing_t *listing)
{
    return listing->expands && listing->page.total == 1;
}

static void put_course(void *context, const search_match_t *match)
{
    listing_t *listing = context;
    call_t *call = listing->call;
    mmpool_buf_t *out = &call->request->reply;
    json_put_comma(out);
    size_t start = out->length;
    render_course(out, match);
    if (match->is_whole) {
        section_cache_keep_course(&call->worker->section_cache, call->term,
                                  match->section->course->sections, out, start);
    }
    if (is_expanded(listing) && match->sections <= MOST_EXPANDED) {
        mmpool_buf_puts(out, "],\"sections\":[");
        for (size_t i = 0; i < match->sections; i++) {
            put_section(listing, &(search_match_t){.section = match->members[i]});
        }
    }
}

static bool recall_course(void *context, size_t first, size_t count)
{
    const listing_t *listing = context;
    call_t *call = listing->call;
    mmpool_buf_t *out = &call->request->reply;
    size_t start = out->length;
    json_put_comma(out);
    if (!is_expanded(listing) &&
        section_cache_recall_course(&call->worker->section_cache, call->term, first, count, out)) {
        return true;
    }
    out->length = start;
    return false;
}

static void list(call_t *call, bool by_course)
{
    search_query_t query;
    listing_t listing = {.call = call};
    if (read_query(call, &query, by_course) < 0 ||
        (by_course && args_flag(call, "expand", &listing.expands) < 0)) {
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, by_course ? "{\"courses\":[" : "{\"sections\":[");
    if (search_run(&call->worker->search, call->term, &query, by_course ? put_course : put_section,
                   recall_course, &listing, &listing.page) < 0) {
        reply_out_of_memory(call->request);
        return;
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "total", (int64_t)listing.page.total);
    render_next(out, &query, &listing.page);
    render_int(out, "seq", call->term->seq);
    mmpool_buf_putc(out, '}');
    /* Every visit begins with the first page of all courses. */
    if (by_course && query.start == 0 && listing.page.total == call->term->courses.count) {
        compress_send_popular(call);
    } else {
        compress_send(call);
    }
}

void catalog_list(call_t *call)
{
    list(call, false);
}

void catalog_courses(call_t *call)
{
    list(call, true);
}

void catalog_render_subjects(call_t *call)
{
    search_index_t *index = &call->worker->search;
    mmpool_buf_t *out = &call->request->reply;
    out->failed |= search_prepare(index, call->term) < 0;
    render_open(out, "subjects", '[');
    for (size_t i = 0; i < index->subjects.count; i++) {
        const subject_t *subject = index->subjects.items[i];
        if (*subject->name) {
            render_open(out, NULL, '{');
            render_text(out, "subject", subject->name);
            render_int(out, "sections", (int64_t)subject->sections);
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

void catalog_subjects(call_t *call)
{
    mmpool_buf_putc(&call->request->reply, '{');
    catalog_render_subjects(call);
    mmpool_buf_putc(&call->request->reply, '}');
    compress_send(call);
}

void catalog_live(call_t *call)
{
    int64_t since = call->term->seq;
    bool brief = false;
    if (args_number(call, "since", &since) < 0 || args_flag(call, "brief", &brief) < 0) {
        return;
    }

    /* A browser that reconnects repeats the first address, so this is the later of the two. */
    const char *last_id = request_header(call->request, "Last-Event-ID");
    int64_t resumed = last_id ? args_parse_number(last_id) : -1;
    live_join(&call->worker->live, call->request, call->term, resumed >= 0 ? resumed : since,
              brief ? LIVE_BRIEF : LIVE_FULL);
}
