/* The catalog's search and the timetable search, as students have them. */
#include "cli/commands.h"
#include "cli/listing.h"
#include "registry/model/calendar.h"
#include "registry/office/lists.h"
#include "registry/rules/meetings.h"
#include "registry/search/timetable.h"

#define NAME_SIZE 32

static const cli_option_t search_options[] = {
    {"sort", "ORDER", "relevance, which also forgives a typo, or catalog", false},
    {"subject", "SUBJECT", "only this subject", false},
    {"course", "COURSE", "only this course", false},
    {"day", "DAYS", "only those that meet on one of these, such as mon,wed", true},
    {"from", "HH:MM", "only those that never start earlier", false},
    {"until", "HH:MM", "only those that never end later", false},
    {"credits", "N", "only those that can be taken for this many credits", false},
    {"min-credits", "N", "or for at least this many", false},
    {"max-credits", "N", "or for at most this many", false},
    {"open", NULL, "only those with a free seat", false},
    {"full", NULL, "only those with none", false},
    {"waitlisted", NULL, "only those that someone waits for", false},
    {"beside", "SECTION", "only those that do not collide with this section", true},
    {"student", "STUDENT", "whom the next three are about", false},
    {"eligible", NULL, "only those that the student may take", false},
    {"fits", NULL, "only those that fit the student's timetable", false},
    {"cart", NULL, "with --fits: the timetable as the student's cart would leave it", false},
    {0},
};

/* The API's parameters, from the options of the same names. */
static const char *parameter(const void *context, const char *name, size_t index)
{
    const cli_t *cli = context;
    if (strcmp(name, "q") == 0) {
        return cli_words(cli);
    }
    char dashed[NAME_SIZE] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof dashed; i++) {
        dashed[i] = (char)(name[i] == '_' ? '-' : name[i]);
    }
    const cli_option_t *option = command_find_option(cli->command, dashed, strlen(dashed));
    if (!option || option->repeats) {
        return cli_option_at(cli, dashed, index);
    }
    const char *value = cli_option(cli, dashed);
    return value && !option->value ? "1" : value;
}

static const student_t *find_student(const term_t *term, const char *id)
{
    const student_t *student = term_student(term, id);
    if (!student) {
        cli_note("there is no student '%s'", id);
    }
    return student;
}

static int read_query(cli_t *cli, const term_t *term, bool by_course, search_query_t *query)
{
    const char *error;
    parse_status_t status = query_read(query, by_course, term, parameter, cli, cli->pool, &error);
    if (status != PARSE_OK || !cli_words(cli)) {
        return status == PARSE_INVALID ? cli_usage(cli, "%s", error) : cli_fail("out of memory");
    }
    const char *id;
    for (size_t i = 0; (id = cli_option_at(cli, "beside", i)); i++) {
        if (!term_section(term, id)) {
            return cli_fail("there is no section '%s'", id);
        }
    }
    id = cli_option(cli, "student");
    if (query_needs_student(query) != (id != NULL)) {
        return cli_usage(cli, "--student goes with --eligible or --fits");
    }
    const student_t *student = id ? find_student(term, id) : NULL;
    if (student && query_set_student(query, term, student, cli->pool) < 0) {
        return cli_fail("out of memory");
    }
    return id && !student ? CLI_FAILED : CLI_OK;
}

static void list_meetings(listing_t *listing, const section_spec_t *spec)
{
    scratch_t scratch = {.pool = listing->cells.pool};
    listing_text(listing, NULL);
    for (size_t i = 0; i < spec->meeting_count; i++) {
        if (meeting_is_timed(&spec->meetings[i])) {
            listing_separate(listing);
            listing_append(listing, "%s", format_meeting(&scratch, &spec->meetings[i]));
        }
    }
    listing->cells.failed |= scratch.exhausted;
}

static void list_section(void *context, const search_match_t *match)
{
    listing_t *listing = context;
    const section_t *section = match->section;
    scratch_t scratch = {.pool = listing->cells.pool};
    listing_text(listing, section->id);
    listing_text(listing, section->spec->course);
    listing_text(listing, format_credits(&scratch, section->spec));
    listing_cell(listing, "%d", section->spec->capacity);
    listing_cell(listing, "%d", section->enrolled);
    listing_cell(listing, "%d", section->waiting);
    list_meetings(listing, section->spec);
    listing_text(listing, section->spec->title);
    listing->cells.failed |= scratch.exhausted;
}

static void list_course(void *context, const search_match_t *match)
{
    listing_t *listing = context;
    listing_text(listing, match->section->spec->course);
    listing_cell(listing, "%zu", match->sections);
    listing_cell(listing, "%lld", (long long)match->free);
    listing_cell(listing, "%lld", (long long)match->waiting);
    listing_text(listing, match->section->spec->title);
}

static int list(cli_t *cli, bool by_course, const char *headings)
{
    const term_t *term = cli_term(cli);
    search_query_t query;
    int status = term ? read_query(cli, term, by_course, &query) : CLI_FAILED;
    if (status != CLI_OK) {
        return status;
    }
    listing_t listing;
    listing_start(&listing, cli, headings, term->settings->timezone);
    if (office_list_sections(term, &query, by_course ? list_course : list_section, &listing) < 0) {
        return cli_fail("out of memory");
    }
    return listing_print(&listing);
}

static int run_sections(cli_t *cli)
{
    return list(cli, false, "section course credits capacity enrolled waiting meets title");
}

static int run_courses(cli_t *cli)
{
    return list(cli, true, "course sections free waiting title");
}

/* "mon,wed 08:00-10:00", or either half, as a JSON object. */
static void put_blocked(mmpool_buf_t *out, const char *text)
{
    const char *times = text + strcspn(text, "0123456789");
    json_put_comma(out);
    mmpool_buf_puts(out, "{\"days\":[");
    for (text += strspn(text, ", "); text < times; text += strspn(text, ", ")) {
        size_t length = strcspn(text, ", 0123456789");
        json_put_comma(out);
        json_put_string(out, mmpool_strndup(out->pool, text, length));
        text += length;
    }
    mmpool_buf_putc(out, ']');
    if (*times) {
        size_t length = strcspn(times, "-");
        json_put_key(out, "start");
        json_put_string(out, mmpool_strndup(out->pool, times, length));
        json_put_key(out, "end");
        json_put_string(out, times[length] ? times + length + 1 : NULL);
    }
    mmpool_buf_putc(out, '}');
}

/* The body that the API would be sent, so that both read and refuse a wish alike. */
static void put_wish(mmpool_buf_t *out, const cli_t *cli, long limit)
{
    static const char *const lists[] = {"keep", "near", "drop", "prefer", "blocked"};
    mmpool_buf_printf(out, "{\"limit\":%ld,\"courses\":[", limit);
    for (size_t i = 1; i < cli->operand_count; i++) {
        json_put_comma(out);
        json_put_string(out, cli->operands[i]);
    }
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        mmpool_buf_printf(out, "],\"%s\":[", lists[i]);
        const char *value;
        for (size_t j = 0; (value = cli_option_at(cli, lists[i], j)); j++) {
            if (strcmp(lists[i], "blocked") == 0) {
                put_blocked(out, value);
            } else {
                json_put_comma(out);
                json_put_string(out, value);
            }
        }
    }
    mmpool_buf_puts(out, "]}");
}

static int read_wish(cli_t *cli, wish_t *wish)
{
    long limit = TIMETABLE_DEFAULT_LIMIT;
    if (cli_option_number(cli, "limit", 1, TIMETABLE_MAX_LIMIT, &limit) != CLI_OK) {
        return CLI_USAGE;
    }
    mmpool_buf_t text;
    mmpool_buf_init(&text, cli->pool);
    put_wish(&text, cli, limit);
    json_t *body = NULL;
    const char *error = NULL;
    parse_status_t status = text.failed
                                ? PARSE_NO_MEMORY
                                : json_parse(cli->pool, text.data, text.length, &body, &error);
    record_blank(&wish_type, wish);
    if (status == PARSE_OK) {
        status = record_read(&wish_type, wish, body, "UTC", cli->pool, &error);
    }
    if (status == PARSE_NO_MEMORY) {
        return cli_fail("out of memory");
    }
    return status == PARSE_OK ? CLI_OK : cli_usage(cli, "%s", error);
}

static void list_picks(listing_t *listing, const term_t *term, size_t number,
                       const change_t *change)
{
    for (size_t i = 0; i < change->drop_count + change->add_count; i++) {
        bool drop = i < change->drop_count;
        const pick_t *pick = drop ? &change->drop[i] : &change->add[i - change->drop_count];
        const section_spec_t *spec = term_section(term, pick->section)->spec;
        listing_cell(listing, "%zu", number);
        listing_text(listing, drop ? "drop" : "add");
        listing_text(listing, spec->id);
        listing_text(listing, spec->course);
        list_meetings(listing, spec);
    }
    if (change->drop_count + change->add_count == 0) {
        cli_note("timetable %zu is the one that the student has", number);
    }
}

static int run_timetables(cli_t *cli)
{
    wish_t wish;
    int status = read_wish(cli, &wish);
    const term_t *term = status == CLI_OK ? cli_term(cli) : NULL;
    const student_t *student = term ? find_student(term, cli->operands[0]) : NULL;
    if (!student) {
        return status == CLI_OK ? CLI_FAILED : status;
    }
    timetables_t found;
    problem_t *problems = NULL;
    verdict_t verdict = timetable_search(term, student, &wish, calendar_now(), RULES_OF_PLANNING,
                                         cli->pool, &found, &problems);
    for (; problems; problems = problems->next) {
        cli_note("%s", problems->detail);
    }
    if (verdict != VERDICT_DONE) {
        return verdict == VERDICT_FAILED ? cli_fail("out of memory") : CLI_FAILED;
    }
    listing_t listing;
    listing_start(&listing, cli, "timetable change section course meets", term->settings->timezone);
    for (size_t i = 0; i < found.count; i++) {
        list_picks(&listing, term, i + 1, &found.items[i].change);
    }
    if (!found.complete) {
        cli_note("these are the best that were found; there were too many to try them all");
    }
    return listing_print(&listing);
}

const cli_command_t section_list_command = {
    .name = "section list",
    .operands = "[WORD]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "list or search the sections",
    .details = "Each word must occur in the id, course, title or instructor.",
    .options = search_options,
    .run = run_sections,
};

const cli_command_t course_list_command = {
    .name = "course list",
    .operands = "[WORD]...",
    .max_operands = CLI_ANY_NUMBER,
    .summary = "list or search the courses, best match first",
    .details = "The options choose sections, and a course is listed if any of its own is chosen.",
    .options = search_options,
    .run = run_courses,
};

const cli_command_t student_timetables_command = {
    .name = "student plan",
    .operands = "STUDENT [COURSE]...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "find timetables that a student could have",
    .details = "Lists, best first, what to add and drop for each. Changes nothing.",
    .options =
        (const cli_option_t[]){
            {"keep", "SECTION", "have this section in each", true},
            {"near", "SECTION", "have this section if it can be had", true},
            {"drop", "SECTION", "give up this section", true},
            {"blocked", "WHEN", "no classes then: 'fri', '08:00-10:00' or both", true},
            {"prefer", "WHAT", "late_starts or free_days, the weightier first", true},
            {"limit", "N", "how many to list (default: 10)", false},
            {0},
        },
    .run = run_timetables,
};
