/* An import that runs out of memory at any point stops. It never goes on with part of a value. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <mmpool/check.h>
#include <string.h>

#include "registry/files/table_writer.h"
#include "tests/registry/import/trial.h"

enum {
    ROWS = 40
};

static bool fail_once(size_t size, void *countdown)
{
    (void)size;
    return (*(int *)countdown)-- != 0;
}

static const char *make_file(mmpool_t *pool, table_writer_format_t format, size_t *size)
{
    table_writer_t writer;
    table_writer_init(&writer, pool, format);
    table_writer_row(&writer,
                     (const char *[]){"Subj", "Crse", "Sec", "Cap", "Meetings", "reserved"}, 6);
    for (int i = 0; i < ROWS; i++) {
        const char *number = mmpool_printf(pool, "%d", 200 + i);
        table_writer_row(
            &writer, (const char *[]){"CS", number, "01", "9", "MW 9:00-9:50 Hall", "majors:2"}, 6);
    }
    return table_writer_finish(&writer, "sections", size);
}

static void assert_whole(const term_t *term)
{
    for (int i = 0; i < ROWS; i++) {
        char id[32];
        snprintf(id, sizeof(id), "CS-%d-01", 200 + i);
        const section_t *section = term_section(term, id);
        assert_non_null(section);
        assert_string_equal(section->spec->meetings[0].room, "Hall");
        assert_string_equal(section->spec->reservations[0].group, "majors");
    }
}

/* Returns whether the failure was reached. */
static bool import_failing_at(int point, const char *bytes, size_t size, int *stopped)
{
    import_options_t options = {.table = TABLE_SECTIONS, .zone = "UTC"};
    trial_t trial;
    trial_begin(&trial);
    mmpool_release_caches();
    mmpool_set_gate(fail_once, &point);
    import_t *import = import_read(&options, bytes, size);
    bool ready = import != NULL && import_plan(import, trial.term, trial.draft.now);
    mmpool_set_gate(NULL, NULL);
    if (ready) {
        assert_int_equal(import_apply(import, &trial.draft), VERDICT_DONE);
        assert_whole(trial.term);
    } else {
        assert_true(point < 0 && (import == NULL || import_report(import)->scratch.exhausted));
        (*stopped)++;
    }
    import_destroy(import);
    trial_end(&trial);
    return point < 0;
}

static void stops_or_is_whole(void **state)
{
    static const table_writer_format_t formats[] = {TABLE_WRITER_CSV, TABLE_WRITER_XLSX};
    mmpool_t *pool = mmpool_create();
    (void)state;
    for (size_t i = 0; i < 2; i++) {
        size_t size = 0;
        const char *bytes = make_file(pool, formats[i], &size);
        int stopped = 0;
        for (int point = 0; import_failing_at(point, bytes, size, &stopped);) {
            point += 1 + point / 100;
        }
        assert_true(stopped > 5);
    }
    mmpool_destroy(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(stops_or_is_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
