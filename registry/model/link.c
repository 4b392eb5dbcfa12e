/* term_link: what follows from the sections taken together. It is built beside the old links and
 * then swapped in, so that running out of memory leaves the term readable. */
#include "registry/model/term.h"

#include <stdlib.h>
#include <string.h>

#include "registry/model/text.h"

#define DIVIDERS ",;|"

typedef struct {
    const term_t *term;
    mmpool_t *pool;
    section_t **catalog;
    int64_t *changed_at;
    size_t count;
    index_t courses;
    index_t labels;       /* a cross-list label, to the first section that has it */
    course_t **course_of; /* by section number */
    size_t *leader;       /* by section number: a union-find forest of cross-lists */
    derivation_t derived;
} links_t;

int catalog_compare(const char *course_a, const char *id_a, const char *course_b, const char *id_b)
{
    int order = strverscmp(course_a, course_b);
    return order ? order : strverscmp(id_a, id_b);
}

static int catalog_order(const void *left, const void *right)
{
    const section_t *a = *(section_t *const *)left;
    const section_t *b = *(section_t *const *)right;
    return catalog_compare(a->spec->course, a->id, b->spec->course, b->id);
}

static int find_course(links_t *links, const section_t *section)
{
    char key[TEXT_ID_MAX + 1];
    text_course_key(section->spec->course, strlen(section->spec->course), key);
    course_t *course = index_find(&links->courses, key);
    if (!course) {
        size_t size = strlen(key) + 1;
        course = mmpool_alloc_aligned(links->pool, sizeof *course + size, _Alignof(course_t));
        if (!course) {
            return -1;
        }
        memset(course, 0, sizeof *course);
        if (index_add(&links->courses, memcpy(course->key, key, size), course) < 0) {
            return -1;
        }
    }
    links->course_of[section->number] = course;
    return 0;
}

static size_t leader_of(links_t *links, size_t number)
{
    while (links->leader[number] != number) {
        links->leader[number] = links->leader[links->leader[number]];
        number = links->leader[number];
    }
    return number;
}

static void unite(links_t *links, const section_t *a, const section_t *b)
{
    if (b) {
        size_t leader = leader_of(links, b->number);
        links->leader[leader_of(links, a->number)] = leader;
    }
}

static int join_label(links_t *links, section_t *section, const char *start, size_t length)
{
    while (length && start[length - 1] == ' ') {
        length--;
    }
    char *label = mmpool_strndup(links->pool, start, length);
    if (!label) {
        return -1;
    }
    const section_t *first = index_find(&links->labels, label);
    unite(links, section, first ? first : term_section(links->term, label));
    return first ? 0 : index_add(&links->labels, label, section);
}

static int join_crosslists(links_t *links, section_t *section)
{
    const char *at = section->spec->crosslist;
    for (at += strspn(at, DIVIDERS " "); *at; at += strspn(at, DIVIDERS " ")) {
        size_t length = strcspn(at, DIVIDERS);
        if (join_label(links, section, at, length) < 0) {
            return -1;
        }
        at += length;
    }
    return 0;
}

static int build(links_t *links)
{
    const index_t *sections = &links->term->sections;
    links->catalog = MMPOOL_ARRAY(links->pool, section_t *, sections->count);
    links->changed_at = MMPOOL_ARRAY(links->pool, int64_t, sections->count);
    links->course_of = MMPOOL_ARRAY(links->pool, course_t *, sections->count);
    links->leader = MMPOOL_ARRAY(links->pool, size_t, sections->count);
    if (!links->catalog || !links->changed_at || !links->course_of || !links->leader) {
        return -1;
    }
    for (size_t i = 0; i < sections->count; i++) {
        links->leader[i] = i;
    }
    for (size_t i = 0; i < sections->count; i++) {
        section_t *section = sections->items[i];
        if (section->cancelled) {
            continue;
        }
        links->catalog[links->count++] = section;
        if (find_course(links, section) < 0 || join_crosslists(links, section) < 0) {
            return -1;
        }
    }
    qsort(links->catalog, links->count, sizeof *links->catalog, catalog_order);
    links->derived = (derivation_t){.term = links->term,
                                    .pool = links->pool,
                                    .catalog = links->catalog,
                                    .count = links->count,
                                    .courses = &links->courses,
                                    .course_of = links->course_of};
    return conditions_derive(&links->derived);
}

static void spread_version(term_t *term, const section_t *section)
{
    const section_t *sharer = section;
    do {
        int64_t *changed_at = &term->changed_at[sharer->position];
        *changed_at = section->version > *changed_at ? section->version : *changed_at;
        sharer = sharer->crosslisted;
    } while (sharer != section);
}

void section_touch(term_t *term, section_t *section, int64_t seq)
{
    section->version = seq;
    if (term->linked_version == term->catalog_version) {
        spread_version(term, section);
    }
}

void term_gather_versions(term_t *term)
{
    for (size_t i = 0; i < term->catalog_count; i++) {
        term->changed_at[i] = 0;
    }
    for (size_t i = 0; i < term->catalog_count; i++) {
        spread_version(term, term->catalog[i]);
    }
}

static void install(term_t *term, links_t *links)
{
    for (size_t i = 0; i < term->sections.count; i++) {
        section_t *section = term->sections.items[i];
        /* Its free seats may change with its ring, so what was rendered from it is stale. */
        section->version = section->crosslisted != section ? term->seq : section->version;
        section->crosslisted = section;
        section->course = links->course_of[i];
        section->next_of_course = NULL;
        const conditions_t *conditions = links->derived.of_section[i];
        section->conditions = conditions ? conditions : &no_conditions;
    }
    for (size_t i = links->count; i-- > 0;) {
        section_t *section = links->catalog[i];
        course_t *course = section->course;
        section->position = i;
        course->has_components |=
            course->sections && !section_same_component(section, course->sections);
        section->next_of_course = course->sections;
        course->sections = section;

        section_t *leader = term->sections.items[leader_of(links, section->number)];
        if (leader != section) {
            section->crosslisted = leader->crosslisted;
            leader->crosslisted = section;
            section->version = term->seq;
            leader->version = term->seq;
        }
    }
    index_clear(&term->courses);
    mmpool_destroy(term->links);
    term->courses = links->courses;
    term->links = links->pool;
    term->catalog = links->catalog;
    term->changed_at = links->changed_at;
    term->catalog_count = links->count;
    term->blocks = links->derived.blocks;
    term->first_add_deadline = links->derived.first_add_deadline;
    term->linked_version = term->catalog_version;
    term_gather_versions(term);
}

int term_link(term_t *term)
{
    if (term->linked_version == term->catalog_version) {
        return 0;
    }
    links_t links = {.term = term, .pool = mmpool_create()};
    int status = links.pool ? build(&links) : -1;
    index_clear(&links.labels);
    if (status == 0) {
        install(term, &links);
    } else {
        index_clear(&links.courses);
        mmpool_destroy(links.pool);
    }
    return status;
}
