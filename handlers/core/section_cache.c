#include "handlers/core/section_cache.h"

#include <stdlib.h>

#include "handlers/core/render.h"
#include "registry/model/text.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"
#include "registry/search/search.h"

/* Room for 20,000 sections of 1,000 bytes, and their courses. Pages that hold nothing are never
 * touched. */
#define CACHE_BYTES ((size_t)24 << 20)
#define MAX_COMPONENTS 16

/* Usually enough for the counts that follow a fragment, so that the reply grows only once. */
#define SEATS_BYTES 48

typedef struct fragment {
    int64_t seq; /* at which it was rendered */
    size_t length;
    char json[];
} fragment_t;

static void render_meetings(mmpool_buf_t *out, const char *key, const section_spec_t *spec,
                            bool timed)
{
    render_open(out, key, '[');
    for (size_t i = 0; i < spec->meeting_count; i++) {
        if (meeting_is_timed(&spec->meetings[i]) == timed) {
            render_record(out, NULL, &meeting_type, &spec->meetings[i]);
        }
    }
    mmpool_buf_putc(out, ']');
}

void render_components(mmpool_buf_t *out, const course_t *course)
{
    const section_t *seen[MAX_COMPONENTS];
    size_t count = 0;
    render_open(out, "components", '[');
    for (const section_t *section = course->has_components ? course->sections : NULL;
         section && count < MAX_COMPONENTS; section = section->next_of_course) {
        size_t i = 0;
        while (i < count && !section_same_component(seen[i], section)) {
            i++;
        }
        if (i == count) {
            seen[count++] = section;
            json_put_comma(out);
            json_put_string(out, section->spec->component);
        }
    }
    mmpool_buf_putc(out, ']');
}

/* Where sections are linked, it needs the components of one label, and the fewest are enough. */
static void render_own_components(mmpool_buf_t *out, const section_t *section)
{
    if (!section->course->has_labels) {
        render_components(out, section->course);
        return;
    }
    const member_t *fewest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < section->conditions->label_count; i++) {
        const member_t *parts = section->conditions->labels[i]->parts;
        size_t count = 0;
        for (const member_t *part = parts; part; part = part->next) {
            count++;
        }
        fewest = count < least ? parts : fewest;
        least = count < least ? count : least;
    }
    render_open(out, "components", '[');
    for (const member_t *part = least > 1 ? fewest : NULL; part; part = part->next) {
        json_put_comma(out);
        json_put_string(out, part->section->spec->component);
    }
    mmpool_buf_putc(out, ']');
}

/* The deadlines in force, which most terms have none of. */
static void render_deadlines(mmpool_buf_t *out, const conditions_t *conditions)
{
    const char *keys[] = {"adds_until", "drops_until", "withdrawals_until"};
    int64_t deadlines[] = {conditions->adds_until, conditions->drops_until,
                           conditions->withdrawals_until};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (deadlines[i]) {
            render_instant(out, keys[i], deadlines[i]);
        }
    }
}

/* The object is left open, for the seat counts. */
static void render_fixed_part(mmpool_buf_t *out, const section_t *section)
{
    section_spec_t spec = *section->spec;
    spec.credits = spec.credits == UNSET ? 0 : spec.credits;
    char subject[TEXT_ID_MAX + 1];
    search_subject_of(spec.course, subject, sizeof subject);

    mmpool_buf_putc(out, '{');
    record_write_shown(&section_type, &spec, out);
    render_text(out, "subject", subject);
    render_own_components(out, section);
    render_deadlines(out, section->conditions);
    render_bool(out, "prerequisites_enforced",
                requisite_is_expression(section_prerequisites(&spec)));
    render_bool(out, "corequisites_enforced", requisite_is_expression(section_corequisites(&spec)));
    render_meetings(out, "meetings", &spec, true);
    render_meetings(out, "untimed_meetings", &spec, false);
}

static bool open_cache(section_cache_t *cache, const term_t *term)
{
    if (cache->heap) {
        return true;
    }
    cache->heap = mmpool_heap_create(CACHE_BYTES, MMPOOL_SEGREGATED_FIT);
    cache->slots = calloc(2 * term->catalog_count, sizeof *cache->slots);
    if (!cache->heap || !cache->slots) {
        section_cache_clear(cache);
        return false;
    }
    cache->count = 2 * term->catalog_count;
    return true;
}

/* Evicts in rotation until there is room. */
static void remember(section_cache_t *cache, const term_t *term, size_t slot,
                     const mmpool_buf_t *out, size_t start)
{
    if (out->failed || !open_cache(cache, term)) {
        return;
    }
    mmpool_heap_free(cache->heap, cache->slots[slot]);
    cache->slots[slot] = NULL;
    size_t length = out->length - start;
    size_t size = sizeof(fragment_t) + length;
    fragment_t *fragment = mmpool_heap_alloc(cache->heap, size);
    for (size_t tried = 0; !fragment && tried < cache->count; tried++) {
        fragment_t **victim = &cache->slots[cache->hand];
        cache->hand = (cache->hand + 1) % cache->count;
        if (*victim) {
            mmpool_heap_free(cache->heap, *victim);
            *victim = NULL;
            fragment = mmpool_heap_alloc(cache->heap, size);
        }
    }
    if (fragment) {
        *fragment = (fragment_t){term->seq, length};
        memcpy(fragment->json, out->data + start, length);
        cache->slots[slot] = fragment;
    }
}

static fragment_t *kept_in(const section_cache_t *cache, size_t slot)
{
    return slot < cache->count ? cache->slots[slot] : NULL;
}

bool section_cache_recall_course(section_cache_t *cache, const term_t *term, size_t first,
                                 size_t count, mmpool_buf_t *out)
{
    fragment_t *row = kept_in(cache, 2 * first + 1);
    for (size_t i = first; row && i < first + count; i++) {
        row = term->changed_at[i] > row->seq ? NULL : row;
    }
    if (row) {
        mmpool_buf_append(out, row->json, row->length);
    }
    return row != NULL;
}

void section_cache_keep_course(section_cache_t *cache, const term_t *term, const section_t *first,
                               const mmpool_buf_t *out, size_t start)
{
    remember(cache, term, 2 * first->position + 1, out, start);
}

void section_cache_put(section_cache_t *cache, const term_t *term, const section_t *section,
                       mmpool_buf_t *out)
{
    const fragment_t *fragment = kept_in(cache, 2 * section->position);
    if (fragment) {
        mmpool_buf_reserve(out, fragment->length + SEATS_BYTES);
        mmpool_buf_append(out, fragment->json, fragment->length);
    } else {
        size_t start = out->length;
        render_fixed_part(out, section);
        remember(cache, term, 2 * section->position, out, start);
    }
    render_seats(out, section);
    mmpool_buf_putc(out, '}');
}

void section_cache_clear(section_cache_t *cache)
{
    mmpool_heap_destroy(cache->heap);
    free(cache->slots);
    *cache = (section_cache_t){0};
}
