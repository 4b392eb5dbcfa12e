#include "registry/import/ids.h"

#include <ctype.h>
#include <string.h>

#include "registry/model/text.h"

/* The stored ids that have one key. */
typedef struct {
    const char *id;
    bool has_rival;
} near_t;

/* Lower case, without spaces, and without the zeros that begin a number. */
static void near_key(const char *id, char key[TEXT_ID_MAX + 1])
{
    size_t length = 0;
    for (bool in_number = false; *id != '\0' && length + 4 <= TEXT_ID_MAX;) {
        const char *start = id;
        uint32_t code = chars_next(&id);
        if (chars_is_space(code) || (code == '0' && !in_number && isdigit((unsigned char)*id))) {
            continue;
        }
        in_number = code >= '0' && code <= '9';
        for (; start < id; start++) {
            key[length++] = (char)tolower((unsigned char)*start);
        }
    }
    key[length] = '\0';
}

static const near_t *find_near(import_t *import, const index_t *ids, column_role_t role,
                               const char *id)
{
    scratch_t *scratch = &import->report.scratch;
    index_t *by_key = role == AS_STUDENT ? &import->near_students : &import->near_sections;
    char key[TEXT_ID_MAX + 1];
    if (ids->count == 0) {
        return NULL;
    }
    near_t *all = by_key->count == 0 ? scratch_array(scratch, ids->count, sizeof(*all)) : NULL;
    for (size_t i = 0; all != NULL && i < ids->count; i++) {
        all[i].id = role == AS_STUDENT ? ((const student_t *)ids->items[i])->id
                                       : ((const section_t *)ids->items[i])->id;
        near_key(all[i].id, key);
        near_t *first =
            import_intern(import, by_key, scratch_copy(scratch, key, strlen(key)), &all[i]);
        first->has_rival = first != &all[i];
    }
    near_key(id, key);
    return index_find(by_key, key);
}

const char *ids_near(import_t *import, const index_t *ids, column_role_t role, const char *id)
{
    if (index_find(ids, id) != NULL) {
        return id;
    }
    const near_t *near = find_near(import, ids, role, id);
    return near != NULL ? scratch_copy(&import->report.scratch, near->id, strlen(near->id)) : NULL;
}

const char *ids_settle(import_t *import, const index_t *ids, const grid_row_t *row,
                       column_role_t role, const char *id)
{
    const sheet_t *sheet = &import->sheet;
    const char *near = ids_near(import, ids, role, id);
    if (near == NULL || near == id || sheet_is_set(sheet, AS_NEAR_IDS, "different")) {
        return id;
    }
    if (!sheet_has(sheet, AS_NEAR_IDS)) {
        roll_add(&import->twins, sheet->report,
                 scratch_format(sheet->scratch, "\"%s\" and \"%s\"", id, near));
        return id;
    }
    const near_t *found = find_near(import, ids, role, id);
    if (found != NULL && found->has_rival) {
        sheet_error(sheet, row, role, id,
                    scratch_format(sheet->scratch, "is near to \"%s\" and to another id", near));
        return id;
    }
    return near;
}

static const index_t *ids_of(const term_t *term, column_role_t role)
{
    return role == AS_STUDENT ? &term->students : &term->sections;
}

static void *find_live(const term_t *term, column_role_t role, const char *id)
{
    return role == AS_STUDENT ? (void *)term_student(term, id) : (void *)term_section(term, id);
}

bool ids_stays_cancelled(import_t *import, const term_t *term, column_role_t role, const char *id)
{
    if (import->options.revive || index_find(ids_of(term, role), id) == NULL ||
        find_live(term, role, id) != NULL) {
        return false;
    }
    roll_add(&import->cancelled, &import->report, id);
    import->report.left_out++;
    return true;
}

void *ids_refer(import_t *import, const term_t *term, const grid_row_t *row, column_role_t role,
                const char *id)
{
    const sheet_t *sheet = &import->sheet;
    void *found = find_live(term, role, id);
    if (found != NULL) {
        return found;
    }
    bool accepts_near = sheet_is_set(sheet, AS_NEAR_IDS, "same");
    id = accepts_near ? ids_settle(import, ids_of(term, role), row, role, id) : id;
    found = find_live(term, role, id);
    if (found != NULL || (import->options.sync && ids_stays_cancelled(import, term, role, id))) {
        return found;
    }
    const char *near = ids_near(import, ids_of(term, role), role, id);
    const char *advice = role == AS_STUDENT ? "; import the students first" : "";
    if (near == id) {
        advice = " any more, having been cancelled";
    } else if (near != NULL) {
        advice = scratch_format(sheet->scratch, ", but \"%s\" is; --set near_ids=same reads it so",
                                near);
    }
    sheet_error(
        sheet, row, role, id,
        scratch_format(sheet->scratch, "is not a %s of this term%s", roles[role].name, advice));
    return NULL;
}

void ids_finish(import_t *import)
{
    report_t *report = &import->report;
    table_t table = import->options.table;
    index_clear(&import->near_students);
    index_clear(&import->near_sections);
    roll_warn(&import->cancelled, report,
              table == TABLE_SECTIONS || table == TABLE_STUDENTS
                  ? "left out what has been cancelled here, which --revive would bring back"
                  : "left out the rows of what has been cancelled here");
    if (import->twins.count > 0) {
        report_ask(report,
                   "Ids in the file differ from stored ones only by case, spaces or leading "
                   "zeros: %s. Are they the same?",
                   roll_names(&import->twins, report));
        report_offer(report, "set", "near_ids=same", NULL);
        report_offer(report, "set", "near_ids=different", NULL);
    }
}
