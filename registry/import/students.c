#include "registry/import/students.h"

#include <sodium.h>
#include <string.h>

#include "registry/files/table_writer.h"
#include "registry/import/columns/column.h"
#include "registry/import/columns/names.h"
#include "registry/import/fields.h"
#include "registry/import/ids.h"
#include "registry/import/tally.h"
#include "registry/model/text.h"
#include "registry/rules/registrar.h"

/* Students see the reason for a hold, and `TRUE` is not one. */
static const char *read_hold(const char *text)
{
    char folded[CELL_SHORT];
    cell_fold_start(text, folded);
    if (chars_in_list(folded, "y|yes|true|1|1.0|x|是")) {
        return "See the registrar";
    }
    return cell_is_no(text) ? "" : text;
}

/* Beside `Surname` alone, `Name` may be the given name, and beside `First Name` the family's. */
static const char *read_name(const sheet_t *sheet, const grid_row_t *row)
{
    const char *name = sheet_text(sheet, row, AS_NAME);
    const char *parts = sheet_person(sheet, row);
    bool has_given = sheet_has(sheet, AS_GIVEN_NAME);
    if (name[0] == '\0') {
        return parts;
    }
    if (has_given == sheet_has(sheet, AS_FAMILY_NAME) || strcasestr(name, parts) != NULL ||
        (sheet->bindings[AS_NAME].rank != RANK_EXACT &&
         !sheet_header_holds(sheet, sheet->bindings[AS_NAME].column, "nom|naam"))) {
        return name;
    }
    return scratch_join(sheet->scratch, has_given ? parts : name, " ", has_given ? name : parts);
}

/* The cell for a field, or NULL if the sheet has no say in it. The cases are the fields that other
 * systems write in ways of their own. */
static const char *read_cell(const sheet_t *sheet, const grid_row_t *row, column_role_t role)
{
    if (role == AS_NAME && (sheet_has(sheet, AS_GIVEN_NAME) || sheet_has(sheet, AS_FAMILY_NAME))) {
        return read_name(sheet, row);
    }
    if (role == AS_STUDENT || !sheet_has(sheet, role)) {
        return NULL;
    }
    const char *text = sheet_text(sheet, row, role);
    switch (role) {
    case AS_EMAIL:
        return cell_is_absent(text) ? "" : text;
    case AS_GROUPS:
        return sheet_id(sheet, row, role);
    case AS_HOLD:
        return read_hold(text);
    default:
        return text;
    }
}

static int merge_holds(const sheet_t *sheet, student_spec_t *spec, const hold_t *holds,
                       size_t count)
{
    int status = student_merge_holds(spec, holds, count, sheet->scratch->pool);
    sheet->scratch->exhausted |= status != 0;
    return status;
}

/* One office's file must not lift another's hold, so a cell changes only the holds that it names.
 * Only `named_holds=` in an edit, where there is no file, lifts them all. */
static int read_named_holds(const sheet_t *sheet, const grid_row_t *row, size_t index,
                            const char *text, student_spec_t *spec)
{
    student_spec_t given = {0};
    if (field_read_cell(sheet, row, index, text, &given) != 0) {
        return -1;
    }
    if (given.named_hold_count == 0) {
        spec->named_hold_count = sheet->column_count == 0 ? 0 : spec->named_hold_count;
        return 0;
    }
    hold_t *holds = scratch_array(sheet->scratch, given.named_hold_count, sizeof(*holds));
    for (size_t i = 0; holds != NULL && i < given.named_hold_count; i++) {
        const hold_t *hold = &given.named_holds[i];
        holds[i] = (hold_t){hold->name, read_hold(hold->reason[0] != '\0' ? hold->reason : "yes")};
    }
    return holds != NULL ? merge_holds(sheet, spec, holds, given.named_hold_count) : -1;
}

int student_read_row(const sheet_t *sheet, const grid_row_t *row, student_spec_t *spec)
{
    const char *office = sheet->bindings[AS_HOLD_NAME].constant;
    bool failed = false;
    if (office != NULL && (!text_is_id(office) || !sheet_has(sheet, AS_HOLD))) {
        return sheet_error(sheet, row, AS_HOLD_NAME, office,
                           "must be the name of an office, and needs a column of holds");
    }
    for (size_t i = 0; i < sheet->standard.count; i++) {
        const char *text = read_cell(sheet, row, sheet->standard_roles[i]);
        if (text == NULL) {
            continue;
        }
        if (sheet->standard_roles[i] == AS_HOLD && office != NULL) {
            failed |= merge_holds(sheet, spec, &(hold_t){office, text}, 1) != 0;
        } else if (sheet->standard.items[i].field->element == &hold_type) {
            failed |= read_named_holds(sheet, row, i, text, spec) != 0;
        } else {
            failed |= field_read_cell(sheet, row, i, text, spec) != 0;
        }
    }
    return failed ? -1 : 0;
}

void students_read(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    index_t by_id = {0};
    tally_t repeated = {0};
    import->students = scratch_array(sheet->scratch, sheet->row_count, sizeof(*import->students));
    for (size_t i = 0; i < sheet->row_count && !sheet->scratch->exhausted; i++) {
        student_record_t *record = &import->students[import->count];
        const grid_row_t *row = record->row = &sheet->rows[i];
        import_progress(import, "reading", i, sheet->row_count);
        record_blank(&student_type, &record->spec);
        const char *id = record->spec.id = sheet_id(sheet, row, AS_STUDENT);
        bool named = sheet_check_id(sheet, row, AS_STUDENT, id) == 0;
        if (student_read_row(sheet, row, &record->spec) != 0 || !named) {
            continue;
        }
        const student_record_t *first = import_intern(import, &by_id, id, record);
        if (first == record) {
            import->count++;
        } else if (record_equal(&student_type, &first->spec, &record->spec)) {
            tally_add(&repeated, row);
        } else {
            sheet_error(sheet, row, AS_STUDENT, id,
                        scratch_format(sheet->scratch, "is also in row %u, with other details",
                                       first->row->number));
        }
    }
    index_clear(&by_id);
    tally_warn(&repeated, sheet->report, "a student is listed twice, and is imported once");
}

/* A code that only this term's secret and the caller's key can give again. */
static void derive_code(const unsigned char key[ACCESS_KEY_SIZE], const char *code_key,
                        const char *student, char code[ACCESS_CODE_SIZE])
{
    unsigned char bits[crypto_generichash_BYTES_MIN];
    crypto_generichash_state state;
    crypto_generichash_init(&state, key, ACCESS_KEY_SIZE, sizeof(bits));
    crypto_generichash_update(&state, (const unsigned char *)code_key, strlen(code_key) + 1);
    crypto_generichash_update(&state, (const unsigned char *)student, strlen(student));
    crypto_generichash_final(&state, bits, sizeof(bits));
    access_format_code(bits, code);
}

/* The system is asked for many codes' bits at once, since each call is slow. */
typedef struct {
    unsigned char bits[25][ACCESS_CODE_BYTES];
    size_t left;
} chance_t;

static void draw_code(chance_t *chance, char code[ACCESS_CODE_SIZE])
{
    if (chance->left == 0) {
        randombytes_buf(chance->bits, sizeof(chance->bits));
        chance->left = sizeof(chance->bits) / sizeof(chance->bits[0]);
    }
    access_format_code(chance->bits[--chance->left], code);
}

static void plan_codes(import_t *import, const term_t *term)
{
    static const char *const header[] = {"student", "name", "code", "email"};
    const char *code_key = import->options.code_key;
    unsigned char key[ACCESS_KEY_SIZE];
    chance_t chance = {0};
    table_writer_t writer;
    access_derive_key(term, "imported codes", key);
    table_writer_init(&writer, import->report.scratch.pool, TABLE_WRITER_CSV);
    table_writer_row(&writer, header, 4);
    for (size_t i = 0; i < import->count; i++) {
        student_record_t *record = &import->students[i];
        const student_t *stored = term_student(term, record->spec.id);
        char code[ACCESS_CODE_SIZE];
        if (record->left_out) {
            continue;
        }
        bool is_new = stored == NULL || stored->code_hash[0] == '\0';
        if (code_key != NULL) {
            derive_code(key, code_key, record->spec.id, code);
        } else if (is_new) {
            draw_code(&chance, code);
        }
        if (is_new) {
            memcpy(record->code, code, sizeof(code));
        }
        if (is_new || (code_key != NULL && access_student(term, record->spec.id, code) != NULL)) {
            const student_spec_t *spec = &record->spec;
            table_writer_row(&writer, (const char *[]){spec->id, spec->name, code, spec->email}, 4);
            import->code_count++;
        }
    }
    size_t size = 0;
    import->codes = table_writer_finish(&writer, NULL, &size);
    import->report.scratch.exhausted |= import->codes == NULL;
}

static void report_student(const sheet_t *sheet, const student_spec_t *spec,
                           const student_t *stored)
{
    report_t *report = sheet->report;
    report_changes_t *changes = stored != NULL ? &report->changed : &report->added;
    const char *detail = "";
    if (report_wants_detail(changes) && stored == NULL) {
        detail = report_excerpt(report, spec->name != NULL ? spec->name : "");
    } else if (report_wants_detail(changes) && stored != NULL) {
        detail = fields_describe_changes(sheet, stored->spec, spec);
    }
    report_change(changes, spec->id, detail);
}

/* Gives the record the id that the term knows it by. Returns that student, if there is one. */
static const student_t *find_stored(import_t *import, const term_t *term, index_t *found,
                                    student_record_t *record)
{
    const char *written = record->spec.id;
    const student_t *stored = term_student(term, written);
    if (stored == NULL) {
        record->spec.id = ids_settle(import, &term->students, record->row, AS_STUDENT, written);
        record->left_out = ids_stays_cancelled(import, term, AS_STUDENT, record->spec.id);
        stored = term_student(term, record->spec.id);
    }
    if (sheet_has(&import->sheet, AS_NEAR_IDS) &&
        import_intern(import, found, record->spec.id, record) != record) {
        sheet_error(&import->sheet, record->row, AS_STUDENT, written,
                    "is a second name for a student in an earlier row");
    }
    return stored;
}

void students_plan(import_t *import, const term_t *term, int64_t now)
{
    const sheet_t *sheet = &import->sheet;
    index_t found = {0};
    (void)now;
    for (size_t i = 0; i < import->count; i++) {
        student_record_t *record = &import->students[i];
        const student_t *stored = find_stored(import, term, &found, record);
        const char *id = record->spec.id;
        import_progress(import, "checking", i, import->count);
        if (record->left_out) {
            continue;
        }
        if (stored != NULL) {
            record->spec = *stored->spec;
            record->spec.id = id;
            if (student_read_row(sheet, record->row, &record->spec) != 0) {
                continue;
            }
        }
        const char *fault = student_fault(&record->spec);
        if (fault != NULL) {
            report_error(sheet->report, record->row->number, NULL, NULL, "%s", fault);
        } else if (stored != NULL && record_equal(&student_type, &record->spec, stored->spec)) {
            sheet->report->unchanged++;
        } else {
            record->wanted = true;
            report_student(sheet, &record->spec, stored);
        }
    }
    index_clear(&found);
    if (report_is_clear(sheet->report)) {
        plan_codes(import, term);
    }
}

verdict_t students_apply(import_t *import, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < import->count && verdict == VERDICT_DONE; i++) {
        const student_record_t *record = &import->students[i];
        import_progress(import, "importing", i, import->count);
        if (record->wanted) {
            verdict = student_put(draft, &record->spec);
        }
        if (verdict == VERDICT_DONE && record->code[0] != '\0') {
            verdict = student_set_code(draft, record->spec.id, record->code);
        }
    }
    return verdict;
}
