/* All that a query asks of a section, but for its words. */
#include "registry/model/text.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/search/rows.h"

/* "I may take this" asks about the student and the section alone: not about when, about seats, or
 * about the rest of a timetable that they are free to change. */
#define RULES_OF_CIRCUMSTANCE                                                                      \
    (RULES_TIMING | RULES_SEATS | RULES_COMPANIONS | RULE_HOLD | RULE_DUPLICATE_COURSE |           \
     RULE_LINK | RULE_BLOCK | RULE_TIME_CONFLICT | RULE_CREDIT_LIMIT)

static void *find_by_code(const index_t *index, const char *code)
{
    char key[TEXT_ID_MAX + 1];
    if (!code || strlen(code) > TEXT_ID_MAX) {
        return NULL;
    }
    text_course_key(code, strlen(code), key);
    return index_find(index, key);
}

/* Others may lie among them, since "CS 101" and "CS101" are one course in two places. */
static range_t rows_of_course(const course_t *course)
{
    const section_t *last = course->sections;
    while (last->next_of_course) {
        last = last->next_of_course;
    }
    return (range_t){course->sections->position, last->position + 1};
}

filter_t filter_make(search_index_t *index, const term_t *term, const search_query_t *query)
{
    const subject_t *subject = find_by_code(&index->subjects, query->subject);
    const course_t *course = find_by_code(&term->courses, query->course);
    const size_t otherwise = query->course || query->subject ? 0 : term->catalog_count;
    return (filter_t){
        .term = term,
        .query = query,
        .subject = subject ? subject->number : 0,
        .course = course,
        .rows = course    ? rows_of_course(course)
                : subject ? subject->rows
                          : (range_t){0, otherwise},
        .search = ++index->searches,
        .reads_rows = query->open || query->full || query->subject || query->days ||
                      query->from != UNSET || query->until != UNSET,
        .reads_sections = query->only.items || query->course || query->waitlisted ||
                          query->min_credits != UNSET || query->max_credits != UNSET ||
                          query->beside.count || query->eligible,
    };
}

static bool is_listed(const section_list_t *list, const section_t *section)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i] == section) {
            return true;
        }
    }
    return false;
}

static bool collides(const filter_t *filter, const section_t *section)
{
    const section_list_t *beside = &filter->query->beside;
    for (size_t i = 0; i < beside->count; i++) {
        if (sections_collide(section->spec, beside->items[i]->spec,
                             filter->term->settings->first_day)) {
            return true;
        }
    }
    return false;
}

/* A section that is part of the timetable fits it. */
static bool fits_timetable(const filter_t *filter, meeting_times_t *pattern,
                           const section_t *section)
{
    if (pattern->judged_in != filter->search) {
        pattern->judged_in = filter->search;
        pattern->fits = !collides(filter, section);
    }
    return pattern->fits || is_listed(&filter->query->beside, section);
}

static bool offers_credits(const search_query_t *query, const section_spec_t *spec)
{
    int32_t least = section_lowest_credits(spec);
    if (query->min_credits > least) {
        least = spec->credits_either ? spec->max_credits : query->min_credits;
    }
    return least >= query->min_credits && section_offers_credits(spec, least) &&
           (query->max_credits == UNSET || least <= query->max_credits);
}

static bool may_take(const filter_t *filter, const section_t *section)
{
    plan_t plan;
    change_t change = {.add = &(pick_t){section->id, UNSET}, .add_count = 1};
    plan_resolve(&plan, filter->term, filter->query->student, &change);
    return !section->conditions->orphaned &&
           !plan_broken_rules(&plan, filter->query->now, RULES_OF_CIRCUMSTANCE);
}

/* One pass, with no branch on the row, which the processor could only guess. */
#define KEEP_IF(is_asked, passes)                                                                  \
    if (is_asked) {                                                                                \
        const size_t before = count;                                                               \
        count = 0;                                                                                 \
        for (size_t i = 0; i < before; i++) {                                                      \
            const search_row_t *row = &rows[hits[i].row];                                          \
            hits[count] = hits[i];                                                                 \
            count += (passes);                                                                     \
        }                                                                                          \
    }

static size_t filter_rows(const filter_t *filter, const search_row_t *rows, hit_t *hits,
                          size_t count)
{
    const search_query_t query = *filter->query;
    KEEP_IF(query.subject, row->subject == filter->subject)
    KEEP_IF(query.days, (query.days & row->days) != 0)
    KEEP_IF(query.open, row->open)
    KEEP_IF(query.full, !row->open)
    KEEP_IF(query.from != UNSET, row->pattern->start >= query.from)
    KEEP_IF(query.until != UNSET, row->pattern->end <= query.until)
    return count;
}

/* The cheapest tests come first. */
static bool keeps_section(const filter_t *filter, const search_row_t *row, const section_t *section)
{
    const search_query_t *query = filter->query;
    return (!query->only.items || is_listed(&query->only, section)) &&
           (!query->beside.count || fits_timetable(filter, row->pattern, section)) &&
           (!query->course || section->course == filter->course) &&
           (!query->waitlisted || section->waiting > 0) &&
           ((query->min_credits == UNSET && query->max_credits == UNSET) ||
            offers_credits(query, section->spec)) &&
           (!query->eligible || may_take(filter, section));
}

size_t filter_hits(const filter_t *filter, const search_row_t *rows, hit_t *hits, size_t count)
{
    count = filter->reads_rows ? filter_rows(filter, rows, hits, count) : count;
    if (!filter->reads_sections) {
        return count;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (keeps_section(filter, &rows[hits[i].row], filter->term->catalog[hits[i].row])) {
            hits[kept++] = hits[i];
        }
    }
    return kept;
}
