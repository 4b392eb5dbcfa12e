/* One search: note the rows that match, and then visit a page of them. */
#include <stdlib.h>

#include "registry/rules/plan.h"
#include "registry/search/rows.h"

#define PLAIN_SCORE 1

typedef struct {
    search_index_t *index;
    filter_t filter;
    size_t found;    /* how many of index->ranks hold the row of a match, or its leader */
    size_t noted;    /* and how many of index->noted hold a row */
    bool everything; /* there is nothing to test, so only the page is read */
    sieve_probe_t probe;
    uint64_t candidates; /* what the sieve left of one block of rows... */
    size_t block_end;    /* ...which ends before this one */
} run_t;

/* A match's place in the results as one number, the lowest first. */
static uint64_t rank_of(uint32_t score, size_t position)
{
    return (uint64_t)(UINT16_MAX - score) << 32 | position;
}

static void note_match(run_t *run, size_t position, uint16_t score)
{
    search_index_t *index = run->index;
    index->noted[run->noted++] = (uint32_t)position;
    index->notes[position].score = score;
    size_t first = run->filter.query->by_course ? index->notes[position].leader : position;
    search_note_t *leader = &index->notes[first];
    if (!leader->course_score) {
        index->ranks[run->found++] = first;
        leader->unmatched = leader->size;
    }
    leader->unmatched--;
    leader->course_score = score > leader->course_score ? score : leader->course_score;
}

static void clear_notes(const run_t *run)
{
    search_note_t *notes = run->index->notes;
    for (size_t i = 0; i < run->noted; i++) {
        search_note_t *note = &notes[run->index->noted[i]];
        note->score = note->course_score = notes[note->leader].course_score = 0;
    }
}

static bool passes(const run_t *run, size_t position)
{
    const filter_t *filter = &run->filter;
    return (!filter->reads_rows || filter_keeps_row(filter, &run->index->rows[position])) &&
           (!filter->reads_sections || filter_keeps_section(filter, &run->index->rows[position],
                                                            filter->term->catalog[position]));
}

static int find_ranked(run_t *run)
{
    search_index_t *index = run->index;
    if (!index->lexicon && !(index->lexicon = lexicon_build(run->filter.term, index->pool))) {
        return -1;
    }
    size_t count = lexicon_search(index->lexicon, &run->filter.query->words);
    for (const hit_t *hit = index->lexicon->hits; count-- > 0; hit++) {
        if (passes(run, hit->row)) {
            note_match(run, hit->row, hit->score);
        }
    }
    return 0;
}

/* The first row from `row` on that may hold the words, or else a number past the catalog. */
static size_t next_candidate(run_t *run, size_t row)
{
    for (; row < run->filter.term->catalog_count; row = run->block_end) {
        if (row >= run->block_end) {
            run->candidates = sieve_candidates(&run->probe, row / SIEVE_BLOCK);
            run->block_end = (row / SIEVE_BLOCK + 1) * SIEVE_BLOCK;
        }
        uint64_t ahead = run->candidates >> row % SIEVE_BLOCK;
        if (ahead) {
            return row + (size_t)__builtin_ctzll(ahead);
        }
    }
    return row;
}

/* The filter comes first unless it has more to read than the row. */
static void try_plain(run_t *run, size_t position)
{
    bool early = !run->filter.reads_sections;
    if ((!early || passes(run, position)) &&
        (run->probe.exact ||
         words_match(&run->filter.query->words, run->index->rows[position].text)) &&
        (early || passes(run, position))) {
        note_match(run, position, PLAIN_SCORE);
    }
}

static void find_plain(run_t *run)
{
    const filter_t *filter = &run->filter;
    sieve_probe(&run->index->sieve, &filter->query->words, &run->probe);
    if (filter->query->course) {
        const section_t *section = filter->course ? filter->course->sections : NULL;
        for (run->probe.exact = false; section; section = section->next_of_course) {
            try_plain(run, search_position(run->index, section));
        }
        return;
    }
    for (size_t i = next_candidate(run, 0); i < filter->term->catalog_count;
         i = next_candidate(run, i + 1)) {
        try_plain(run, i);
    }
}

/* One more than the page, to learn whether there is another. */
static void find_page_of_everything(run_t *run)
{
    const search_query_t *query = run->filter.query;
    for (size_t i = query->start; i < run->filter.term->catalog_count && run->found <= query->limit;
         i++) {
        if (!query->by_course || run->index->notes[i].leader == i) {
            note_match(run, i, PLAIN_SCORE);
        }
    }
}

static int compare_ranks(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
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

/* Leaves the page's ranks, in order, where the matches were. Returns how many there are. */
static size_t choose_page(const run_t *run, bool *more)
{
    const search_query_t *query = run->filter.query;
    const uint64_t start = query->ranked ? rank_of(query->start_score, query->start)
                                         : rank_of(PLAIN_SCORE, query->start);
    uint64_t *ranks = run->index->ranks;
    size_t count = 0;
    for (size_t i = 0; i < run->found; i++) {
        ranks[count] = rank_of(run->index->notes[ranks[i]].course_score, ranks[i]);
        count += ranks[count] >= start;
    }
    size_t shown = count < query->limit ? count : query->limit;
    qsort(ranks, shown, sizeof *ranks, compare_ranks);
    for (size_t i = shown; i < count; i++) {
        if (ranks[i] < ranks[shown - 1]) {
            insert_rank(ranks, shown, ranks[i]);
        }
    }
    *more = count > shown;
    return shown;
}

static void add_section(search_match_t *match, const section_t *section)
{
    const section_spec_t *spec = section->spec;
    int32_t free = section_free_seats(section);
    int32_t lowest = section_lowest_credits(spec);
    int32_t highest = spec->max_credits > lowest ? spec->max_credits : lowest;
    match->titles_differ |= strcmp(spec->title, match->section->spec->title) != 0;
    match->members[match->sections++] = section;
    match->open_sections += free > 0;
    match->free += free > 0 ? free : 0;
    match->waiting += section->waiting;
    match->credits = lowest < match->credits ? lowest : match->credits;
    match->max_credits = highest > match->max_credits ? highest : match->max_credits;
}

static search_match_t add_up_course(const run_t *run, const section_t *section)
{
    search_match_t match = {.members = run->index->members, .credits = INT32_MAX};
    uint16_t best = 0;
    for (; section; section = section->next_of_course) {
        uint16_t score = run->everything
                             ? PLAIN_SCORE
                             : run->index->notes[search_position(run->index, section)].score;
        if (score) {
            match.section = match.section ? match.section : section;
            add_section(&match, section);
        }
        if (score > best) {
            best = score;
            match.section = section;
        }
    }
    return match;
}

static void visit_match(const run_t *run, size_t position, search_visitor_t visit,
                        search_recall_t recall, void *context)
{
    const section_t *section = run->filter.term->catalog[position];
    const search_note_t *note = &run->index->notes[position];
    if (!run->filter.query->by_course) {
        visit(context, &(search_match_t){.section = section});
        return;
    }
    bool is_whole = note->size > 0 && (run->everything || note->unmatched == 0);
    if (!is_whole || !recall || !recall(context, section)) {
        search_match_t match = add_up_course(run, section);
        match.is_whole = is_whole;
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
    run.everything = !query->words.count && !run.filter.reads_rows && !run.filter.reads_sections;
    if (run.everything) {
        find_page_of_everything(&run);
    } else if (!query->ranked) {
        find_plain(&run);
    } else if (find_ranked(&run) < 0) {
        return -1;
    }
    size_t all = query->by_course ? term->courses.count : term->catalog_count;
    *page = (search_page_t){.total = run.everything ? all : run.found};
    size_t count = choose_page(&run, &page->more);
    for (size_t i = 0; i < count; i++) {
        page->last = term->catalog[(uint32_t)index->ranks[i]];
        page->last_score = UINT16_MAX - (uint32_t)(index->ranks[i] >> 32);
        visit_match(&run, (uint32_t)index->ranks[i], visit, recall, context);
    }
    clear_notes(&run);
    return 0;
}
