/* One search: note the rows that match, and then visit a page of them. */
#include "registry/rules/plan.h"
#include "registry/search/rows.h"

#define PLAIN_SCORE 1
#define CACHE_LINE 64

typedef struct {
    search_index_t *index;
    filter_t filter;
    size_t hits;     /* how many of index->hits are in use */
    size_t found;    /* and of index->ranks, with the row of a match or its leader */
    bool everything; /* there is nothing to test, so only the page is read */
} run_t;

/* A match's place in the results as one number, the lowest first. */
static uint64_t rank_of(uint32_t score, size_t position)
{
    return (uint64_t)(UINT16_MAX - score) << 32 | position;
}

/* The first of the rows that make one match with this one. */
static uint32_t leader_of(const search_note_t *notes, uint32_t row, bool by_course)
{
    return by_course ? notes[row].leader : row;
}

static void note_hits(run_t *run)
{
    const bool by_course = run->filter.query->by_course;
    search_note_t *notes = run->index->notes;
    uint64_t *ranks = run->index->ranks;
    const hit_t *hits = run->index->hits;
    size_t found = 0;
    for (const hit_t *hit = hits, *end = hits + run->hits; hit < end; hit++) {
        uint32_t first = leader_of(notes, hit->row, by_course);
        search_note_t *leader = &notes[first];
        notes[hit->row].score = hit->score;
        if (leader->matched++ == 0) {
            ranks[found++] = first;
        }
        leader->best = hit->score > leader->best ? hit->score : leader->best;
    }
    run->found = found;
}

static void clear_notes(const run_t *run)
{
    search_note_t *notes = run->index->notes;
    for (const hit_t *hit = run->index->hits, *end = hit + run->hits; hit < end; hit++) {
        search_note_t *leader = &notes[leader_of(notes, hit->row, run->filter.query->by_course)];
        notes[hit->row].score = leader->best = 0;
        leader->matched = 0;
    }
}

static void add_hit(run_t *run, size_t position)
{
    run->index->hits[run->hits++] = (hit_t){(uint32_t)position, PLAIN_SCORE};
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

/* One more than the page, to learn whether there is another. */
static void find_page_of_everything(run_t *run)
{
    const search_query_t *query = run->filter.query;
    for (size_t i = query->start; i < run->filter.term->catalog_count && run->hits <= query->limit;
         i++) {
        if (!query->by_course || run->index->notes[i].leader == i) {
            add_hit(run, i);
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

/* Leaves the page's ranks, in order, where the matches were. Returns how many there are. */
static size_t choose_page(const run_t *run, bool *more)
{
    const search_query_t *query = run->filter.query;
    const uint64_t start = query->ranked ? rank_of(query->start_score, query->start)
                                         : rank_of(PLAIN_SCORE, query->start);
    uint64_t *ranks = run->index->ranks;
    size_t count = 0;
    for (size_t i = 0; i < run->found; i++) {
        uint64_t rank = rank_of(run->index->notes[ranks[i]].best, ranks[i]);
        if (rank < start) {
            continue;
        }
        /* Matches come mostly in order, so one that makes the page seldom moves far. */
        if (count < query->limit) {
            insert_rank(ranks, count + 1, rank);
        } else if (rank < ranks[query->limit - 1]) {
            insert_rank(ranks, query->limit, rank);
        }
        count++;
    }
    size_t shown = count < query->limit ? count : query->limit;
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
        uint16_t score = run->everything ? PLAIN_SCORE : run->index->notes[section->position].score;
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

static bool is_whole(const run_t *run, const search_note_t *leader)
{
    return leader->size > 0 && (run->everything || leader->matched == leader->size);
}

/* Adding up a course waits on memory for each section and then for its spec. Asked for a page at a
 * time, they arrive together. */
static void prefetch_page(const run_t *run, size_t count, bool specs)
{
    for (size_t i = 0; i < count; i++) {
        const size_t first = (uint32_t)run->index->ranks[i];
        const search_note_t *leader = &run->index->notes[first];
        for (size_t row = first; !is_whole(run, leader) && row < first + leader->size; row++) {
            const section_t *section = run->filter.term->catalog[row];
            const char *start = specs ? (const char *)section->spec : (const char *)section;
            __builtin_prefetch(start);
            __builtin_prefetch(start + CACHE_LINE);
        }
    }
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
    if (!is_whole(run, note) || !recall || !recall(context, position, note->size)) {
        search_match_t match = add_up_course(run, section);
        match.is_whole = is_whole(run, note);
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
    note_hits(&run);
    size_t all = query->by_course ? term->courses.count : term->catalog_count;
    *page = (search_page_t){.total = run.everything ? all : run.found};
    size_t count = choose_page(&run, &page->more);
    if (query->by_course) {
        prefetch_page(&run, count, false);
        prefetch_page(&run, count, true);
    }
    for (size_t i = 0; i < count; i++) {
        page->last = term->catalog[(uint32_t)index->ranks[i]];
        page->last_score = UINT16_MAX - (uint32_t)(index->ranks[i] >> 32);
        visit_match(&run, (uint32_t)index->ranks[i], visit, recall, context);
    }
    clear_notes(&run);
    return 0;
}
