#include "registry/export/export.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "registry/files/spool.h"
#include "registry/import/columns/standard.h"
#include "registry/model/calendar.h"

#define PUT_ROW(exporter, ...)                                                                     \
    put_row(exporter, (const char *[]){__VA_ARGS__},                                               \
            sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *))

enum {
    EXCEL_ROWS = 1 << 20,
    SPOOL_STEP = 64 << 10,
};

typedef struct {
    export_t *export;
    store_error_t *error;
    bool failed; /* `error` says why, and no more rows are written */
    table_writer_t writer;
    scratch_t scratch; /* for one row's cells */
    const term_t *term;
    const char *zone;
    standard_columns_t columns; /* of sections or students */
} exporter_t;

static void fail(exporter_t *exporter, const char *what, const char *cause)
{
    if (!exporter->failed) {
        snprintf(exporter->error->text, sizeof(exporter->error->text), "%s%s", what, cause);
    }
    exporter->failed = true;
}

/* Checks on the work, and moves the bytes to the file once there are `least` of them. */
static void spill(exporter_t *exporter, size_t least)
{
    export_t *export = exporter->export;
    mmpool_buf_t *out = &exporter->writer.out;
    if (export->abandoned != NULL && *export->abandoned) {
        fail(exporter, "the export was given up", "");
    } else if (exporter->scratch.exhausted || out->failed) {
        fail(exporter, "out of memory",
             export->format == TABLE_WRITER_XLSX ? ", or over a workbook's 4 GiB" : "");
    } else if (export->format == TABLE_WRITER_XLSX && exporter->writer.row_count > EXCEL_ROWS) {
        fail(exporter, "the table has more rows than a workbook holds; export it as CSV", "");
    } else if (out->length >= least) {
        export->size += out->length;
        if (spool_take(export->file, out) < 0) {
            fail(exporter, "cannot write a temporary file; see TMPDIR: ", strerror(errno));
        }
    }
}

static void put_row(exporter_t *exporter, const char *const *cells, size_t count)
{
    if (!exporter->failed) {
        table_writer_row(&exporter->writer, cells, count);
        spill(exporter, SPOOL_STEP);
    }
    mmpool_reset(exporter->scratch.pool);
}

static void put_header(exporter_t *exporter, const record_type_t *type)
{
    const char *cells[STANDARD_MAX];
    standard_columns(type, &exporter->columns);
    for (size_t i = 0; i < exporter->columns.count; i++) {
        const standard_column_t *column = &exporter->columns.items[i];
        bool quantity = column->field->kind == FIELD_NUMBER || column->field->kind == FIELD_CREDITS;
        exporter->writer.numeric |= (uint64_t)quantity << i;
        cells[i] = column->name;
    }
    put_row(exporter, cells, exporter->columns.count);
}

static void put_record(exporter_t *exporter, const void *record)
{
    const char *cells[STANDARD_MAX];
    for (size_t row = 0, more = 1; more; row++) {
        more = 0;
        for (size_t i = 0; i < exporter->columns.count; i++) {
            const standard_column_t *column = &exporter->columns.items[i];
            cells[i] = standard_cell(&exporter->scratch, exporter->zone, column, record, row);
            more += row + 1 < standard_row_count(column, record);
        }
        put_row(exporter, cells, exporter->columns.count);
    }
}

static void put_sections(exporter_t *exporter)
{
    put_header(exporter, &section_type);
    for (size_t i = 0; i < exporter->term->catalog_count && !exporter->failed; i++) {
        put_record(exporter, exporter->term->catalog[i]->spec);
    }
}

static void put_students(exporter_t *exporter)
{
    put_header(exporter, &student_type);
    for (size_t i = 0; i < exporter->term->students.count && !exporter->failed; i++) {
        const student_t *student = exporter->term->students.items[i];
        if (!student->cancelled) {
            put_record(exporter, student->spec);
        }
    }
}

static void put_completed(exporter_t *exporter)
{
    PUT_ROW(exporter, "student", "course", "grade");
    for (size_t i = 0; i < exporter->term->students.count && !exporter->failed; i++) {
        const student_t *student = exporter->term->students.items[i];
        for (const completion_t *done = student->cancelled ? NULL : student->completions;
             done != NULL; done = done->next) {
            PUT_ROW(exporter, student->id, done->course, done->grade);
        }
    }
}

static const char *list_overrides(scratch_t *scratch, const term_t *rehearsal,
                                  const enrollment_t *enrollment)
{
    const student_t *student = term_student(rehearsal, enrollment->student->id);
    const section_t *section = term_section(rehearsal, enrollment->section->id);
    const char *text = "";
    for (unsigned bit = 0; student->overrides != NULL && bit < RULE_COUNT; bit++) {
        const char *rule = rule_name((rule_t)(1U << bit));
        const override_t *override = student_override(student, section, rule);
        if (override != NULL) {
            text = scratch_join(scratch, text, "; ",
                                scratch_format(scratch, "%s: %s", rule, override->grant.text));
        }
    }
    return text;
}

static bool has_withdrawals(const term_t *term)
{
    for (size_t i = 0; i < term->students.count; i++) {
        if (((const student_t *)term->students.items[i])->withdrawals != NULL) {
            return true;
        }
    }
    return false;
}

static void put_seats(exporter_t *exporter, const term_t *rehearsal, const student_t *student,
                      size_t columns)
{
    scratch_t *scratch = &exporter->scratch;
    const enrollment_t *enrollment = NULL;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        const char *cells[] = {student->id,
                               enrollment->section->id,
                               enrollment->section->spec->course,
                               format_hundredths(scratch, export_credits(enrollment)),
                               list_overrides(scratch, rehearsal, enrollment),
                               ""};
        put_row(exporter, cells, columns);
    }
    for (const mark_t *mark = student->withdrawals; mark != NULL; mark = mark->next) {
        if (!student->cancelled && !mark->section->cancelled) {
            PUT_ROW(exporter, student->id, mark->section->id, mark->section->spec->course,
                    format_hundredths(scratch, (int32_t)mark->event.number), "", "W");
        }
    }
}

/* A term without withdrawals has no column for them, so its file is the one that release 1 wrote.
 */
static void put_enrollments(exporter_t *exporter)
{
    static const char *const header[] = {"student", "section",  "course",
                                         "credits", "override", "withdrawn"};
    size_t columns = sizeof(header) / sizeof(*header) - !has_withdrawals(exporter->term);
    term_t *rehearsal =
        export_rehearsal(exporter->term, calendar_now(), exporter->export->abandoned);
    exporter->scratch.exhausted |= rehearsal == NULL;
    exporter->writer.numeric = 1 << 3;
    put_row(exporter, header, columns);
    for (size_t i = 0; rehearsal != NULL && i < exporter->term->students.count && !exporter->failed;
         i++) {
        put_seats(exporter, rehearsal, exporter->term->students.items[i], columns);
    }
    term_destroy(rehearsal);
}

static const char *list_picks(scratch_t *scratch, const pick_t *picks, size_t count,
                              const char *but)
{
    const char *text = "";
    for (size_t i = 0; i < count; i++) {
        text = strcmp(picks[i].section, but) != 0
                   ? scratch_join(scratch, text, ";", picks[i].section)
                   : text;
    }
    return text;
}

static void put_waitlists(exporter_t *exporter)
{
    scratch_t *scratch = &exporter->scratch;
    exporter->writer.numeric = 1 << 2;
    PUT_ROW(exporter, "student", "section", "position", "course", "since", "with", "drop");
    for (size_t i = 0; i < exporter->term->catalog_count && !exporter->failed; i++) {
        const section_t *section = exporter->term->catalog[i];
        const place_t *place = NULL;
        int32_t position = 0;
        TAILQ_FOREACH (place, &section->queue, of_section) {
            const change_t *change = place->waiter->change;
            position = section->crosslisted == section ? position + 1 : place_position(place);
            PUT_ROW(exporter, place->waiter->student->id, section->id,
                    scratch_format(scratch, "%d", position), section->spec->course,
                    format_instant(scratch, exporter->zone, place->waiter->time),
                    scratch_join(scratch,
                                 list_picks(scratch, change->add, change->add_count, section->id),
                                 ";", place->waiter->any_lab ? "any lab" : ""),
                    list_picks(scratch, change->drop, change->drop_count, ""));
        }
    }
}

static int put_event(void *context, const event_t *event)
{
    exporter_t *exporter = context;
    scratch_t *scratch = &exporter->scratch;
    const char *detail = NULL;
    const char *number = "";
    if (!event_is_secret(event->kind) && event_encode(event, scratch->pool, &detail) != 0) {
        scratch->exhausted = true;
    }
    if (event->kind == EVENT_ENROLLED || event->kind == EVENT_WITHDRAWN) {
        number = format_hundredths(scratch, (int32_t)event->number);
    } else if (event->number != 0) {
        number = scratch_format(scratch, "%" PRId64, event->number);
    }
    PUT_ROW(exporter, scratch_format(scratch, "%" PRId64, event->seq),
            format_instant(scratch, "UTC", event->time), event->actor, event_kind_name(event->kind),
            event->student, event->section, event->name, number, detail);
    return exporter->failed;
}

static int put_table(exporter_t *exporter, store_t *store, table_t table, store_error_t *error)
{
    static void (*const put[])(exporter_t *) = {
        [TABLE_SECTIONS] = put_sections,   [TABLE_STUDENTS] = put_students,
        [TABLE_COMPLETED] = put_completed, [TABLE_ENROLLMENTS] = put_enrollments,
        [TABLE_WAITLISTS] = put_waitlists,
    };
    if (table == TABLE_JOURNAL) {
        exporter->writer.numeric = 1 | 1 << 7;
        PUT_ROW(exporter, "seq", "time", "actor", "kind", "student", "section", "name", "number",
                "detail");
        store_query_t query = {.after = exporter->export->since};
        return store_scan(store, &query, put_event, exporter, error) < 0 ? -1 : 0;
    }
    term_t *term = store_load_unless(store, exporter->export->abandoned, error);
    if (term == NULL) {
        return -1;
    }
    exporter->term = term;
    exporter->zone = term->settings->timezone;
    put[table](exporter);
    term_destroy(term);
    return 0;
}

int export_table(store_t *store, export_t *export, store_error_t *error)
{
    exporter_t exporter = {.export = export, .error = error, .scratch = {.pool = mmpool_create()}};
    mmpool_t *pool = mmpool_create();
    export->size = 0;
    export->file = spool_open();
    if (export->file < 0) {
        fail(&exporter, "cannot open a temporary file: ", strerror(errno));
    } else if (pool == NULL || exporter.scratch.pool == NULL) {
        fail(&exporter, "out of memory", "");
    } else {
        table_writer_init(&exporter.writer, pool, export->format);
        int status = put_table(&exporter, store, export->table, error);
        exporter.failed |= status < 0;
    }
    if (!exporter.failed) {
        size_t skipped = table_writer_end(&exporter.writer, table_name(export->table));
        spill(&exporter, 0);
        export->start = (off_t)skipped;
        export->size -= skipped;
    }
    if (exporter.failed && export->file >= 0) {
        close(export->file);
    }
    mmpool_destroy(pool);
    mmpool_destroy(exporter.scratch.pool);
    return exporter.failed ? -1 : 0;
}
