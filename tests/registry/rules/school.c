#include "tests/registry/rules/school.h"

#include <string.h>

#define ZONE "America/New_York"

draft_t draft;
agenda_t agenda;
static size_t events_before;

int school_open(void **state)
{
    (void)state;
    static const unsigned char secret[TERM_SECRET_SIZE] = {1};
    term_t *term = term_create(secret);
    draft_init(&draft, term, mmpool_create(), calendar_parse_instant(ZONE, "2027-01-04 08:00"));
    agenda = (agenda_t){0};
    assert_ok(RUN(REGISTRAR, term_found(&draft, "Spring", ZONE, NULL)));
    set_term("{'open':true}");
    for (int i = 1; i <= 9; i++) {
        set_student(mmpool_printf(draft.pool, "s%d", i), "{}");
    }
    return draft_catch_up(&draft, &agenda);
}

int school_close(void **state)
{
    (void)state;
    term_destroy(draft.term);
    mmpool_destroy(draft.pool);
    return 0;
}

static void *read_record(const record_type_t *type, const void *base, const char *format,
                         va_list arguments)
{
    char *text = mmpool_vprintf(draft.pool, format, arguments);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    void *record = base ? record_copy(type, base, draft.pool)
                        : mmpool_alloc_aligned(draft.pool, type->size, _Alignof(int64_t));
    if (!base) {
        record_blank(type, record);
    }
    json_t *object;
    const char *error = "";
    if (json_parse(draft.pool, text, strlen(text), &object, &error) != PARSE_OK ||
        record_read(type, record, object, ZONE, draft.pool, &error) != PARSE_OK) {
        fail_msg("%s: %s", text, error);
    }
    return record;
}

void *school_record(const record_type_t *type, const void *base, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    void *record = read_record(type, base, format, arguments);
    va_end(arguments);
    return record;
}

void school_begin(const char *actor)
{
    assert_int_equal(draft_begin(&draft, actor), VERDICT_DONE);
    events_before = draft.event_count;
}

static mmpool_buf_t new_list(void)
{
    mmpool_buf_t list;
    mmpool_buf_init(&list, draft.pool);
    return list;
}

static void add_word(mmpool_buf_t *list, const char *word)
{
    mmpool_buf_printf(list, "%s%s", list->length ? " " : "", word);
}

const char *school_end(verdict_t verdict)
{
    assert_int_not_equal(verdict, VERDICT_FAILED);
    if (verdict == VERDICT_DONE) {
        assert_null(draft.problems);
        assert_int_equal(draft_promote(&draft), VERDICT_DONE);
        return "ok";
    }
    assert_int_equal(draft.event_count, events_before);
    assert_non_null(draft.problems);
    mmpool_buf_t list = new_list();
    for (const problem_t *problem = draft.problems; problem; problem = problem->next) {
        add_word(&list, problem->code);
        if (problem->section) {
            mmpool_buf_printf(&list, ":%s", problem->section);
        }
    }
    return mmpool_buf_string(&list);
}

void set_section(const char *id, const char *format, ...)
{
    const section_t *section = term_section(draft.term, id);
    const section_spec_t *base =
        section ? section->spec
                : school_record(&section_type, NULL,
                                "{'id':'%s','course':'%s','capacity':10,'credits':3}", id, id);
    va_list arguments;
    va_start(arguments, format);
    const section_spec_t *spec = read_record(&section_type, base, format, arguments);
    va_end(arguments);
    assert_ok(RUN(REGISTRAR, section_put(&draft, spec)));
}

void set_student(const char *id, const char *format, ...)
{
    const student_t *student = term_student(draft.term, id);
    va_list arguments;
    va_start(arguments, format);
    student_spec_t *spec =
        read_record(&student_type, student ? student->spec : NULL, format, arguments);
    va_end(arguments);
    spec->id = id;
    assert_ok(RUN(REGISTRAR, student_put(&draft, spec)));
}

void set_term(const char *json)
{
    const settings_t *settings = school_record(&settings_type, draft.term->settings, "%s", json);
    assert_ok(RUN(REGISTRAR, settings_put(&draft, settings)));
}

const change_t *change_of(const char *text)
{
    pick_t *add = MMPOOL_ARRAY(draft.pool, pick_t, strlen(text));
    pick_t *drop = MMPOOL_ARRAY(draft.pool, pick_t, strlen(text));
    change_t *result = MMPOOL_NEW(draft.pool, change_t);
    *result = (change_t){.add = add, .drop = drop};
    char *rest = mmpool_strdup(draft.pool, text);
    for (char *word = strtok_r(rest, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (word[0] == '-') {
            drop[result->drop_count++] = (pick_t){word + 1, UNSET};
        } else {
            add[result->add_count++] = (pick_t){word, UNSET};
        }
    }
    return result;
}

const char *change(const char *student, const char *text)
{
    return RUN(ACTOR_STUDENT, change_make(&draft, student, change_of(text), NULL));
}

const char *wait_for(const char *student, const char *text)
{
    return RUN(ACTOR_STUDENT, waitlist_join(&draft, student, change_of(text), NULL));
}

void set_clock(const char *local)
{
    draft.now = calendar_parse_instant(ZONE, local);
    assert_int_not_equal(draft.now, 0);
    assert_int_equal(draft_catch_up(&draft, &agenda), VERDICT_DONE);
}

const char *roster_of(const char *section)
{
    mmpool_buf_t list = new_list();
    const enrollment_t *enrollment = TAILQ_FIRST(&term_section(draft.term, section)->roster);
    for (; enrollment; enrollment = TAILQ_NEXT(enrollment, of_section)) {
        add_word(&list, enrollment->student->id);
    }
    return mmpool_buf_string(&list);
}

const char *queue_of(const char *section)
{
    mmpool_buf_t list = new_list();
    const place_t *place = TAILQ_FIRST(&term_section(draft.term, section)->queue);
    for (; place; place = TAILQ_NEXT(place, of_section)) {
        add_word(&list, place->waiter->student->id);
    }
    return mmpool_buf_string(&list);
}

const char *timetable_of(const char *student)
{
    mmpool_buf_t list = new_list();
    const enrollment_t *enrollment = TAILQ_FIRST(&term_student(draft.term, student)->enrollments);
    for (; enrollment; enrollment = TAILQ_NEXT(enrollment, of_student)) {
        add_word(&list, enrollment->section->id);
    }
    return mmpool_buf_string(&list);
}
