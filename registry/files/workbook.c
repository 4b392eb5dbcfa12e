/* An xlsx file's list of sheets, and the strings and number styles that its sheets share. */
#include "registry/files/workbook.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/files/workbook_xml.h"

enum {
    MAX_SHEETS = 1000,
    MAX_FORMATS = 1024,
    MAX_STYLES = 1 << 16
};

typedef struct {
    number_style_t formats[MAX_FORMATS];
    bool in_cell_styles;
} style_state_t;

typedef struct {
    const char *strings;
    const char *styles;
} paths_t;

static const char *keep_attribute(xml_walk_t *walk, const char **attributes, const char *name)
{
    const char *value = xml_attribute(attributes, name);
    return scratch_copy(walk->book->source->scratch, value, strlen(value));
}

static void open_in_book(xml_walk_t *walk, const char *name, const char **attributes)
{
    workbook_t *book = walk->book;
    if (strcmp(name, "workbookPr") == 0) {
        book->from_1904 |= chars_in_list(xml_attribute(attributes, "date1904"), "1|true");
    } else if (strcmp(name, "sheet") == 0 && book->sheet_count < MAX_SHEETS) {
        book->sheets[book->sheet_count++] = (workbook_sheet_t){
            .name = keep_attribute(walk, attributes, "name"),
            .relation = keep_attribute(walk, attributes, "id"),
            .path = "sheet",
            .hidden = chars_in_list(xml_attribute(attributes, "state"), "hidden|veryHidden"),
        };
    }
}

static void open_in_relations(xml_walk_t *walk, const char *name, const char **attributes)
{
    workbook_t *book = walk->book;
    paths_t *paths = walk->state;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || type == NULL) {
        return;
    }
    const char **path = strcmp(type, "/sharedStrings") == 0 ? &paths->strings
                        : strcmp(type, "/styles") == 0      ? &paths->styles
                                                            : NULL;
    const char *id = xml_attribute(attributes, "Id");
    for (size_t i = 0; path == NULL && i < book->sheet_count; i++) {
        path = strcmp(book->sheets[i].relation, id) == 0 ? &book->sheets[i].path : NULL;
    }
    if (path != NULL) {
        const char *target = xml_attribute(attributes, "Target");
        *path = scratch_format(book->source->scratch, "%s%s", target[0] == '/' ? "" : "xl/",
                               target + (target[0] == '/'));
    }
}

static void open_in_strings(xml_walk_t *walk, const char *name, const char **attributes)
{
    (void)attributes;
    if (strcmp(name, "si") == 0) {
        walk->length = 0;
    }
}

static void close_in_strings(xml_walk_t *walk, const char *name)
{
    workbook_t *book = walk->book;
    scratch_t *scratch = book->source->scratch;
    if (strcmp(name, "si") != 0) {
        return;
    }
    if (book->string_count >= GRID_MAX_CELLS) {
        source_fail(book->source, "the file has more than the limit of %d cells", GRID_MAX_CELLS);
        walk->failed = true;
        return;
    }
    const char **strings =
        scratch_grow(scratch, (void *)book->strings, book->string_count, sizeof(*strings));
    if (strings != NULL) {
        const char *text = xml_text(walk);
        book->strings = strings;
        strings[book->string_count++] = scratch_copy(scratch, text, walk->length);
    }
}

static number_style_t style_of_code(const char *code)
{
    number_style_t style = {0};
    bool month = false;
    if (code[strspn(code, "0")] == '\0') {
        style.zeros = (int)strnlen(code, 20);
    }
    for (; *code != '\0' && *code != ';'; code++) {
        int letter = tolower((unsigned char)*code);
        if (letter == '"' || letter == '[') {
            code += strcspn(code + 1, letter == '"' ? "\"" : "]");
            style.time |= letter == '[' && *code == 'h';
            code += code[1] != '\0';
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            code += code[1] != '\0';
        } else {
            style.date |= letter == 'y' || letter == 'd';
            style.time |= letter == 'h' || letter == 's';
            month |= letter == 'm';
        }
    }
    style.date |= month && !style.time;
    return style;
}

/* The formats that the standard numbers, East Asian ones included, and leaves out of the file. */
static number_style_t built_in_style(size_t id)
{
    bool time = (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47) ||
                id == 55 || id == 56;
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (number_style_t){.date = date && !time, .time = time || id == 22};
}

static void open_in_styles(xml_walk_t *walk, const char *name, const char **attributes)
{
    workbook_t *book = walk->book;
    style_state_t *state = walk->state;
    size_t id = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    state->in_cell_styles |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0 && id < MAX_FORMATS) {
        state->formats[id] = style_of_code(xml_attribute(attributes, "formatCode"));
    } else if (state->in_cell_styles && strcmp(name, "xf") == 0 && book->style_count < MAX_STYLES) {
        number_style_t *styles =
            scratch_grow(book->source->scratch, book->styles, book->style_count, sizeof(*styles));
        if (styles != NULL) {
            book->styles = styles;
            styles[book->style_count++] = state->formats[id < MAX_FORMATS ? id : 0];
        }
    }
}

static void close_in_styles(xml_walk_t *walk, const char *name)
{
    walk->done = strcmp(name, "cellXfs") == 0;
}

static int read_shared_parts(workbook_t *book)
{
    paths_t paths = {"xl/sharedStrings.xml", "xl/styles.xml"};
    style_state_t state = {0};
    for (size_t id = 0; id < MAX_FORMATS; id++) {
        state.formats[id] = built_in_style(id);
    }
    xml_walk_t sheets = {.book = book, .open = open_in_book};
    xml_walk_t relations = {.book = book, .state = &paths, .open = open_in_relations};
    xml_walk_t strings = {.book = book, .open = open_in_strings, .close = close_in_strings};
    xml_walk_t styles = {
        .book = book, .state = &state, .open = open_in_styles, .close = close_in_styles};
    if (xml_walk(&sheets, "xl/workbook.xml", true) != 0 ||
        xml_walk(&relations, "xl/_rels/workbook.xml.rels", true) != 0 ||
        xml_walk(&strings, paths.strings, false) != 0 ||
        xml_walk(&styles, paths.styles, false) != 0) {
        return -1;
    }
    return book->sheet_count > 0 ? 0 : source_fail(book->source, "the workbook has no sheets");
}

workbook_t *workbook_open(source_file_t *source, const char *bytes, size_t size)
{
    workbook_t *book = scratch_array(source->scratch, 1, sizeof(*book));
    workbook_sheet_t *sheets = scratch_array(source->scratch, MAX_SHEETS, sizeof(*sheets));
    if (book == NULL || sheets == NULL) {
        return NULL;
    }
    *book = (workbook_t){.source = source, .sheets = sheets};
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *buffer = zip_source_buffer_create(bytes, size, 0, &error);
    book->zip = buffer != NULL ? zip_open_from_source(buffer, ZIP_RDONLY, &error) : NULL;
    if (book->zip == NULL) {
        source_fail(source, "the workbook is damaged or cut short: %s", zip_error_strerror(&error));
        zip_source_free(buffer);
    }
    zip_error_fini(&error);
    if (book->zip == NULL || read_shared_parts(book) != 0) {
        workbook_close(book);
        return NULL;
    }
    return book;
}

void workbook_close(workbook_t *book)
{
    if (book->zip != NULL) {
        zip_discard(book->zip);
    }
}

size_t workbook_sheet_count(const workbook_t *book)
{
    return book->sheet_count;
}

const char *workbook_sheet_name(const workbook_t *book, size_t sheet)
{
    return book->sheets[sheet].name;
}

bool workbook_sheet_is_hidden(const workbook_t *book, size_t sheet)
{
    return book->sheets[sheet].hidden;
}
