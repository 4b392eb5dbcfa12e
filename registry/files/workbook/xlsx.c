/* An xlsx file's list of sheets, and the strings and number styles that its sheets share. */
#include <stdlib.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/files/workbook/formats.h"
#include "registry/files/workbook/xml.h"

/* The parts that relationships lead to. */
typedef struct {
    const char *from; /* the part whose relationships are being read; "" for the package */
    const char *book, *strings, *styles;
} paths_t;

static int open_in_book(xml_walk_t *walk, const char *name, const char **attributes)
{
    workbook_t *book = walk->book;
    if (strcmp(name, "workbookPr") == 0) {
        book->from_1904 |= chars_in_list(xml_attribute(attributes, "date1904"), "1|true");
    } else if (strcmp(name, "calcPr") == 0) {
        book->uncalculated = chars_in_list(xml_attribute(attributes, "fullCalcOnLoad"), "1|true");
    } else if (strcmp(name, "sheet") == 0) {
        book_sheet_t *sheet = book_add_sheet(book, xml_keep(walk, attributes, "name"));
        if (sheet == NULL) {
            return -1;
        }
        sheet->relation = xml_keep(walk, attributes, "id");
        sheet->path = "sheet";
        sheet->hidden = chars_in_list(xml_attribute(attributes, "state"), "hidden|veryHidden");
    }
    return 0;
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (size_t)(slash - path) + 1 : 0;
}

/* A target is a URL, relative to the part that names it. */
static const char *resolve(scratch_t *scratch, const char *from, const char *target)
{
    size_t length = target[0] == '/' || target[0] == '\\' ? 0 : folder_length(from);
    char *path = scratch_array(scratch, length + strlen(target) + 2, 1);
    if (path == NULL) {
        return "";
    }
    memcpy(path, from, length);
    while (*target != '\0') {
        size_t step = strcspn(target, "/\\");
        if (step == 2 && memcmp(target, "..", 2) == 0) {
            path[length - (length > 0)] = '\0';
            length = folder_length(path);
        } else if (step > 1 || (step == 1 && target[0] != '.')) {
            memcpy(path + length, target, step);
            length += step;
            path[length++] = '/';
        }
        target += step + (target[step] != '\0');
    }
    path[length - (length > 0)] = '\0';
    return path;
}

static int open_in_relations(xml_walk_t *walk, const char *name, const char **attributes)
{
    workbook_t *book = walk->book;
    paths_t *paths = walk->state;
    const char *from = paths->from;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || type == NULL) {
        return 0;
    }
    const char **path = strcmp(type, "/officeDocument") == 0  ? &paths->book
                        : strcmp(type, "/sharedStrings") == 0 ? &paths->strings
                        : strcmp(type, "/styles") == 0        ? &paths->styles
                                                              : NULL;
    const char *id = xml_attribute(attributes, "Id");
    for (size_t i = 0; path == NULL && i < book->sheet_count; i++) {
        path = strcmp(book->sheets[i].relation, id) == 0 ? &book->sheets[i].path : NULL;
    }
    if (path != NULL) {
        *path = resolve(book->source->scratch, from, xml_attribute(attributes, "Target"));
    }
    return 0;
}

static int open_in_strings(xml_walk_t *walk, const char *name, const char **attributes)
{
    (void)attributes;
    if (strcmp(name, "si") == 0) {
        walk->length = 0;
    }
    return 0;
}

static int close_in_strings(xml_walk_t *walk, const char *name)
{
    if (strcmp(name, "si") != 0) {
        return 0;
    }
    const char *text = xml_unescaped_text(walk);
    return book_add_string(walk->book,
                           scratch_copy(walk->book->source->scratch, text, walk->length));
}

static int open_in_styles(xml_walk_t *walk, const char *name, const char **attributes)
{
    bool *in_cell_styles = walk->state;
    size_t id = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    *in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0) {
        return book_add_format(walk->book, id, xml_attribute(attributes, "formatCode"));
    }
    return *in_cell_styles && strcmp(name, "xf") == 0 ? book_add_style(walk->book, id) : 0;
}

static int close_in_styles(xml_walk_t *walk, const char *name)
{
    walk->done = strcmp(name, "cellXfs") == 0;
    return 0;
}

static int walk_if_there(xml_walk_t *walk, const char *path)
{
    return xml_part_exists(walk->book, path) ? xml_walk(walk, path) : 0;
}

static int follow_relations(workbook_t *book, paths_t *paths, const char *from)
{
    int folder = (int)folder_length(from);
    xml_walk_t walk = {.book = book, .state = paths, .open = open_in_relations};
    paths->from = from;
    return walk_if_there(&walk, scratch_format(book->source->scratch, "%.*s_rels/%s.rels", folder,
                                               from, from + folder));
}

int xlsx_open(workbook_t *book)
{
    paths_t paths = {"", "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml"};
    bool in_cell_styles = false;
    xml_walk_t sheets = {.book = book, .open = open_in_book};
    xml_walk_t strings = {
        .book = book, .open = open_in_strings, .close = close_in_strings, XLSX_TEXT};
    xml_walk_t styles = {
        .book = book, .state = &in_cell_styles, .open = open_in_styles, .close = close_in_styles};
    book->format = "xlsx";
    book->read = xlsx_read_sheet;
    bool failed = follow_relations(book, &paths, "") != 0 || xml_walk(&sheets, paths.book) != 0 ||
                  follow_relations(book, &paths, paths.book) != 0 ||
                  walk_if_there(&strings, paths.strings) != 0 ||
                  walk_if_there(&styles, paths.styles) != 0;
    return failed ? -1 : 0;
}
