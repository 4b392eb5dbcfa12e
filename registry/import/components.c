#include "registry/import/components.h"

#include <string.h>

#include "registry/import/columns/column.h"

/* What the sections of one course have in common. */
typedef struct {
    section_spec_t *lead; /* a lecture, or else the first */
    unsigned kinds;
    bool parts_differ, titles_differ, credits_differ;
} family_t;

static bool is_lecture(const char *component)
{
    return component[0] == '\0' || cell_kind(component) == KIND_LECTURE;
}

/* Each section's family, or NULL without memory. `parts` names each section's component. */
static family_t **gather(import_t *import, const char *const *parts)
{
    scratch_t *scratch = &import->report.scratch;
    family_t **of = scratch_array(scratch, import->count, sizeof(family_t *));
    family_t *families = scratch_array(scratch, import->count, sizeof(*families));
    index_t by_course = {0};
    for (size_t i = 0; of != NULL && families != NULL && i < import->count; i++) {
        section_spec_t *spec = &import->sections[i].spec;
        family_t *family = of[i] = import_intern(import, &by_course, spec->course, &families[i]);
        section_spec_t *lead = family->lead = family->lead != NULL ? family->lead : spec;
        const char *first = parts[family - families];
        family->kinds |= 1U << cell_kind(parts[i]);
        family->parts_differ |= spec->course[0] != '\0' && strcasecmp(first, parts[i]) != 0 &&
                                !(is_lecture(first) && is_lecture(parts[i]));
        family->titles_differ |= strcmp(lead->title, spec->title) != 0;
        family->credits_differ |=
            lead->credits != spec->credits || lead->max_credits != spec->max_credits;
        family->lead = is_lecture(parts[i]) && !is_lecture(lead->component) ? spec : lead;
    }
    index_clear(&by_course);
    return scratch->exhausted ? NULL : of;
}

static bool is_companion(const char *value)
{
    return cell_kind(value) > KIND_LECTURE;
}

/* The letters of `LEC001`, or the name of the kind. A section with a lecture among its rows is one.
 */
static const char *part_of(import_t *import, size_t index, size_t column)
{
    const sheet_t *sheet = &import->sheet;
    const grid_row_t *row = import->sections[index].row;
    const grid_row_t *end = index + 1 < import->count ? import->sections[index + 1].row
                                                      : sheet->rows + sheet->row_count;
    const char *cell = grid_cell(row, column);
    if (column == sheet->bindings[AS_SECTION].column) {
        cell_skip(&cell, "0123456789-_ ");
        return scratch_copy(sheet->scratch, cell, strcspn(cell, "0123456789-_ "));
    }
    cell_kind_t kind = cell_kind(cell);
    for (; row < end; row++) {
        kind = cell_kind(grid_cell(row, column)) == KIND_LECTURE ? KIND_LECTURE : kind;
    }
    return kind > KIND_EXAM ? cell_kind_name(kind) : "";
}

/* `Online` beside a lab is its lecture, unless the two are different topics under one number. */
static bool is_bound(const family_t *family, bool by_label)
{
    bool has_companion = family->kinds >> (KIND_LECTURE + 1) != 0;
    bool has_lecture = (family->kinds & 1U << KIND_LECTURE) != 0;
    return family->parts_differ &&
           (by_label ||
            (has_companion && (has_lecture || !(family->titles_differ || family->credits_differ))));
}

static void ask(import_t *import, size_t column, family_t **families, const char **parts,
                size_t index)
{
    size_t other = index;
    while (other + 1 < import->count &&
           (families[other] != families[index] || strcasecmp(parts[other], parts[index]) == 0)) {
        other++;
    }
    report_ask(&import->report,
               "By column %s, %s has sections of several kinds, such as %s and %s. Does a student "
               "take one of each kind (the first choice), or just one section?",
               import->sheet.columns[column].header, import->sections[index].spec.course,
               parts[index][0] != '\0' ? parts[index] : "lecture",
               parts[other][0] != '\0' ? parts[other] : "lecture");
    report_offer(&import->report, "set", "components=by_kind", NULL);
    report_offer(&import->report, "set", "components=none", NULL);
}

/* Returns whether the column binds any course's sections together. */
static bool try_column(import_t *import, size_t column, const char **parts)
{
    bool by_label = column == import->sheet.bindings[AS_SECTION].column;
    bool found = false;
    for (size_t i = 0; i < import->count; i++) {
        parts[i] = part_of(import, i, column);
    }
    family_t **families = gather(import, parts);
    for (size_t i = 0; families != NULL && i < import->count; i++) {
        if (!is_bound(families[i], by_label)) {
            continue;
        }
        if (!sheet_has(&import->sheet, AS_COMPONENTS)) {
            ask(import, column, families, parts, i);
            return true;
        }
        import->sections[i].spec.component = parts[i][0] != '\0' ? parts[i] : "lecture";
        found = true;
    }
    return found;
}

static bool has_kinds(const sheet_t *sheet, size_t column)
{
    bool is_label = column == sheet->bindings[AS_SECTION].column;
    /* Long ids are not labels, and looking at each would take time. */
    if (is_label && !sheet->joins_labels && strlen(grid_cell(&sheet->rows[0], column)) > 7) {
        return false;
    }
    return (is_label || sheet_is_unread(sheet, column) ||
            column == sheet->bindings[AS_KIND].column) &&
           !sheet_header_holds(sheet, column, "room|facil|raum|salle|camp|bldg|build") &&
           sheet_column_has(sheet, column, is_companion);
}

static bool derive(import_t *import, const char **parts)
{
    sheet_t *sheet = &import->sheet;
    /* The sections' own labels come last. */
    for (size_t i = 0; i <= sheet->column_count; i++) {
        size_t label = sheet->bindings[AS_SECTION].column;
        size_t column = i < sheet->column_count ? i : label;
        if (i != label && column != NO_COLUMN && has_kinds(sheet, column) &&
            try_column(import, column, parts)) {
            if (sheet_has(sheet, AS_COMPONENTS)) {
                sheet->columns[column].note = "gives the components";
            }
            return true;
        }
    }
    return false;
}

static void warn_of_binding(import_t *import, const section_spec_t *lead,
                            const section_spec_t *spec)
{
    report_t *report = &import->report;
    report_warn(report,
                "students must take a section of each of a course's components, such as \"%s\" and "
                "\"%s\" of %s; if they are alternatives, use --set component=",
                report_excerpt(report, lead->component), report_excerpt(report, spec->component),
                spec->course);
}

/* Other systems print the course's credits in every row, and may mean by a component only how a
 * section is taught. */
static void count_once(import_t *import, const char **parts)
{
    const sheet_t *sheet = &import->sheet;
    bool must_warn = sheet_has(sheet, AS_COMPONENT) && sheet_is_foreign(sheet);
    tally_t repeated = {0};
    for (size_t i = 0; i < import->count; i++) {
        parts[i] = import->sections[i].spec.component;
    }
    family_t **families = gather(import, parts);
    for (size_t i = 0; families != NULL && i < import->count; i++) {
        section_spec_t *spec = &import->sections[i].spec;
        const section_spec_t *lead = families[i]->lead;
        if (!families[i]->parts_differ || strcasecmp(spec->component, lead->component) == 0 ||
            (is_lecture(spec->component) && is_lecture(lead->component))) {
            continue;
        }
        if (must_warn) {
            warn_of_binding(import, lead, spec);
            must_warn = false;
        }
        if (!families[i]->credits_differ && (spec->credits > 0 || spec->max_credits > 0) &&
            !sheet_is_set(sheet, AS_COMPONENT_CREDITS, "add")) {
            spec->credits = 0;
            spec->max_credits = UNSET;
            spec->credits_either = false;
            tally_add(&repeated, import->sections[i].row);
        }
    }
    tally_warn(&repeated, &import->report,
               "credits that all of a course's components repeat are counted once, with the "
               "lecture; --set component_credits=add adds them up");
}

void components_settle(import_t *import)
{
    const sheet_t *sheet = &import->sheet;
    bool is_foreign = sheet_is_foreign(sheet);
    bool derives = sheet->bindings[AS_COMPONENT].rank == RANK_NONE &&
                   (sheet_has(sheet, AS_COMPONENTS) ? sheet_is_set(sheet, AS_COMPONENTS, "by_kind")
                                                    : is_foreign);
    bool is_given =
        sheet_has(sheet, AS_COMPONENT) && (is_foreign || sheet_has(sheet, AS_COMPONENT_CREDITS));
    const char **parts =
        import->count > 0 ? scratch_array(sheet->scratch, import->count, sizeof(*parts)) : NULL;
    if (parts != NULL && (is_given || (derives && derive(import, parts)))) {
        count_once(import, parts);
    }
}
