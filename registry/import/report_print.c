/* The report as text for a terminal. */
#include "registry/import/report.h"

#include "registry/model/text.h"

enum {
    SHOWN_CHANGES = 10,
    HEADER_WIDTH = 28,
    FIELD_WIDTH = 14
};

/* Prints a file's text with no control character left to act on the terminal. Returns its width. */
static int print_text(FILE *out, const char *text)
{
    int width = 0;
    while (*text != '\0') {
        const char *start = text;
        uint32_t code = chars_next(&text);
        if (text_control_length(start) > 0 || text_sequence_length(start) == 0) {
            fputc(code == '\n' || code == '\t' ? ' ' : '?', out);
        } else {
            fwrite(start, 1, (size_t)(text - start), out);
        }
        width += code >= 0x2E80 ? 2 : 1;
    }
    return width;
}

static void print_padded(FILE *out, const char *text, int width)
{
    int used = print_text(out, text);
    fprintf(out, "%*s", used < width ? width - used : 1, "");
}

static void print_column(const report_column_t *column, FILE *out)
{
    fprintf(out, "  %-3s ", column->letter);
    print_padded(out, column->header, HEADER_WIDTH);
    if (column->field == NULL) {
        fputs("not read", out);
    } else {
        print_padded(out, column->field, FIELD_WIDTH);
        fputc('"', out);
        print_text(out, column->samples[0] != NULL ? column->samples[0] : "");
        fputc('"', out);
    }
    if (column->note != NULL) {
        fputs(" (", out);
        print_text(out, column->note);
        fputc(')', out);
    }
    fputc('\n', out);
}

static void print_changes(const report_changes_t *changes, const char *verb, FILE *out)
{
    for (size_t i = 0; i < changes->count && i < SHOWN_CHANGES; i++) {
        fprintf(out, "  %s ", verb);
        print_text(out, changes->first[i].id);
        fputs(changes->first[i].detail[0] != '\0' ? ": " : "", out);
        print_text(out, changes->first[i].detail);
        fputc('\n', out);
    }
    if (changes->count > SHOWN_CHANGES) {
        fprintf(out, "  %s %zu more\n", verb, changes->count - SHOWN_CHANGES);
    }
}

void report_print_plan(const report_t *report, bool with_changes, FILE *out)
{
    if (report->column_count == 0) {
        return;
    }
    fprintf(out, "Read %zu row%s of %s (", report->row_count, report->row_count == 1 ? "" : "s",
            report->format);
    fputs(report->sheet != NULL ? "sheet " : "", out);
    print_text(out, report->sheet != NULL ? report->sheet : report->encoding);
    if (report->header_row == 0) {
        fputs("), with no header:\n", out);
    } else {
        fprintf(out, "), with the header in row %zu:\n", report->header_row);
    }
    for (size_t i = 0; i < report->column_count; i++) {
        print_column(&report->columns[i], out);
    }
    if (with_changes) {
        print_changes(&report->added, "add", out);
        print_changes(&report->changed, "change", out);
        print_changes(&report->removed, report_removal(report), out);
    }
}

static void print_error(const report_error_t *error, FILE *out)
{
    fputs("error: ", out);
    if (error->row != 0) {
        fprintf(out, "row %zu%s", error->row, error->column != NULL ? ", column " : ": ");
    }
    if (error->column != NULL) {
        print_text(out, error->column);
        fputs(": ", out);
    }
    if (error->value != NULL) {
        fputc('"', out);
        print_text(out, error->value);
        fputs("\" ", out);
    }
    print_text(out, error->message);
    fputc('\n', out);
}

static void print_question(report_t *report, const report_question_t *question, FILE *out)
{
    fputs("question: ", out);
    print_text(out, question->message);
    fputc('\n', out);
    for (size_t i = 0; i < question->choice_count; i++) {
        const report_choice_t *choice = &question->choices[i];
        const char *value = scratch_format(&report->scratch, "%s%s", choice->value,
                                           choice->blank != NULL ? choice->blank : "");
        fputs("    ", out);
        print_text(out, report_option(report, choice->option, value));
        fputc('\n', out);
    }
}

void report_print_problems(report_t *report, FILE *out)
{
    if (report->scratch.exhausted) {
        fputs("error: out of memory\n", out);
        return;
    }
    for (size_t i = 0; i < report->error_count && i < REPORT_MAX_ERRORS; i++) {
        print_error(&report->errors[i], out);
    }
    if (report->error_count > REPORT_MAX_ERRORS) {
        fprintf(out, "error: and %zu more\n", report->error_count - REPORT_MAX_ERRORS);
    }
    for (size_t i = 0; i < report->warning_count; i++) {
        fputs("warning: ", out);
        print_text(out, report->warnings[i]);
        fputc('\n', out);
    }
    for (size_t i = 0; i < report->question_count; i++) {
        print_question(report, &report->questions[i], out);
    }
}
