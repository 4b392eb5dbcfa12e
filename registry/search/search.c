#include "registry/search/search.h"

#include "registry/model/text.h"
#include "registry/rules/meetings.h"

#define DIGITS "0123456789"
#define SEPARATORS " -_.:"

/* The times at which a section meets. Thousands of sections share a few hundred patterns, so a
 * search judges each pattern against a timetable only once. */
typedef struct {
    int32_t days;
    uint64_t judged_in; /* the search that `fits` belongs to */
    bool fits;
    char key[];
} meeting_times_t;

typedef struct search_row {
    const char *text;
    const subject_t *subject;
    meeting_times_t *pattern;
    bool open;
} search_row_t;

/* A query with its names looked up. */
typedef struct {
    const term_t *term;
    const search_query_t *query;
    const subject_t *subject;
    const course_t *course;
    uint64_t search;
    sieve_probe_t probe;
    uint64_t candidates; /* what the sieve left of one block of rows... */
    size_t block_end;    /* ...which ends before this one */
} filter_t;

void search_subject_of(const char *course, char *subject, size_t size)
{
    size_t length = strcspn(course, DIGITS);
    if (length == 0) {
        length = strcspn(course, SEPARATORS);
        length = course[length] ? length : 0;
    }
    while (length > 0 && strchr(SEPARATORS, course[length - 1])) {
        length--;
    }
    length = length < size ? length : size - 1;
    memcpy(subject, course, length);
    subject[length] = '\0';
}

static meeting_times_t *find_pattern(search_index_t *index, const section_spec_t *spec,
                                     mmpool_buf_t *key)
{
    int32_t days = 0;
    key->length = 0;
    for (size_t i = 0; i < spec->meeting_count; i++) {
        meeting_t meeting = spec->meetings[i];
        meeting.room = NULL;
        record_write_members(&meeting_type, &meeting, false, key);
        mmpool_buf_putc(key, ';');
        days |= meeting_is_timed(&meeting) ? meeting.days : 0;
    }
    if (!mmpool_buf_string(key)) {
        return NULL;
    }
    meeting_times_t *pattern = index_find(&index->patterns, key->data);
    if (pattern) {
        return pattern;
    }
    pattern = mmpool_alloc_zeroed(index->pool, 1, sizeof *pattern + key->length + 1,
                                  _Alignof(meeting_times_t));
    if (!pattern) {
        return NULL;
    }
    pattern->days = days;
    memcpy(pattern->key, key->data, key->length);
    return index_add(&index->patterns, pattern->key, pattern) == 0 ? pattern : NULL;
}

static subject_t *find_subject(search_index_t *index, const char *name)
{
    char key[TEXT_ID_MAX + 1];
    text_course_key(name, strlen(name), key);
    subject_t *subject = index_find(&index->subjects, key);
    if (subject) {
        return subject;
    }
    subject = MMPOOL_NEW(index->pool, subject_t);
    const char *kept_key = mmpool_strdup(index->pool, key);
    if (!subject || !kept_key) {
        return NULL;
    }
    subject->name = mmpool_strdup(index->pool, name);
    return subject->name && index_add(&index->subjects, kept_key, subject) == 0 ? subject : NULL;
}

/* The course is there as written, as "cs101" and as "cs-101". */
static void write_text(mmpool_buf_t *text, const section_t *section)
{
    const section_spec_t *spec = section->spec;
    const char *key = section->course->key;
    char dashed[TEXT_ID_MAX + 2];
    size_t letters = strcspn(key, DIGITS);
    memcpy(dashed, key, letters);
    dashed[letters] = '-';
    memcpy(dashed + letters + 1, key + letters, strlen(key + letters) + 1);

    text->length = 0;
    words_fold(text, spec->id);
    words_fold(text, spec->course);
    words_fold(text, key);
    words_fold(text, dashed);
    words_fold(text, spec->title);
    words_fold(text, spec->instructor);
}

static int build_rows(search_index_t *index, const term_t *term)
{
    mmpool_buf_t text;
    mmpool_buf_init(&text, index->pool);
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        char name[TEXT_ID_MAX + 1];
        search_subject_of(section->spec->course, name, sizeof name);
        subject_t *subject = find_subject(index, name);
        write_text(&text, section);

        search_row_t *row = &index->rows[i];
        row->text = text.failed ? NULL : mmpool_strndup(index->pool, text.data, text.length);
        row->pattern = find_pattern(index, section->spec, &text);
        if (!subject || !row->text || !row->pattern) {
            return -1;
        }
        subject->sections++;
        row->subject = subject;
        row->open = section_free_seats(section) > 0;
        index->row_of[section->number] = row;
        sieve_add(&index->sieve, i, row->text);
    }
    return 0;
}

int search_prepare(search_index_t *index, const term_t *term)
{
    if (index->pool) {
        return 0;
    }
    index->pool = mmpool_create();
    if (!index->pool) {
        return -1;
    }
    index->rows = MMPOOL_ARRAY(index->pool, search_row_t, term->catalog_count);
    index->row_of = MMPOOL_ARRAY(index->pool, search_row_t *, term->sections.count);
    if (!index->rows || !index->row_of ||
        sieve_init(&index->sieve, term->catalog_count, index->pool) < 0 ||
        build_rows(index, term) < 0) {
        search_clear(index);
        return -1;
    }
    return 0;
}

void search_clear(search_index_t *index)
{
    index_clear(&index->subjects);
    index_clear(&index->patterns);
    mmpool_destroy(index->pool);
    *index = (search_index_t){0};
}

void search_note_seats(search_index_t *index, const section_t *section)
{
    if (!index->pool || !section) {
        return;
    }
    const section_t *sharer = section;
    do {
        index->row_of[sharer->number]->open = section_free_seats(sharer) > 0;
        sharer = sharer->crosslisted;
    } while (sharer != section);
}

static bool collides(const filter_t *filter, const section_t *section)
{
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &filter->query->fits->enrollments, of_student) {
        if (sections_collide(section->spec, enrollment->section->spec,
                             filter->term->settings->first_day)) {
            return true;
        }
    }
    return false;
}

/* A section that the student has is part of the timetable, and so fits it. */
static bool fits_timetable(const filter_t *filter, meeting_times_t *pattern,
                           const section_t *section)
{
    if (pattern->judged_in != filter->search) {
        pattern->judged_in = filter->search;
        pattern->fits = !collides(filter, section);
    }
    return pattern->fits || student_enrollment(filter->query->fits, section);
}

static bool is_listed(const search_query_t *query, const section_t *section)
{
    for (size_t i = 0; i < query->only_count; i++) {
        if (query->only[i] == section) {
            return true;
        }
    }
    return false;
}

/* The tests that read only the row come first. */
static bool matches(const filter_t *filter, const search_row_t *row, const section_t *section)
{
    const search_query_t *query = filter->query;
    return (!query->open || row->open) && (!query->subject || row->subject == filter->subject) &&
           (!query->days || query->days & row->pattern->days) &&
           (!query->only || is_listed(query, section)) &&
           (filter->probe.exact || words_match(&query->words, row->text)) &&
           (!query->fits || fits_timetable(filter, row->pattern, section)) &&
           (!query->course || section->course == filter->course);
}

static void *find_by_code(const index_t *index, const char *code)
{
    char key[TEXT_ID_MAX + 1];
    if (!code || strlen(code) > TEXT_ID_MAX) {
        return NULL;
    }
    text_course_key(code, strlen(code), key);
    return index_find(index, key);
}

static bool keeps_everything(const search_query_t *query)
{
    return !query->words.count && !query->subject && !query->course && !query->days &&
           !query->open && !query->fits && !query->only;
}

/* The first row from `row` on that may hold the words, or else a number past the catalog. */
static size_t next_candidate(filter_t *filter, size_t row)
{
    for (; row < filter->term->catalog_count; row = filter->block_end) {
        if (row >= filter->block_end) {
            filter->candidates = sieve_candidates(&filter->probe, row / SIEVE_BLOCK);
            filter->block_end = (row / SIEVE_BLOCK + 1) * SIEVE_BLOCK;
        }
        uint64_t ahead = filter->candidates >> row % SIEVE_BLOCK;
        if (ahead) {
            return row + (size_t)__builtin_ctzll(ahead);
        }
    }
    return row;
}

search_page_t search_run(search_index_t *index, const term_t *term, const search_query_t *query,
                         search_visitor_t visit, void *context)
{
    filter_t filter = {
        .term = term,
        .query = query,
        .subject = find_by_code(&index->subjects, query->subject),
        .course = find_by_code(&term->courses, query->course),
        .search = ++index->searches,
    };
    sieve_probe(&index->sieve, &query->words, &filter.probe);

    /* Without a filter the total is known, so only the page needs reading. */
    bool all = keeps_everything(query);
    search_page_t page = {0};
    for (size_t i = next_candidate(&filter, all ? query->start : 0);
         i < term->catalog_count && !(all && page.more); i = next_candidate(&filter, i + 1)) {
        const section_t *section = term->catalog[i];
        if (!matches(&filter, &index->rows[i], section)) {
            continue;
        }
        page.total++;
        if (i >= query->start && page.count < query->limit) {
            visit(context, section);
            page.count++;
            page.last = section;
        } else if (i >= query->start) {
            page.more = true;
        }
    }
    page.total = all ? term->catalog_count : page.total;
    return page;
}
