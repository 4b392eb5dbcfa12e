#include "registry/search/query.h"

#include <stdlib.h>
#include <strings.h>

#include "registry/model/calendar.h"
#include "registry/model/text.h"

#define MAX_IDS 200

/* The first failure sticks. */
typedef struct {
    const term_t *term;
    query_source_t source;
    const void *context;
    mmpool_t *pool;
    const char *error;
    bool out_of_memory;
} reader_t;

static void reject(reader_t *reader, const char *name, const char *complaint)
{
    if (!reader->error) {
        reader->error = mmpool_printf(reader->pool, "\"%s\" %s.", name, complaint);
        reader->out_of_memory |= !reader->error;
    }
}

static const char *read_text(const reader_t *reader, const char *name)
{
    const char *text = reader->source(reader->context, name, 0);
    return text_is_empty(text) ? NULL : text;
}

static bool read_flag(reader_t *reader, const char *name)
{
    const char *text = read_text(reader, name);
    bool on = text && (strcmp(text, "1") == 0 || strcmp(text, "true") == 0);
    if (text && !on && strcmp(text, "0") != 0 && strcmp(text, "false") != 0) {
        reject(reader, name, "must be 1, true, 0 or false");
    }
    return on;
}

static int32_t read_time(reader_t *reader, const char *name)
{
    const char *text = read_text(reader, name);
    int32_t minutes = text ? calendar_parse_time(text) : UNSET;
    if (text && minutes < 0) {
        reject(reader, name, "must be a time of day, such as 09:30");
    }
    return minutes;
}

static int32_t read_credits(reader_t *reader, const char *name, int32_t otherwise)
{
    const char *text = read_text(reader, name);
    if (!text) {
        return otherwise;
    }
    char *end;
    double hundredths = strtod(text, &end) * 100;
    if (*end || text[strspn(text, "0123456789.")] || hundredths > CREDITS_MAX) {
        reject(reader, name, "must be a number of credits, such as 3 or 1.5");
        return UNSET;
    }
    return (int32_t)(hundredths + 0.5);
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

static int32_t read_days(reader_t *reader)
{
    int32_t days = 0;
    const char *name;
    for (size_t i = 0; (name = reader->source(reader->context, "day", i)); i++) {
        for (; *name; name += *name == ',') {
            size_t length = strcspn(name, ",");
            int32_t day = day_named(name, length);
            if (!day) {
                reject(reader, "day", "must be a list of days, such as mon,wed");
            }
            days |= day;
            name += length;
        }
    }
    return days;
}

/* A section that has been cancelled since the asker saw it is left out. */
static section_list_t read_sections(reader_t *reader, const char *name)
{
    section_list_t list = {0};
    const char *id;
    for (size_t i = 0; (id = reader->source(reader->context, name, i)); i++) {
        if (i == MAX_IDS) {
            reject(reader, name, "may be given at most 200 times");
            break;
        }
        if (!list.items && !(list.items = MMPOOL_ARRAY(reader->pool, const section_t *, MAX_IDS))) {
            reader->out_of_memory = true;
            break;
        }
        list.items[list.count] = term_section(reader->term, id);
        list.count += list.items[list.count] != NULL;
    }
    return list;
}

static bool read_ranked(reader_t *reader, bool otherwise)
{
    const char *sort = read_text(reader, "sort");
    bool ranked = sort ? strcmp(sort, "relevance") == 0 : otherwise;
    if (sort && !ranked && strcmp(sort, "catalog") != 0) {
        reject(reader, "sort", "must be relevance or catalog");
    }
    return ranked;
}

/* Splits the words further, as the lexicon's were. What has no word in it, such as "%", stays as it
 * is, and so matches nothing. */
static void split_words(reader_t *reader, words_t *words)
{
    words_t split = {0};
    for (size_t i = 0; i < words->count; i++) {
        const char *at = words->words[i];
        for (size_t length; split.count < WORDS_MAX && (length = words_next(&at)); at += length) {
            split.words[split.count] = mmpool_strndup(reader->pool, at, length);
            reader->out_of_memory |= !split.words[split.count++];
        }
    }
    *words = split.count ? split : (words_t){{"%"}, 1};
}

parse_status_t query_read(search_query_t *query, bool by_course, const term_t *term,
                          query_source_t source, const void *context, mmpool_t *pool,
                          const char **error)
{
    reader_t reader = {.term = term, .source = source, .context = context, .pool = pool};
    *query = (search_query_t){.by_course = by_course, .start_score = UINT16_MAX, .limit = SIZE_MAX};
    reader.out_of_memory = words_parse(&query->words, read_text(&reader, "q"), pool) < 0;
    query->ranked = read_ranked(&reader, by_course) && query->words.count;
    if (query->ranked) {
        split_words(&reader, &query->words);
    }
    query->subject = read_text(&reader, "subject");
    query->course = read_text(&reader, "course");
    query->days = read_days(&reader);
    query->from = read_time(&reader, "from");
    query->until = read_time(&reader, "until");
    int32_t credits = read_credits(&reader, "credits", UNSET);
    query->min_credits = read_credits(&reader, "min_credits", credits);
    query->max_credits = read_credits(&reader, "max_credits", credits);
    query->open = read_flag(&reader, "open");
    query->full = read_flag(&reader, "full");
    query->waitlisted = read_flag(&reader, "waitlisted");
    query->only = read_sections(&reader, "id");
    query->beside = read_sections(&reader, "beside");
    query->fits = read_flag(&reader, "fits");
    query->cart = read_flag(&reader, "cart");
    query->eligible = read_flag(&reader, "eligible");
    if (query->cart && !query->fits) {
        reject(&reader, "cart", "goes with \"fits\"");
    }
    *error = reader.error;
    return reader.out_of_memory ? PARSE_NO_MEMORY : reader.error ? PARSE_INVALID : PARSE_OK;
}

bool query_needs_student(const search_query_t *query)
{
    return query->fits || query->eligible;
}

static bool drops(const change_t *change, const section_t *section)
{
    for (size_t i = 0; i < change->drop_count; i++) {
        if (strcmp(change->drop[i].section, section->id) == 0) {
            return true;
        }
    }
    return false;
}

int query_set_student(search_query_t *query, const term_t *term, const student_t *student,
                      mmpool_t *pool)
{
    static const change_t no_change;
    query->student = student;
    query->now = calendar_now();
    if (!query->fits) {
        return 0;
    }
    const change_t *cart = query->cart && student->cart ? student->cart : &no_change;
    size_t room = query->beside.count + cart->add_count;
    const enrollment_t *held;
    TAILQ_FOREACH (held, &student->enrollments, of_student) {
        room++;
    }
    section_list_t list = {MMPOOL_ARRAY(pool, const section_t *, room), 0};
    if (!list.items) {
        return -1;
    }
    for (; list.count < query->beside.count; list.count++) {
        list.items[list.count] = query->beside.items[list.count];
    }
    TAILQ_FOREACH (held, &student->enrollments, of_student) {
        list.items[list.count] = held->section;
        list.count += !drops(cart, held->section);
    }
    for (size_t i = 0; i < cart->add_count; i++) {
        list.items[list.count] = term_section(term, cart->add[i].section);
        list.count += list.items[list.count] != NULL;
    }
    query->beside = list;
    return 0;
}
