#include "handlers/admin/import_json.h"

#include "handlers/core/render.h"
#include "registry/import/columns/roles.h"

static void put_source(mmpool_buf_t *out, const report_t *report)
{
    render_open(out, "source", '{');
    render_text(out, "format", report->format);
    render_text(out, "encoding", report->encoding);
    render_text(out, "sheet", report->sheet);
    render_int(out, "header_row", (int64_t)report->header_row);
    render_int(out, "rows", (int64_t)report->row_count);
    mmpool_buf_putc(out, '}');
}

static void put_fields(mmpool_buf_t *out, table_t table)
{
    render_open(out, "fields", '[');
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (role_is_in(role, table) && !role_is(role, ROLE_SETTING)) {
            render_open(out, NULL, '{');
            render_text(out, "name", roles[role].name);
            render_bool(out, "required", role_is_required(role, table));
            mmpool_buf_putc(out, '}');
        }
    }
    mmpool_buf_putc(out, ']');
}

static void put_strings(mmpool_buf_t *out, const char *key, const char *const *texts, size_t count)
{
    render_open(out, key, '[');
    for (size_t i = 0; i < count && texts[i] != NULL; i++) {
        json_put_comma(out);
        json_put_string(out, texts[i]);
    }
    mmpool_buf_putc(out, ']');
}

static void put_columns(mmpool_buf_t *out, const report_t *report)
{
    render_open(out, "columns", '[');
    for (size_t i = 0; i < report->column_count; i++) {
        const report_column_t *column = &report->columns[i];
        render_open(out, NULL, '{');
        render_text(out, "letter", column->letter);
        render_text(out, "header", column->header);
        render_text(out, "field", column->field);
        render_text(out, "note", column->note);
        put_strings(out, "samples", column->samples, REPORT_SAMPLES);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
}

static void put_questions(mmpool_buf_t *out, const report_t *report)
{
    render_open(out, "questions", '[');
    for (size_t i = 0; i < report->question_count; i++) {
        const report_question_t *question = &report->questions[i];
        render_open(out, NULL, '{');
        render_text(out, "message", question->message);
        render_open(out, "choices", '[');
        for (size_t j = 0; j < question->choice_count; j++) {
            render_open(out, NULL, '{');
            render_text(out, "option", question->choices[j].option);
            render_text(out, "value", question->choices[j].value);
            render_text(out, "blank", question->choices[j].blank);
            mmpool_buf_putc(out, '}');
        }
        mmpool_buf_puts(out, "]}");
    }
    mmpool_buf_putc(out, ']');
}

static void put_errors(mmpool_buf_t *out, const report_t *report)
{
    render_open(out, "errors", '[');
    for (size_t i = 0; i < report->error_count && i < REPORT_MAX_ERRORS; i++) {
        const report_error_t *error = &report->errors[i];
        render_open(out, NULL, '{');
        if (error->row != 0) {
            render_int(out, "row", (int64_t)error->row);
        } else {
            render_text(out, "row", NULL);
        }
        render_text(out, "column", error->column);
        render_text(out, "value", error->value);
        render_text(out, "message", error->message);
        mmpool_buf_putc(out, '}');
    }
    mmpool_buf_putc(out, ']');
    render_int(out, "error_count", (int64_t)report->error_count);
}

static void put_changes(mmpool_buf_t *out, const report_changes_t *changes, const char *action)
{
    for (size_t i = 0; i < changes->count && i < REPORT_MAX_CHANGES; i++) {
        render_open(out, NULL, '{');
        render_text(out, "action", action);
        render_text(out, "id", changes->first[i].id);
        render_text(out, "detail", changes->first[i].detail);
        mmpool_buf_putc(out, '}');
    }
}

static void put_summary(mmpool_buf_t *out, const report_t *report)
{
    render_text(out, "summary", report->summary);
    render_open(out, "figures", '{');
    for (size_t i = 0; i < report->figure_count; i++) {
        json_put_comma(out);
        mmpool_buf_printf(out, "\"%s\":%.15g", report->figures[i].name, report->figures[i].value);
    }
    mmpool_buf_putc(out, '}');
}

static const char *status_of(const report_t *report, bool committed)
{
    if (report_is_clear(report)) {
        return committed ? "imported" : "ready";
    }
    return report->question_count > 0 ? "questions" : "errors";
}

void import_json(mmpool_buf_t *out, import_t *import, bool committed)
{
    const report_t *report = import_report(import);
    size_t code_count = 0;
    const char *codes = import_codes(import, &code_count);
    render_text(out, "table", report->table);
    render_text(out, "status", status_of(report, committed));
    put_source(out, report);
    put_fields(out, table_named(report->table));
    put_columns(out, report);
    put_questions(out, report);
    put_errors(out, report);
    put_strings(out, "warnings", report->warnings, report->warning_count);
    render_int(out, "added", (int64_t)report->added.count);
    render_int(out, "changed", (int64_t)report->changed.count);
    render_int(out, "unchanged", (int64_t)report->unchanged);
    render_int(out, "removed", (int64_t)report->removed.count);
    render_open(out, "changes", '[');
    put_changes(out, &report->added, "add");
    put_changes(out, &report->changed, "change");
    put_changes(out, &report->removed, report_removal(report));
    mmpool_buf_putc(out, ']');
    put_summary(out, report);
    render_text(out, "codes", committed && code_count > 0 ? codes : NULL);
}
