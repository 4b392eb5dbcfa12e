/* Building the index, and keeping it true to the term. */
#include "registry/search/search.h"

#include "registry/model/text.h"
#include "registry/rules/meetings.h"
#include "registry/search/rows.h"

#define DIGITS "0123456789"
#define SEPARATORS " -_.:"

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
    meeting_times_t times = {.start = INT32_MAX};
    key->length = 0;
    for (size_t i = 0; i < spec->meeting_count; i++) {
        meeting_t meeting = spec->meetings[i];
        meeting.room = NULL;
        record_write_members(&meeting_type, &meeting, false, key);
        mmpool_buf_putc(key, ';');
        if (meeting_is_timed(&meeting)) {
            times.days |= (uint8_t)meeting.days;
            times.start = meeting.start < times.start ? meeting.start : times.start;
            times.end = meeting.end > times.end ? meeting.end : times.end;
        }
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
    *pattern = times;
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
    subject->number = (uint32_t)index->subjects.count + 1;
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

/* What the index was made from, so that an edit can be seen to leave it true. */
typedef struct search_source {
    search_row_t *row; /* NULL if the section is cancelled */
    const char *course, *title, *instructor;
} search_source_t;

static int keep_source(search_index_t *index, const section_t *section, search_row_t *row)
{
    search_source_t *source = &index->sources[section->number];
    source->row = row;
    source->course = mmpool_strdup(index->pool, section->spec->course);
    source->title = mmpool_strdup(index->pool, section->spec->title);
    source->instructor = mmpool_strdup(index->pool, section->spec->instructor);
    return source->course && source->title && source->instructor ? 0 : -1;
}

/* Returns whether the section lies apart from the rest of its course. */
static bool join_course(search_index_t *index, const section_t *section, size_t position)
{
    const section_t *first = section->course->sections;
    size_t leader = first->position;
    uint32_t *size = &index->courses[leader].size;
    bool alike = strcmp(section->spec->title, first->spec->title) == 0 &&
                 strcmp(section->spec->course, first->spec->course) == 0;
    *size = alike && (*size || position == leader) ? *size + 1 : 0;
    index->courses[position].leader = (uint32_t)leader;
    return position != leader && index->courses[position - 1].leader != leader;
}

static int build_rows(search_index_t *index, const term_t *term)
{
    mmpool_buf_t text;
    mmpool_buf_init(&text, index->pool);
    bool scattered = false;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        char name[TEXT_ID_MAX + 1];
        search_subject_of(section->spec->course, name, sizeof name);
        subject_t *subject = find_subject(index, name);
        write_text(&text, section);

        search_row_t *row = &index->rows[i];
        index->texts[i] = text.failed ? NULL : mmpool_strndup(index->pool, text.data, text.length);
        row->pattern = find_pattern(index, section->spec, &text);
        if (!subject || !index->texts[i] || !row->pattern || keep_source(index, section, row) < 0) {
            return -1;
        }
        subject->rows = (range_t){subject->sections ? subject->rows.from : i, i + 1};
        subject->sections++;
        row->subject = subject->number;
        scattered |= join_course(index, section, i);
        sieve_add(&index->sieve, i, index->texts[i]);
    }
    index->strays = scattered ? MMPOOL_ARRAY(index->pool, hit_t, term->catalog_count) : NULL;
    return scattered && !index->strays ? -1 : 0;
}

static int build(search_index_t *index, const term_t *term)
{
    index->pool = mmpool_create();
    if (!index->pool || term->catalog_count > LEXICON_MOST_ROWS) {
        return -1;
    }
    index->rows = MMPOOL_ARRAY(index->pool, search_row_t, term->catalog_count);
    index->courses = MMPOOL_ARRAY(index->pool, search_course_t, term->catalog_count);
    index->texts = MMPOOL_ARRAY(index->pool, const char *, term->catalog_count);
    index->hits = MMPOOL_ARRAY(index->pool, hit_t, term->catalog_count);
    index->ranks = MMPOOL_ARRAY(index->pool, uint64_t, term->catalog_count);
    index->members = MMPOOL_ARRAY(index->pool, const section_t *, term->catalog_count);
    index->sources = MMPOOL_ARRAY(index->pool, search_source_t, term->sections.count);
    index->source_count = term->sections.count;
    index->edited = true;
    if (!index->rows || !index->courses || !index->texts || !index->hits || !index->ranks ||
        !index->members || !index->sources ||
        sieve_init(&index->sieve, term->catalog_count, index->pool) < 0) {
        return -1;
    }
    return build_rows(index, term);
}

int search_prepare(search_index_t *index, const term_t *term)
{
    if (!index->pool && build(index, term) < 0) {
        search_clear(index);
        return -1;
    }
    /* An edit can change whose seats are shared, which is known only once the term is linked. */
    for (size_t i = 0; index->edited && i < term->catalog_count; i++) {
        index->rows[i].open = section_free_seats(term->catalog[i]) > 0;
        index->rows[i].days = index->rows[i].pattern->days;
    }
    index->edited = false;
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
        index->sources[sharer->number].row->open = section_free_seats(sharer) > 0;
        sharer = sharer->crosslisted;
    } while (sharer != section);
}

static search_row_t *row_still_true(const search_index_t *index, const section_t *section)
{
    if (!section || section->number >= index->source_count) {
        return NULL;
    }
    const search_source_t *source = &index->sources[section->number];
    bool same = source->row && strcmp(source->course, section->spec->course) == 0 &&
                strcmp(source->title, section->spec->title) == 0 &&
                strcmp(source->instructor, section->spec->instructor) == 0;
    return same ? source->row : NULL;
}

void search_note_edit(search_index_t *index, const section_t *section)
{
    search_row_t *row = row_still_true(index, section);
    mmpool_t *scratch = row ? mmpool_create() : NULL;
    if (scratch) {
        mmpool_buf_t key;
        mmpool_buf_init(&key, scratch);
        row->pattern = find_pattern(index, section->spec, &key);
        index->edited = true;
        index->knows_dates = false;
    }
    if (!scratch || !row->pattern) {
        search_clear(index);
    }
    mmpool_destroy(scratch);
}

/* Boyer and Moore's vote, which leaves in `dates` the only pair that can have a majority; or else,
 * with `elect` false, that pair's lead over all the others. */
static int64_t vote_on_dates(const term_t *term, int32_t *dates, bool elect)
{
    int64_t lead = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_spec_t *spec = term->catalog[i]->spec;
        for (size_t j = 0; j < spec->meeting_count; j++) {
            const int32_t own[] = {spec->meetings[j].start_date, spec->meetings[j].end_date};
            if (own[0] && own[1]) {
                if (elect && lead == 0) {
                    memcpy(dates, own, sizeof own);
                }
                lead += memcmp(dates, own, sizeof own) == 0 ? 1 : -1;
            }
        }
    }
    return lead;
}

const int32_t *search_usual_dates(search_index_t *index, const term_t *term)
{
    int32_t *dates = index->usual_dates;
    if (!index->knows_dates &&
        (vote_on_dates(term, dates, true) <= 0 || vote_on_dates(term, dates, false) <= 0)) {
        memset(dates, 0, sizeof index->usual_dates);
    }
    index->knows_dates = true;
    return dates;
}
