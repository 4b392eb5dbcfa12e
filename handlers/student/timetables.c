/* Timetables for a student to choose from. They are found on the loop's own copy of the term. */
#include "handlers/core/args.h"
#include "handlers/core/compress.h"
#include "handlers/core/render.h"
#include "handlers/routes.h"
#include "registry/model/calendar.h"
#include "registry/search/timetable.h"

/* A long search counts as several requests, so that no student can keep a loop to themselves. */
#define STEPS_A_REQUEST (TIMETABLE_MAX_STEPS / 16)

static bool is_picked(const pick_t *picks, size_t count, const char *id)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(picks[i].section, id) == 0) {
            return true;
        }
    }
    return false;
}

static void put_id(mmpool_buf_t *out, const char *id)
{
    json_put_comma(out);
    json_put_string(out, id);
}

static void put_section(call_t *call, const section_t *section)
{
    json_put_comma(&call->request->reply);
    section_cache_put(&call->worker->section_cache, call->term, section, &call->request->reply);
}

/* The members of an open object. */
static void render_timetable(mmpool_buf_t *out, const student_t *student,
                             const timetable_t *timetable)
{
    const change_t *change = &timetable->change;
    record_write_members(&change_type, change, true, out);
    render_open(out, "sections", '[');
    const enrollment_t *held;
    TAILQ_FOREACH (held, &student->enrollments, of_student) {
        if (!is_picked(change->drop, change->drop_count, held->section->id) &&
            !is_picked(change->add, change->add_count, held->section->id)) {
            put_id(out, held->section->id);
        }
    }
    for (size_t i = 0; i < change->add_count; i++) {
        put_id(out, change->add[i].section);
    }
    mmpool_buf_putc(out, ']');
    char time[CALENDAR_TEXT_SIZE];
    render_int(out, "days", timetable->days);
    render_text(out, "earliest",
                timetable->days ? calendar_format_time(timetable->earliest, time) : NULL);
    render_int(out, "gap_minutes", timetable->gaps);
    render_int(out, "changed", timetable->changed);
}

static bool is_added_before(const timetables_t *found, size_t end, const char *id)
{
    for (size_t i = 0; i < end; i++) {
        if (is_picked(found->items[i].change.add, found->items[i].change.add_count, id)) {
            return true;
        }
    }
    return false;
}

/* Each once: those that the student holds, and those that any timetable adds. */
static void render_sections(call_t *call, const student_t *student, const timetables_t *found)
{
    render_open(&call->request->reply, "sections", '[');
    const enrollment_t *held = found->count ? TAILQ_FIRST(&student->enrollments) : NULL;
    for (; held; held = TAILQ_NEXT(held, of_student)) {
        put_section(call, held->section);
    }
    for (size_t i = 0; i < found->count; i++) {
        const change_t *change = &found->items[i].change;
        for (size_t j = 0; j < change->add_count; j++) {
            const section_t *section = term_section(call->term, change->add[j].section);
            if (!student_enrollment(student, section) && !is_added_before(found, i, section->id)) {
                put_section(call, section);
            }
        }
    }
    mmpool_buf_putc(&call->request->reply, ']');
}

static verdict_t search(call_t *call, const student_t *student, const wish_t *wish,
                        rule_set_t waived, timetables_t *found, problem_t **problems)
{
    verdict_t verdict = timetable_search(call->term, student, wish, calendar_now(), waived,
                                         call->request->pool, found, problems);
    if (found->steps >= STEPS_A_REQUEST) {
        limiter_charge(&call->worker->app->limiter, student->number,
                       found->steps / STEPS_A_REQUEST);
    }
    return verdict;
}

void timetables_find(call_t *call)
{
    if (call->worker->app->shared && call_refresh(call)) {
        return;
    }
    const wish_t *wish = args_record(call, &wish_type);
    const student_t *student = wish ? call_student(call) : NULL;
    if (!student) {
        return;
    }
    timetables_t found;
    problem_t *problems = NULL;
    verdict_t verdict = search(call, student, wish, RULES_OF_PLANNING, &found, &problems);
    if (verdict != VERDICT_DONE && verdict != VERDICT_REFUSED) {
        if (verdict != VERDICT_UNKNOWN || !call_refresh(call)) {
            call_refuse(call, verdict, problems);
        }
        return;
    }
    mmpool_buf_t *out = &call->request->reply;
    mmpool_buf_puts(out, "{\"timetables\":[");
    for (size_t i = 0; i < found.count; i++) {
        render_open(out, NULL, '{');
        render_timetable(out, student, &found.items[i]);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    render_sections(call, student, &found);
    render_bool(out, "complete", found.complete);
    render_problems(out, "problems", problems);
    mmpool_buf_putc(out, '}');
    compress_send(call);
}

void timetables_render_nearest(call_t *call, const change_t *refused)
{
    mmpool_buf_t *out = &call->request->reply;
    const student_t *student = term_student(call->term, call_student_id(call));
    wish_t wish = {.near = refused->add,
                   .near_count = refused->add_count,
                   .drop = refused->drop,
                   .drop_count = refused->drop_count,
                   .limit = 1};
    timetables_t found;
    problem_t *problems = NULL;
    if (!student || search(call, student, &wish, RULE_NONE, &found, &problems) != VERDICT_DONE ||
        found.items->change.add_count == 0) {
        render_text(out, "nearest", NULL);
        return;
    }
    const change_t *change = &found.items->change;
    render_open(out, "nearest", '{');
    render_timetable(out, student, found.items);
    render_open(out, "replacements", '[');
    for (size_t i = 0; i < change->add_count; i++) {
        if (!is_picked(refused->add, refused->add_count, change->add[i].section)) {
            put_section(call, term_section(call->term, change->add[i].section));
        }
    }
    mmpool_buf_puts(out, "]}");
}
