#include "registry/import/summary.h"

#include <assert.h>
#include <string.h>

#include "registry/import/cells/format.h"
#include "registry/import/requisites/derive.h"
#include "registry/model/text.h"
#include "registry/rules/meetings.h"
#include "registry/rules/requisite.h"

static size_t figure(report_t *report, const char *name, size_t value)
{
    assert(report->figure_count < REPORT_MAX_FIGURES);
    report->figures[report->figure_count++] = (report_figure_t){name, (double)value};
    return value;
}

static void say(report_t *report, const char *text)
{
    report->summary = scratch_join(&report->scratch, report->summary, "; ", text);
}

static void count(report_t *report, const char *name, size_t value, const char *one,
                  const char *many)
{
    say(report, scratch_format(&report->scratch, "%zu %s", figure(report, name, value),
                               value == 1 ? one : many));
}

static void sum_up_credits(report_t *report, int32_t least, int32_t most)
{
    scratch_t *scratch = &report->scratch;
    if (most == UNSET) {
        say(report, "no credits");
        return;
    }
    report->figures[report->figure_count++] = (report_figure_t){"min_credits", least / 100.0};
    report->figures[report->figure_count++] = (report_figure_t){"max_credits", most / 100.0};
    say(report, scratch_format(scratch, "%s%s%s credits", format_hundredths(scratch, least),
                               most > least ? " to " : "",
                               most > least ? format_hundredths(scratch, most) : ""));
}

static void warn_of_prose(report_t *report, size_t count, const section_spec_t *example,
                          const char *fate)
{
    if (count > 0) {
        const char *words = requisites_words(example);
        bool is_clear = words[0] == '\0' || requisite_is_expression(words);
        report_warn(report,
                    "%zu section%s prerequisites or corequisites, such as \"%s\", that are shown "
                    "to students and %s",
                    count, count == 1 ? " has" : "s have",
                    report_excerpt(report, is_clear ? example->corequisites : words), fate);
    }
}

static void sum_up_prerequisites(import_t *import)
{
    report_t *report = &import->report;
    size_t counts[2] = {0, 0};
    size_t covered[COVERAGE_NONE + 1] = {0};
    const section_spec_t *examples[COVERAGE_NONE + 1] = {NULL};
    const section_spec_t *previous = NULL;
    coverage_t coverage = COVERAGE_NO_TEXT;
    for (size_t i = 0; i < import->count; i++) {
        const section_spec_t *spec = &import->sections[i].spec;
        if (import->sections[i].left_out) {
            continue;
        }
        if (previous == NULL || !requisites_are_alike(previous, spec)) {
            coverage = requisites_coverage(&report->scratch, spec);
        }
        previous = spec;
        examples[coverage] = covered[coverage]++ == 0 ? spec : examples[coverage];
        if (coverage != COVERAGE_NO_TEXT && requisites_words(spec)[0] != '\0') {
            counts[coverage == COVERAGE_WHOLE ||
                   requisite_is_expression(section_prerequisites(spec))]++;
        }
    }
    if (import->is_read) {
        warn_of_prose(report, covered[COVERAGE_NONE], examples[COVERAGE_NONE], "not enforced");
        warn_of_prose(report, covered[COVERAGE_PART], examples[COVERAGE_PART],
                      "enforced only in part");
        warn_of_prose(report, covered[COVERAGE_OVERRULED], examples[COVERAGE_OVERRULED],
                      "overruled by an expression");
    }
    figure(report, "prerequisites_enforced", counts[true]);
    figure(report, "prerequisites_not_enforced", counts[false]);
    say(report, scratch_format(&report->scratch, "prerequisites enforced in %zu and not in %zu",
                               counts[true], counts[false]));
}

static void sum_up_sections(import_t *import)
{
    report_t *report = &import->report;
    size_t sections = 0;
    size_t timed = 0;
    size_t seats = 0;
    int32_t least = CREDITS_MAX;
    int32_t most = UNSET;
    for (size_t i = 0; i < import->count; i++) {
        const section_spec_t *spec = &import->sections[i].spec;
        bool has_time = false;
        if (import->sections[i].left_out) {
            continue;
        }
        for (size_t j = 0; j < spec->meeting_count; j++) {
            has_time |= meeting_is_timed(&spec->meetings[j]);
        }
        sections++;
        timed += has_time;
        seats += spec->capacity > 0 ? (size_t)spec->capacity : 0;
        int32_t highest = spec->max_credits != UNSET ? spec->max_credits : spec->credits;
        int32_t lowest = spec->credits != UNSET ? spec->credits : 0;
        least = highest != UNSET && lowest < least ? lowest : least;
        most = highest > most ? highest : most;
    }
    count(report, "sections", sections, "section", "sections");
    count(report, "sections_with_times", timed, "with times", "with times");
    count(report, "seats", seats, "seat", "seats");
    sum_up_credits(report, least, most);
    sum_up_prerequisites(import);
}

static void sum_up_students(import_t *import)
{
    size_t students = 0;
    size_t named = 0;
    size_t reached = 0;
    size_t held = 0;
    for (size_t i = 0; i < import->count; i++) {
        const student_spec_t *spec = &import->students[i].spec;
        if (!import->students[i].left_out) {
            students++;
            named += !text_is_empty(spec->name);
            reached += !text_is_empty(spec->email);
            held += !text_is_empty(spec->hold);
        }
    }
    count(&import->report, "students", students, "student", "students");
    count(&import->report, "with_names", named, "with a name", "with a name");
    count(&import->report, "with_emails", reached, "with an email", "with an email");
    count(&import->report, "with_holds", held, "with a hold", "with a hold");
}

static void sum_up_completed(import_t *import)
{
    size_t passes = 0;
    size_t unfinished = 0;
    for (size_t i = 0; i < import->count; i++) {
        const completed_record_t *record = &import->completed[i];
        passes += record->points > 0;
        unfinished += record->points <= 0 && strcasecmp(record->grade, "IP") == 0;
    }
    count(&import->report, "passes", passes, "pass", "passes");
    count(&import->report, "failures", import->count - passes - unfinished, "failure or withdrawal",
          "failures and withdrawals");
    count(&import->report, "in_progress", unfinished, "in progress", "in progress");
}

static void sum_up_enrollments(import_t *import)
{
    report_t *report = &import->report;
    size_t students = 0;
    for (size_t i = 0; i < import->count; i++) {
        students += import->enrollments[i].leads;
    }
    count(report, "enrollments", report->added.count + report->changed.count + report->unchanged,
          "enrolment", "enrolments");
    count(report, "students", students, "student", "students");
}

void summary_make(import_t *import)
{
    static void (*const sum_up[])(import_t *) = {
        [TABLE_SECTIONS] = sum_up_sections,
        [TABLE_STUDENTS] = sum_up_students,
        [TABLE_COMPLETED] = sum_up_completed,
        [TABLE_ENROLLMENTS] = sum_up_enrollments,
    };
    report_t *report = &import->report;
    report->summary = "";
    /* The figures of a file that is only half understood would mislead. */
    if (import->is_read && report_is_clear(report)) {
        sum_up[import->options.table](import);
    }
    count(report, "rows_left_out", report->left_out, "row left out", "rows left out");
}
