#include "registry/import/report.h"

#include <string.h>

enum {
    EXCERPT_CHARACTERS = 60
};

bool report_is_clear(const report_t *report)
{
    return report->error_count == 0 && report->question_count == 0 && !report->scratch.exhausted;
}

int report_error(report_t *report, size_t row, const char *column, const char *value,
                 const char *format, ...)
{
    if (report->error_count++ >= REPORT_MAX_ERRORS) {
        return -1;
    }
    /* Errors come from several passes over the rows, and are listed in the file's order. */
    size_t at = report->error_count - 1;
    for (; at > 0 && report->errors[at - 1].row > row; at--) {
        report->errors[at] = report->errors[at - 1];
    }
    va_list arguments;
    va_start(arguments, format);
    report->errors[at] = (report_error_t){
        .row = row,
        .column = column,
        .value = value != NULL ? report_excerpt(report, value) : NULL,
        .message = scratch_vformat(&report->scratch, format, arguments),
    };
    va_end(arguments);
    return -1;
}

void report_warn(report_t *report, const char *format, ...)
{
    if (report->warning_count < REPORT_MAX_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        report->warnings[report->warning_count++] =
            scratch_vformat(&report->scratch, format, arguments);
        va_end(arguments);
    }
}

void report_ask(report_t *report, const char *format, ...)
{
    /* When the list is full the last place is reused; the rest are asked on the next run. */
    report->question_count += report->question_count < REPORT_MAX_QUESTIONS;
    report_question_t *question = &report->questions[report->question_count - 1];
    va_list arguments;
    va_start(arguments, format);
    question->message = scratch_vformat(&report->scratch, format, arguments);
    question->choice_count = 0;
    va_end(arguments);
}

void report_offer(report_t *report, const char *option, const char *value, const char *blank)
{
    report_question_t *question = &report->questions[report->question_count - 1];
    if (question->choice_count < REPORT_MAX_CHOICES) {
        question->choices[question->choice_count++] = (report_choice_t){option, value, blank};
    }
}

const char *report_removal(const report_t *report)
{
    return strcmp(report->table, "enrollments") == 0 ? "drop" : "cancel";
}

bool report_wants_detail(const report_changes_t *changes)
{
    return changes->count < REPORT_MAX_CHANGES;
}

void report_change(report_changes_t *changes, const char *id, const char *detail)
{
    if (report_wants_detail(changes)) {
        changes->first[changes->count] = (report_change_t){id, detail};
    }
    changes->count++;
}

const char *report_excerpt(report_t *report, const char *value)
{
    const char *end = value;
    for (int count = 0; count < EXCERPT_CHARACTERS && *end != '\0'; count++) {
        chars_next(&end);
    }
    return scratch_format(&report->scratch, "%.*s%s", (int)(end - value), value,
                          *end != '\0' ? "..." : "");
}

const char *report_option(report_t *report, const char *option, const char *value)
{
    scratch_t *scratch = &report->scratch;
    option = scratch_copy(scratch, option, strlen(option));
    for (char *at = strchr(option, '_'); at != NULL; at = strchr(at, '_')) {
        *at = '-';
    }
    if (strpbrk(value, " \t\n!\"#$&'()*;<>?[\\]^`{|}~") == NULL) {
        return scratch_format(scratch, "--%s %s", option, value);
    }
    char *quoted = scratch_array(scratch, strlen(value) + 1, 4);
    if (quoted == NULL) {
        return "";
    }
    for (char *end = quoted; *value != '\0'; value++) {
        end = *value == '\'' ? mempcpy(end, "'\\''", 4) : mempcpy(end, value, 1);
    }
    return scratch_format(scratch, "--%s '%s'", option, quoted);
}

const char *describe_change(report_t *report, const char *list, const char *name,
                            const char *before, const char *after)
{
    before = before != NULL ? before : "";
    after = after != NULL ? after : "";
    if (strcmp(before, after) == 0) {
        return list;
    }
    const char *change =
        scratch_format(&report->scratch, "%s %s -> %s", name,
                       before[0] != '\0' ? report_excerpt(report, before) : "(none)",
                       after[0] != '\0' ? report_excerpt(report, after) : "(none)");
    return scratch_join(&report->scratch, list, "; ", change);
}
