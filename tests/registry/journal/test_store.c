#include <mmpool/check.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "registry/rules/registrar.h"
#include "tests/registry/journal/campus.h"

#define AWKWARD "O'Neil \"q\" \\ {a,b} NULL ; -- \xe9\x80\x89\xe8\xaf\xbe"

typedef struct {
    int64_t count, first, last, stop_at;
} tally_t;

static int count_event(void *context, const event_t *event)
{
    tally_t *tally = context;
    tally->first = tally->first ? tally->first : event->seq;
    tally->last = event->seq;
    return ++tally->count == tally->stop_at ? -7 : 0;
}

static tally_t scan(store_query_t query)
{
    tally_t tally = {0};
    store_t *store = store_open(campus.location, &campus.error);
    assert_int_equal(store_scan(store, &query, count_event, &tally, &campus.error), 0);
    store_close(store);
    return tally;
}

static void assert_verify_finds(const char *text)
{
    store_report_t report;
    store_t *store = store_open(campus.location, &campus.error);
    assert_non_null(store);
    assert_int_equal(store_verify(store, &report, &campus.error), -1);
    store_close(store);
    assert_error_has(text);
}

static void a_missing_term_says_to_run_init(void **state)
{
    (void)state;
    assert_null(store_open(campus.location, &campus.error));
    assert_error_has("millennium init");
    assert_int_equal(access(campus.location, F_OK), -1);
}

static void a_location_that_may_hold_a_password_is_not_repeated(void **state)
{
    static const char *const locations[] = {
        "mysql://ada:hunter2@127.0.0.1/x",        "postgresql:/ada:hunter2@127.0.0.1/x",
        "host=127.0.0.1 password=hunter2",        "postgresql://ada:hunter2%zz@127.0.0.1/x",
        "postgresql://ada:x@hunter2@127.0.0.1/x", "postgresql://127.0.0.1:hunter2/x@127.0.0.1/x",
    };
    (void)state;
    for (size_t i = 0; i < sizeof locations / sizeof *locations; i++) {
        assert_null(store_open(locations[i], &campus.error));
        assert_error_has("URL");
        assert_null(strstr(campus.error.text, "hunter2"));
    }
}

static verdict_t found_and_refuse(command_t *command, draft_t *draft)
{
    decide_found(command, draft);
    return decide_half(command, draft);
}

static void a_refused_founding_leaves_nothing(void **state)
{
    errand_t founding = errand(found_and_refuse, 0, "A");
    assert_int_equal(store_create(campus.location, NULL, &founding.command, &campus.error), 0);
    assert_string_equal(founding.code, "half");
    a_missing_term_says_to_run_init(state);
    assert_int_equal(rmdir(campus.folder), 0);
    assert_int_equal(mkdir(campus.folder, 0700), 0);
}

static void a_given_secret_is_kept(void **state)
{
    const unsigned char secret[TERM_SECRET_SIZE] = {1, 0, '\'', '\\', 255};
    errand_t founding = errand(decide_found, 0, "A");
    (void)state;
    assert_int_equal(store_create(campus.location, secret, &founding.command, &campus.error), 0);
    store_t *store = store_open(campus.location, &campus.error);
    term_t *term = store_load(store, &campus.error);
    assert_memory_equal(term->secret, secret, sizeof secret);
    term_destroy(term);
    store_close(store);
}

static void a_term_is_never_created_over_another(void **state)
{
    const store_report_t before = campus_report(campus.location);
    errand_t founding = errand(decide_found, 0, "A");
    (void)state;
    assert_int_equal(store_create(campus.location, NULL, &founding.command, &campus.error), -1);
    assert_error_has("already exists");
    assert_int_equal(founding.calls, 0);
    assert_string_equal(campus_report(campus.location).digest, before.digest);
}

static void only_whole_real_changes_are_stored(void **state)
{
    errand_t rehearsal = errand(decide_enrol, 2, "A");
    rehearsal.command.dry_run = true;
    (void)state;
    assert_int_equal(campus_run(errand(decide_enrol, 0, "A")), VERDICT_DONE);
    const store_report_t report = campus_report(campus.location);
    assert_int_equal(report.enrollments, 1);
    assert_int_equal(campus_run(errand(decide_half, 1, "A")), VERDICT_REFUSED);
    assert_int_equal(campus_run(errand(decide_enrol, 1, "Z")), VERDICT_UNKNOWN);
    assert_int_equal(campus_run(rehearsal), VERDICT_DONE);
    assert_int_equal(campus_report(campus.location).events, report.events);
}

static verdict_t add_awkward_student(command_t *command, draft_t *draft)
{
    student_spec_t spec;
    record_blank(&student_type, &spec);
    spec.id = spec.name = AWKWARD;
    (void)command;
    verdict_t verdict = student_put(draft, &spec);
    return verdict ? verdict : override_grant(draft, AWKWARD, "A", "hold", "NULL");
}

static void text_stays_text(void **state)
{
    (void)state;
    assert_int_equal(campus_run(errand(add_awkward_student, 0, "A")), VERDICT_DONE);
    assert_string_equal(campus_sql("SELECT detail FROM journal WHERE kind = 'override_granted'"),
                        "NULL");
    store_t *store = store_open(campus.location, &campus.error);
    term_t *term = store_load(store, &campus.error);
    assert_string_equal(term_student(term, AWKWARD)->spec->name, AWKWARD);
    term_destroy(term);
    store_close(store);
    assert_true(scan((store_query_t){.student = AWKWARD}).count >= 2);
    assert_int_equal(scan((store_query_t){.student = "' OR ''='"}).count, 0);
    assert_int_equal(scan((store_query_t){.student = "\xff'"}).count, 0);
}

static void scans_filter_bound_and_page(void **state)
{
    errand_t intake = errand(decide_admit, 0, "A");
    intake.count = 21000;
    (void)state;
    campus_run(errand(decide_enrol, 1, "A"));
    campus_run(errand(decide_enrol, 1, "B"));
    campus_run(errand(decide_enrol, 2, "B"));
    campus_run(intake);
    const tally_t all = scan((store_query_t){0});
    assert_true(all.count > intake.count);
    assert_int_equal(all.last, all.count);
    assert_int_equal(scan((store_query_t){.student = "s1"}).count, 3);
    assert_int_equal(scan((store_query_t){.section = "B"}).count, 3);
    assert_int_equal(scan((store_query_t){.student = "s1", .section = "B"}).count, 1);

    tally_t some = scan((store_query_t){.after = 3, .before = 7});
    assert_true(some.count == 3 && some.first == 4 && some.last == 6);
    some = scan((store_query_t){.newest_first = true, .limit = 10005});
    assert_true(some.count == 10005 && some.first == all.last && some.last == all.last - 10004);

    tally_t stopped = {.stop_at = 2};
    store_t *store = store_open(campus.location, &campus.error);
    assert_int_equal(store_scan(store, &(store_query_t){0}, count_event, &stopped, &campus.error),
                     1);
    assert_int_equal(stopped.count, 2);
    assert_int_equal(
        store_scan(store, &(store_query_t){.limit = 1}, count_event, &stopped, &campus.error), 0);
    assert_true(stopped.count == 3 && stopped.last == 1);
    store_close(store);
}

static verdict_t cancel_section(command_t *command, draft_t *draft)
{
    return section_cancel(draft, ((errand_t *)command)->section, "not JSON");
}

static void the_views_show_the_present(void **state)
{
    (void)state;
    campus_run(errand(decide_enrol, 1, "A"));
    campus_run(errand(decide_enrol, 2, "A"));
    campus_run(errand(decide_enrol, 3, "A"));
    campus_run(errand(decide_enrol, 3, "C"));
    campus_run(errand(decide_drop, 1, "A"));
    campus_run(errand(decide_drop, 2, "A"));
    campus_run(errand(decide_enrol, 2, "A"));
    campus_run(errand(cancel_section, 0, "C"));
    assert_string_equal(
        campus_sql("SELECT count(*) || min(student) || max(student) || max(section) "
                   "FROM enrollments WHERE credits = 1.5"),
        "2s2s3A");
    assert_string_equal(
        campus_sql("SELECT count(*) || ' ' || sum(enrolled) || ' ' || sum(capacity) "
                   "FROM sections WHERE title = 'Rhetoric' AND credits = 1.5"),
        "2 2 10");
}

static void a_copy_is_the_same_term(void **state)
{
    struct stat file;
    (void)state;
    campus_run(errand(decide_enrol, 1, "A"));
    const store_report_t report = campus_report(campus.location);
    store_t *store = store_open(campus.location, &campus.error);
    assert_int_equal(store_copy(store, campus.spare, &campus.error), report.events);
    assert_int_equal(store_copy(store, campus.spare, &campus.error), -1);
    assert_error_has("already exists");
    store_close(store);
    assert_string_equal(campus_report(campus.spare).digest, report.digest);
    assert_int_equal(stat(campus.spare, &file), 0);
    assert_int_equal(file.st_mode & 0777, 0600);
}

static void a_gap_is_damage_and_is_not_copied(void **state)
{
    (void)state;
    campus_sql("DELETE FROM journal WHERE seq = 9");
    assert_verify_finds("event 9: it is missing");
    store_t *store = store_open(campus.location, &campus.error);
    assert_int_equal(store_copy(store, campus.spare, &campus.error), -1);
    store_close(store);
    assert_int_equal(access(campus.spare, F_OK), -1);
}

static void unreadable_events_are_damage(void **state)
{
    (void)state;
    campus_sql("UPDATE journal SET kind = 'enrolled', section = 'Z' WHERE seq = 20");
    assert_verify_finds("event 20");
    campus_sql("UPDATE journal SET detail = '{' WHERE seq = 19");
    assert_verify_finds("event 19: it cannot be read");
}

static void verify_finds_an_oversold_seat(void **state)
{
    (void)state;
    for (int i = 0; i < CAMPUS_SEATS; i++) {
        campus_run(errand(decide_enrol, i, "A"));
    }
    campus_run(errand(decide_enrol, CAMPUS_SEATS, "B"));
    campus_sql("UPDATE journal SET section = 'A' WHERE kind = 'enrolled'");
    assert_verify_finds("damaged");
}

static void a_newer_format_is_refused_by_name(void **state)
{
    (void)state;
    campus_sql(store_is_url(campus.location) ? "UPDATE millennium SET format = 99"
                                             : "PRAGMA user_version = 99");
    assert_null(store_open(campus.location, &campus.error));
    assert_error_has("format 99, newer");
}

static bool allow_some(size_t size, void *allowance)
{
    (void)size;
    return (*(int *)allowance)-- != 0;
}

static void any_failed_allocation_changes_nothing(void **state)
{
    const int64_t events = campus_report(campus.location).events;
    store_t *store = store_open(campus.location, &campus.error);
    int failures = 0;
    (void)state;
    for (int result = -1; result < 0; failures++) {
        errand_t enrolment = errand(decide_enrol, 1, "A");
        int allowance = failures;
        assert_int_equal(scan((store_query_t){.after = events}).count, 0);
        mmpool_release_caches();
        mmpool_set_gate(allow_some, &allowance);
        result = store_run(store, &enrolment.command, &campus.error);
        mmpool_set_gate(NULL, NULL);
        assert_int_equal(enrolment.seated, result == 0);
        if (result < 0) {
            assert_error_has("out of memory");
        }
    }
    store_close(store);
    assert_true(failures > 3);
    assert_int_equal(campus_report(campus.location).enrollments, 1);
}

#define EMPTY(test) cmocka_unit_test_setup_teardown(test, campus_empty, campus_remove)
#define FOUNDED(test) cmocka_unit_test_setup_teardown(test, campus_founded, campus_remove)

int main(void)
{
    const struct CMUnitTest tests[] = {
        EMPTY(a_missing_term_says_to_run_init),
        cmocka_unit_test(a_location_that_may_hold_a_password_is_not_repeated),
        EMPTY(a_refused_founding_leaves_nothing),
        EMPTY(a_given_secret_is_kept),
        FOUNDED(a_term_is_never_created_over_another),
        FOUNDED(only_whole_real_changes_are_stored),
        FOUNDED(text_stays_text),
        FOUNDED(scans_filter_bound_and_page),
        FOUNDED(the_views_show_the_present),
        FOUNDED(a_copy_is_the_same_term),
        FOUNDED(a_gap_is_damage_and_is_not_copied),
        FOUNDED(unreadable_events_are_damage),
        FOUNDED(verify_finds_an_oversold_seat),
        FOUNDED(a_newer_format_is_refused_by_name),
        FOUNDED(any_failed_allocation_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
