#include "registry/import/sync.h"

#include <string.h>

#include "registry/import/columns/fits.h"
#include "registry/import/columns/names.h"
#include "registry/import/ids.h"
#include "registry/import/sections_plan.h"
#include "registry/rules/entries.h"
#include "registry/rules/registrar.h"

typedef struct {
    import_t *import;
    const term_t *term;
    index_t seen; /* the records that are to stay, and those already dealt with */
    roll_t spared;
} syncer_t;

/* A near match is enough to keep a record. To remove one, the user must have accepted it. */
static const char *stored_id(syncer_t *syncer, const grid_row_t *row, column_role_t role,
                             const char *id, bool to_remove)
{
    import_t *import = syncer->import;
    const index_t *ids = role == AS_STUDENT ? &syncer->term->students : &syncer->term->sections;
    if (to_remove && import->options.sync) {
        return ids_settle(import, ids, row, role, id);
    }
    bool exact = sheet_is_set(&import->sheet, AS_NEAR_IDS, "different");
    const char *near = exact ? NULL : ids_near(import, ids, role, id);
    return near != NULL ? near : id;
}

static const section_t *section_of(syncer_t *syncer, const grid_row_t *row, bool to_remove)
{
    const sheet_t *sheet = &syncer->import->sheet;
    const char *label = sheet_section(sheet, row);
    const char *course = sheet_course(sheet, row);
    const section_t *section = section_find(syncer->term, label, course);
    if (section != NULL) {
        /* A label, or the id that cross-listed courses share, may be another course's too. */
        bool is_anothers = course[0] != '\0' && !course_is_same(section->spec->course, course);
        return is_anothers && (to_remove || fits_label(label)) ? NULL : section;
    }
    const char *near = section_near(syncer->import, syncer->term, label, course);
    return near != NULL
               ? term_section(syncer->term, stored_id(syncer, row, AS_SECTION, near, to_remove))
               : NULL;
}

/* Whether the row names a record that the term has, which is then in `*found`. */
static bool find_record(syncer_t *syncer, const grid_row_t *row, bool to_remove, removal_t *found)
{
    const sheet_t *sheet = &syncer->import->sheet;
    const student_t *student = NULL;
    const section_t *section = NULL;
    if (sheet->table != TABLE_SECTIONS) {
        const char *id = sheet_id(sheet, row, AS_STUDENT);
        student = term_student(syncer->term, stored_id(syncer, row, AS_STUDENT, id, to_remove));
    }
    if (sheet->table != TABLE_STUDENTS) {
        section = section_of(syncer, row, to_remove);
    }
    *found = (removal_t){student != NULL ? student->id : "", section != NULL ? section->id : ""};
    if (sheet->table == TABLE_ENROLLMENTS) {
        return student != NULL && section != NULL && student_enrollment(student, section) != NULL;
    }
    return student != NULL || section != NULL;
}

/* Returns whether the record had not been seen before. */
static bool see(syncer_t *syncer, removal_t record)
{
    scratch_t *scratch = &syncer->import->report.scratch;
    const char *key = scratch_join(scratch, record.student, "\n", record.section);
    bool is_new = index_find(&syncer->seen, key) == NULL;
    import_intern(syncer->import, &syncer->seen, key, syncer);
    return is_new;
}

static void remove_unless_seen(syncer_t *syncer, removal_t record, const char *why)
{
    import_t *import = syncer->import;
    report_t *report = &import->report;
    scratch_t *scratch = &report->scratch;
    if (!see(syncer, record)) {
        return;
    }
    record.student = scratch_copy(scratch, record.student, strlen(record.student));
    record.section = scratch_copy(scratch, record.section, strlen(record.section));
    const char *name = scratch_join(scratch, record.student, " in ", record.section);
    if (!import->options.sync) {
        roll_add(&syncer->spared, report, name);
        return;
    }
    removal_t *removals =
        scratch_grow(scratch, import->removals, import->removal_count, sizeof(*removals));
    if (removals != NULL) {
        import->removals = removals;
        removals[import->removal_count++] = record;
        report_change(&report->removed, name, why);
    }
}

/* Walks the table's stored records, removing those not seen if `removes`. Returns their number. */
static size_t walk_stored(syncer_t *syncer, bool removes)
{
    static const char why[] = "not in the file";
    const term_t *term = syncer->term;
    table_t table = syncer->import->options.table;
    size_t count = 0;
    for (size_t i = 0; table == TABLE_SECTIONS && i < term->catalog_count; i++, count++) {
        if (removes) {
            remove_unless_seen(syncer, (removal_t){"", term->catalog[i]->id}, why);
        }
    }
    for (size_t i = 0; table == TABLE_STUDENTS && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        count += !student->cancelled;
        if (removes && !student->cancelled) {
            remove_unless_seen(syncer, (removal_t){student->id, ""}, why);
        }
    }
    const enrollment_t *held = table == TABLE_ENROLLMENTS ? TAILQ_FIRST(&term->enrollments) : NULL;
    for (; held != NULL; held = TAILQ_NEXT(held, of_term), count++) {
        if (removes) {
            remove_unless_seen(syncer, (removal_t){held->student->id, held->section->id}, why);
        }
    }
    return count;
}

/* A file that was cut short, or exported with the wrong filter, looks just like a mass exodus. */
static void guard_tenth(import_t *import, size_t stored)
{
    report_t *report = &import->report;
    size_t count = import->removal_count;
    roll_t roll = {0};
    if (count * 10 <= stored || (int64_t)count <= import->options.allow_removals) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        roll_add(&roll, report, i < REPORT_MAX_CHANGES ? report->removed.first[i].id : "");
    }
    report_ask(report, "This would %s %zu of the %zu %s, which is more than a tenth: %s. Go ahead?",
               report_removal(report), count, stored, report->table, roll_names(&roll, report));
    report_offer(report, "allow_removals", scratch_format(&report->scratch, "%zu", count), NULL);
}

void sync_plan(import_t *import, const term_t *term)
{
    const sheet_t *sheet = &import->sheet;
    syncer_t syncer = {.import = import, .term = term};
    removal_t record;
    bool any_gone = false;
    for (size_t i = 0; i < sheet->aside_count; i++) {
        any_gone |= sheet->asides[i].is_gone;
    }
    if (sheet->table == TABLE_COMPLETED || !(any_gone || import->options.cancel_missing)) {
        return;
    }
    /* A record with one row that is live stays: it was dropped and added again, say. */
    for (size_t i = 0; i < sheet->row_count; i++) {
        if (find_record(&syncer, &sheet->rows[i], false, &record)) {
            see(&syncer, record);
        }
    }
    for (size_t i = 0; i < sheet->aside_count; i++) {
        const aside_t *aside = &sheet->asides[i];
        if (!aside->is_gone && find_record(&syncer, &aside->row, false, &record)) {
            see(&syncer, record);
        }
    }
    for (size_t i = 0; i < sheet->aside_count; i++) {
        const aside_t *aside = &sheet->asides[i];
        if (aside->is_gone && find_record(&syncer, &aside->row, true, &record)) {
            remove_unless_seen(&syncer, record, "marked so in the file");
        }
    }
    guard_tenth(import, walk_stored(&syncer, import->options.cancel_missing));
    roll_warn(&syncer.spared, &import->report,
              "marked as gone in the file, but still active here until an import with --sync");
    index_clear(&syncer.seen);
}

/* The school's record is that the student has left, so no rule can keep them in. */
static verdict_t drop(draft_t *draft, const removal_t *removal)
{
    const student_t *student = term_student(draft->term, removal->student);
    const section_t *section = term_section(draft->term, removal->section);
    plan_t plan = {.term = draft->term, .student = student, .drop_count = 1, .drop = {section}};
    verdict_t verdict = plan_carry_out(&plan, draft);
    verdict = verdict ? verdict : entries_note_departures(&plan, draft);
    return verdict ? verdict : draft_notify(draft, student, section, MESSAGE(NOTICE_DROPPED));
}

verdict_t sync_apply(const import_t *import, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < import->removal_count && verdict == VERDICT_DONE; i++) {
        const removal_t *removal = &import->removals[i];
        if (import->options.table == TABLE_SECTIONS) {
            verdict = section_cancel(draft, removal->section, NULL);
        } else if (import->options.table == TABLE_STUDENTS) {
            verdict = student_cancel(draft, removal->student, NULL);
        } else {
            verdict = drop(draft, removal);
        }
    }
    return verdict;
}
