/* An edit of a section or a student is an import of one row with no cells, in which every field
 * comes from --set. */
#include "registry/import/edit.h"

#include <string.h>

#include "registry/import/cells/value.h"
#include "registry/import/columns/bind.h"
#include "registry/import/columns/conventions.h"
#include "registry/import/meetings_read.h"
#include "registry/import/section_fields.h"
#include "registry/import/section_merge.h"
#include "registry/import/students.h"
#include "registry/rules/registrar.h"

typedef struct {
    report_t report;
    sheet_t sheet;
    grid_row_t row;
} editor_t;

static int begin(editor_t *editor, const import_options_t *options, mmpool_t *pool)
{
    sheet_t *sheet = &editor->sheet;
    column_role_t key = options->table == TABLE_SECTIONS ? AS_SECTION : AS_STUDENT;
    editor->report.scratch.pool = pool;
    sheet_init(sheet, &editor->report, options->table, options->zone);
    sheet->rows = &editor->row;
    sheet->row_count = 1;
    if (sheet_bind_sets(sheet, options) == 0) {
        sheet_find_conventions(sheet);
    }
    if (sheet_has(sheet, key)) {
        report_fail(&editor->report, "a %s's id cannot be changed", roles[key].name);
    }
    return report_is_clear(&editor->report) ? 0 : -1;
}

static int finish(editor_t *editor, const char **error)
{
    report_t *report = &editor->report;
    scratch_t *scratch = &report->scratch;
    const report_error_t *first = &report->errors[0];
    if (report->error_count > 0) {
        const char *value =
            first->value != NULL ? scratch_format(scratch, "\"%s\"", first->value) : "";
        *error = scratch_join(scratch, first->column != NULL ? first->column : "", " ",
                              scratch_join(scratch, value, " ", first->message));
    } else if (report->question_count > 0) {
        const report_question_t *question = &report->questions[0];
        *error = scratch_format(scratch, "%s Add a pair such as %s", question->message,
                                question->choices[0].value);
    }
    if (scratch->exhausted) {
        *error = "out of memory";
    }
    return report_is_clear(report) ? 0 : -1;
}

static int edit_section(section_spec_t *spec, const char *const *pairs, size_t count,
                        const char *zone, mmpool_t *pool, const char **error)
{
    import_options_t options = {.table = TABLE_SECTIONS, .zone = zone, .sets = {pairs, count}};
    editor_t editor = {0};
    section_record_t record = {.row = &editor.row, .label = spec->id};
    bool is_read = begin(&editor, &options, pool) == 0 &&
                   section_read_row(&editor.sheet, &editor.row, &record.spec) == 0 &&
                   section_read_meetings(&editor.sheet, &editor.row, &record) == 0 &&
                   !editor.report.scratch.exhausted;
    record.spec.id = spec->id;
    bool is_merged = is_read && section_merge(&editor.sheet, &record, spec) == 0;
    if (finish(&editor, error) != 0 || !is_merged) {
        return -1;
    }
    *spec = record.spec;
    return 0;
}

static int edit_student(student_spec_t *spec, const char *const *pairs, size_t count,
                        const char *zone, mmpool_t *pool, const char **error)
{
    import_options_t options = {.table = TABLE_STUDENTS, .zone = zone, .sets = {pairs, count}};
    editor_t editor = {0};
    student_spec_t edited = *spec;
    if (begin(&editor, &options, pool) == 0 &&
        student_read_row(&editor.sheet, &editor.row, &edited) == 0 &&
        student_fault(&edited) != NULL) {
        report_fail(&editor.report, "%s", student_fault(&edited));
    }
    if (finish(&editor, error) != 0) {
        return -1;
    }
    *spec = edited;
    return 0;
}

/* On the command line commas divide groups even beside a semicolon. */
static const char *divide_groups(scratch_t *scratch, const char *value)
{
    const char *copy = scratch_copy(scratch, value, strlen(value));
    for (char *at = strchr(copy, ','); at != NULL; at = strchr(at, ',')) {
        *at = ';';
    }
    return scratch_format(scratch, "%s;", copy);
}

/* Returns what is wrong, or NULL. */
static const char *assign(const value_reader_t *reader, const standard_columns_t *columns,
                          const char *pair, void *record)
{
    scratch_t *scratch = reader->scratch;
    size_t length = strcspn(pair, "=");
    const char *name = scratch_copy(scratch, pair, length);
    const char *names = "";
    for (size_t i = 0; i < columns->count; i++) {
        const field_t *field = columns->items[i].field;
        names = scratch_join(scratch, names, ", ", field->name);
        if (pair[length] != '=' || strcmp(field->name, name) != 0) {
            continue;
        }
        const char *value = pair + length + 1;
        value = field->element == &group_type ? divide_groups(scratch, value) : value;
        return value_read(reader, field, value, record) == 0
                   ? NULL
                   : scratch_format(scratch, "%s \"%s\" is not %s", name, value,
                                    value_form(scratch, field));
    }
    return scratch_format(scratch, "'%s' is not one of the fields: %s", name, names);
}

/* A record that no file holds has no sheet to go through. */
static int edit_plain(const record_type_t *type, void *record, const char *const *pairs,
                      size_t count, const char *zone, mmpool_t *pool, const char **error)
{
    scratch_t scratch = {.pool = pool};
    value_reader_t reader = {&scratch, zone, DATE_ORDER_UNKNOWN};
    standard_columns_t columns;
    standard_columns(type, &columns);
    const char *fault = NULL;
    for (size_t i = 0; i < count && fault == NULL; i++) {
        fault = assign(&reader, &columns, pairs[i], record);
    }
    *error = scratch.exhausted ? "out of memory" : fault;
    return *error != NULL ? -1 : 0;
}

int edit_record(const record_type_t *type, void *record, const char *const *pairs, size_t count,
                const char *zone, mmpool_t *pool, const char **error)
{
    if (type == &section_type) {
        return edit_section(record, pairs, count, zone, pool, error);
    }
    return type == &student_type ? edit_student(record, pairs, count, zone, pool, error)
                                 : edit_plain(type, record, pairs, count, zone, pool, error);
}
