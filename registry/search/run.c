/* One search: list the rows that match, and then visit a page of them. */
#include <stdlib.h>

#include "registry/rules/plan.h"
#include "registry/search/rows.h"

#define PLAIN_SCORE 1

typedef struct {
    search_index_t *index;
    filter_t filter;
    size_t hits; /* how many of index->hits are in use */
} run_t;

/* The hits of one section, or with `by_course` those of one course. */
typedef struct {
    const hit_t *first, *end;
    uint32_t leader; /* the row that stands for them */
    uint16_t best;
} hit_group_t;

/* A match's place in the results as one number, the lowest first. The bits below `position` are
 * left for a count. */
static uint64_t rank_of(uint32_t score, size_t position)
{
    return ((uint64_t)(UINT16_MAX - score) << LEXICON_ROW_BITS | position) << LEXICON_ROW_BITS;
}

static uint32_t leader_of(const run_t *run, const hit_t *hit)
{
    return run->filter.query->by_course ? run->index->courses[hit->row].leader : hit->row;
}

static inline hit_group_t group_at(const run_t *run, const hit_t *first)
{
    hit_group_t group = {first, first + 1, leader_of(run, first), first->score};
    if (run->filter.query->by_course) {
        const search_course_t *courses = run->index->courses;
        const hit_t *end = run->index->hits + run->hits;
        for (; group.end < end && courses[group.end->row].leader == group.leader; group.end++) {
            group.best = group.end->score > group.best ? group.end->score : group.best;
        }
    }
    return group;
}

/* Groups lie among the hits in their leaders' order, so this sorts as their ranks do. */
static uint64_t pack_group(const run_t *run, const hit_group_t *group)
{
    return rank_of(group->best, (size_t)(group->first - run->index->hits)) |
           (size_t)(group->end - group->first);
}

static inline hit_group_t group_on_page(const run_t *run, size_t place)
{
    const uint64_t packed = run->index->ranks[place];
    const hit_t *first = run->index->hits + (packed >> LEXICON_ROW_BITS & LEXICON_MOST_ROWS);
    return (hit_group_t){first, first + (packed & LEXICON_MOST_ROWS), leader_of(run, first),
                         (uint16_t)(UINT16_MAX - (packed >> 2 * LEXICON_ROW_BITS))};
}

static int compare_by_course(const void *left, const void *right, void *context)
{
    const search_course_t *courses = context;
    const uint32_t rows[] = {((const hit_t *)left)->row, ((const hit_t *)right)->row};
    const uint32_t leaders[] = {courses[rows[0]].leader, courses[rows[1]].leader};
    const uint32_t *keys = leaders[0] != leaders[1] ? leaders : rows;
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

/* Puts each course's hits together. Only the few that lie apart are sorted, and merged back. */
static void gather_strays(const run_t *run)
{
    search_course_t *courses = run->index->courses;
    hit_t *hits = run->index->hits, *strays = run->index->strays;
    size_t kept = 0, strayed = 0;
    for (size_t i = 0; i < run->hits; i++) {
        if (kept > 0 && courses[hits[i].row].leader < courses[hits[kept - 1].row].leader) {
            strays[strayed++] = hits[i];
        } else {
            hits[kept++] = hits[i];
        }
    }
    qsort_r(strays, strayed, sizeof *strays, compare_by_course, courses);
    for (size_t at = run->hits; strayed > 0;) {
        bool kept_is_later =
            kept > 0 && compare_by_course(&hits[kept - 1], &strays[strayed - 1], courses) > 0;
        hits[--at] = kept_is_later ? hits[--kept] : strays[--strayed];
    }
}

static void add_hit(run_t *run, size_t position)
{
    run->index->hits[run->hits++] = (hit_t){.row = (uint32_t)position, .score = PLAIN_SCORE};
}

static void apply_filter(run_t *run)
{
    run->hits = filter_hits(&run->filter, run->index->rows, run->index->hits, run->hits);
}

static int find_ranked(run_t *run)
{
    search_index_t *index = run->index;
    if (!index->lexicon && !(index->lexicon = lexicon_build(run->filter.term, index->pool))) {
        return -1;
    }
    run->hits =
        lexicon_search(index->lexicon, &run->filter.query->words, run->filter.rows, index->hits);
    apply_filter(run);
    return 0;
}

/* Adds the rows that may hold the words. Returns whether they all do. */
static bool find_candidates(run_t *run)
{
    const range_t rows = run->filter.rows;
    sieve_probe_t probe;
    sieve_probe(&run->index->sieve, &run->filter.query->words, &probe);
    for (size_t block = rows.from / SIEVE_BLOCK; block * SIEVE_BLOCK < rows.to; block++) {
        for (uint64_t left = sieve_candidates(&probe, block); left; left &= left - 1) {
            size_t row = block * SIEVE_BLOCK + (size_t)__builtin_ctzll(left);
            if (row >= rows.from && row < rows.to) {
                add_hit(run, row);
            }
        }
    }
    return probe.exact;
}

static void match_words(run_t *run)
{
    hit_t *hits = run->index->hits;
    size_t kept = 0;
    for (size_t i = 0; i < run->hits; i++) {
        if (words_match(&run->filter.query->words, run->index->texts[hits[i].row])) {
            hits[kept++] = hits[i];
        }
    }
    run->hits = kept;
}

/* The filter comes first unless it has more to read than the row. */
static void find_plain(run_t *run)
{
    bool exact = find_candidates(run);
    if (!run->filter.reads_sections) {
        apply_filter(run);
    }
    if (!exact) {
        match_words(run);
    }
    if (run->filter.reads_sections) {
        apply_filter(run);
    }
}

/* A course that is all alike is listed without a look at its sections. */
static void add_course(run_t *run, size_t leader)
{
    const size_t size = run->index->courses[leader].size;
    for (size_t row = leader; row < leader + size; row++) {
        add_hit(run, row);
    }
    for (const section_t *section = size ? NULL : run->filter.term->catalog[leader]; section;
         section = section->next_of_course) {
        add_hit(run, section->position);
    }
}

/* One more than the page, to learn whether there is another. */
static void find_page_of_everything(run_t *run)
{
    const search_query_t *query = run->filter.query;
    size_t found = 0;
    for (size_t i = query->start; i < run->filter.term->catalog_count && found <= query->limit;
         i++) {
        if (!query->by_course) {
            add_hit(run, i);
            found++;
        } else if (run->index->courses[i].leader == i) {
            add_course(run, i);
            found++;
        }
    }
}

/* Puts a rank into a sorted list, in place of its last. */
static void insert_rank(uint64_t *ranks, size_t count, uint64_t rank)
{
    size_t at = count - 1;
    for (; at > 0 && ranks[at - 1] > rank; at--) {
        ranks[at] = ranks[at - 1];
    }
    ranks[at] = rank;
}

/* Leaves the page's groups in index->ranks, packed and in order. Returns how many there are. */
static size_t choose_page(const run_t *run, search_page_t *page)
{
    const search_query_t *query = run->filter.query;
    const uint64_t start = rank_of(query->ranked ? query->start_score : PLAIN_SCORE, query->start);
    const size_t limit = query->limit;
    const hit_t *hits = run->index->hits;
    uint64_t *ranks = run->index->ranks;
    size_t total = 0;
    size_t count = 0;
    for (const hit_t *hit = hits, *end = hits + run->hits; hit < end; total++) {
        const hit_group_t group = group_at(run, hit);
        const uint64_t rank = pack_group(run, &group);
        hit = group.end;
        if (rank_of(group.best, group.leader) < start) {
            continue;
        }
        /* Matches come mostly in order, so one that makes the page seldom moves far. */
        if (count < limit) {
            insert_rank(ranks, count + 1, rank);
        } else if (rank < ranks[limit - 1]) {
            insert_rank(ranks, limit, rank);
        }
        count++;
    }
    *page = (search_page_t){.total = total, .more = count > limit};
    return count < limit ? count : limit;
}

static void add_section(search_match_t *match, const section_t *section)
{
    const section_spec_t *spec = section->spec;
    int32_t free = section_free_seats(section);
    int32_t lowest = section_lowest_credits(spec);
    int32_t highest = spec->max_credits > lowest ? spec->max_credits : lowest;
    match->members[match->sections++] = section;
    match->open_sections += free > 0;
    match->free += free > 0 ? free : 0;
    match->waiting += section->waiting;
    match->credits = lowest < match->credits ? lowest : match->credits;
    match->max_credits = highest > match->max_credits ? highest : match->max_credits;
}

static bool is_whole(const run_t *run, const hit_group_t *group)
{
    return (size_t)(group->end - group->first) == run->index->courses[group->leader].size;
}

static search_match_t add_up_course(const run_t *run, const hit_group_t *group)
{
    const bool is_alike = run->index->courses[group->leader].size > 0;
    search_match_t match = {
        .members = run->index->members, .credits = INT32_MAX, .is_whole = is_whole(run, group)};
    for (const hit_t *hit = group->first; hit < group->end; hit++) {
        const section_t *section = run->filter.term->catalog[hit->row];
        add_section(&match, section);
        match.titles_differ |=
            !is_alike && strcmp(section->spec->title, match.members[0]->spec->title) != 0;
        match.section = !match.section && hit->score == group->best ? section : match.section;
    }
    return match;
}

/* Adding up a course waits on memory for each section, and then for its spec and the texts that
 * follow that. Asked for a page at a time, they arrive together. GCC would drop a call that does
 * nothing but prefetch. */
__attribute__((always_inline)) static inline void prefetch_page(const run_t *run, size_t count,
                                                                bool specs)
{
    for (size_t i = 0; i < count; i++) {
        const hit_group_t group = group_on_page(run, i);
        for (const hit_t *hit = group.first; hit < group.end && !is_whole(run, &group); hit++) {
            const section_t *section = run->filter.term->catalog[hit->row];
            if (specs) {
                __builtin_prefetch(section->spec);
                __builtin_prefetch(&section->spec->capacity);
                __builtin_prefetch(section->spec + 1);
                __builtin_prefetch(section->course);
            } else {
                __builtin_prefetch(section);
                __builtin_prefetch(&section->enrolled);
                __builtin_prefetch(section->id);
            }
        }
    }
}

static void visit_group(const run_t *run, const hit_group_t *group, search_visitor_t visit,
                        search_recall_t recall, void *context)
{
    const size_t count = (size_t)(group->end - group->first);
    if (!run->filter.query->by_course) {
        visit(context, &(search_match_t){.section = run->filter.term->catalog[group->leader]});
    } else if (!is_whole(run, group) || !recall || !recall(context, group->leader, count)) {
        const search_match_t match = add_up_course(run, group);
        visit(context, &match);
    }
}

int search_run(search_index_t *index, const term_t *term, const search_query_t *query,
               search_visitor_t visit, search_recall_t recall, void *context, search_page_t *page)
{
    if (search_prepare(index, term) < 0) {
        return -1;
    }
    run_t run = {.index = index, .filter = filter_make(index, term, query)};
    const bool everything =
        !query->words.count && !run.filter.reads_rows && !run.filter.reads_sections;
    if (everything) {
        find_page_of_everything(&run);
    } else if (!query->ranked) {
        find_plain(&run);
    } else if (find_ranked(&run) < 0) {
        return -1;
    }
    if (query->by_course && index->strays) {
        gather_strays(&run);
    }
    const size_t count = choose_page(&run, page);
    if (everything) {
        page->total = query->by_course ? term->courses.count : term->catalog_count;
    }
    if (query->by_course) {
        prefetch_page(&run, count, false);
        prefetch_page(&run, count, true);
    }
    for (size_t i = 0; i < count; i++) {
        const hit_group_t group = group_on_page(&run, i);
        page->last = term->catalog[group.leader];
        page->last_score = group.best;
        visit_group(&run, &group, visit, recall, context);
    }
    return 0;
}
