#include "registry/files/workbook/xml.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/workbook/utf16.h"

/* Expat keeps a whole tag in memory and scans it again with each chunk, so tags are limited too. */
enum {
    CHUNK = 64 << 10,
    MAX_DEPTH = 64,
    MAX_TOKEN = 4 << 20
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; attributes[0] != NULL; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

const char *xml_keep(xml_walk_t *walk, const char **attributes, const char *name)
{
    const char *value = xml_attribute(attributes, name);
    return scratch_copy(walk->book->source->scratch, value, strlen(value));
}

int xml_append(xml_walk_t *walk, const char *text, size_t length)
{
    if (walk->length + length > GRID_MAX_CELL) {
        return source_fail(walk->book->source, "a cell is longer than the limit of %d KiB",
                           GRID_MAX_CELL >> 10);
    }
    memcpy(walk->text + walk->length, text, length);
    walk->length += length;
    return 0;
}

const char *xml_text(xml_walk_t *walk)
{
    walk->text[walk->length] = '\0';
    return walk->text;
}

static bool is_escape(const char *text)
{
    return text[0] == '_' && text[1] == 'x' && strspn(text + 2, "0123456789abcdefABCDEF") == 4 &&
           text[6] == '_';
}

const char *xml_unescaped_text(xml_walk_t *walk)
{
    char *text = walk->text;
    size_t kept = 0;
    uint16_t high = 0;
    bool after_return = false;
    for (const char *at = xml_text(walk); *at != '\0';) {
        bool escaped = is_escape(at);
        uint16_t unit = escaped ? (uint16_t)strtol(at + 2, NULL, 16) : (unsigned char)*at;
        at += escaped ? 7 : 1;
        if (escaped && unit >= 0x80) {
            kept = utf16_append(text, kept, unit, &high);
        } else if (unit != '\0' && (unit != '\n' || !after_return)) {
            text[kept++] = (char)(unit == '\r' ? '\n' : unit);
            high = 0;
        }
        after_return = unit == '\r';
    }
    walk->length = kept;
    return xml_text(walk);
}

static bool stop_if_over(xml_walk_t *walk)
{
    bool over = walk->done || walk->failed || walk->book->source->scratch->exhausted;
    if (over) {
        XML_StopParser(walk->parser, XML_FALSE);
    }
    return over;
}

static void on_open(void *context, const char *name, const char **attributes)
{
    xml_walk_t *walk = context;
    name = local_name(name);
    walk->unreported = 0;
    if (++walk->depth > MAX_DEPTH) {
        XML_StopParser(walk->parser, XML_FALSE);
    } else if (stop_if_over(walk) || walk->skipped_depth != 0) {
        return;
    } else if (walk->skipped != NULL && strcmp(name, walk->skipped) == 0) {
        walk->skipped_depth = walk->depth;
    } else {
        if (walk->text_elements != NULL && name[0] != '\0' && name[1] == '\0' &&
            strchr(walk->text_elements, name[0]) != NULL) {
            walk->text_depth = walk->depth;
        }
        walk->failed = walk->open(walk, name, attributes) != 0;
    }
}

static void on_close(void *context, const char *name)
{
    xml_walk_t *walk = context;
    int depth = walk->depth--;
    walk->unreported = 0;
    walk->text_depth = depth == walk->text_depth ? 0 : walk->text_depth;
    if (walk->skipped_depth != 0) {
        walk->skipped_depth = depth == walk->skipped_depth ? 0 : walk->skipped_depth;
    } else if (depth <= MAX_DEPTH && !stop_if_over(walk) && walk->close != NULL) {
        walk->failed = walk->close(walk, local_name(name)) != 0;
    }
}

static void on_text(void *context, const char *text, int length)
{
    xml_walk_t *walk = context;
    walk->unreported = 0;
    if (walk->text_depth != 0 && walk->skipped_depth == 0 && !stop_if_over(walk)) {
        walk->failed = xml_append(walk, text, (size_t)length) != 0;
    }
}

/* No workbook has a DOCTYPE, and without one there are no entities to expand. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    (void)name, (void)system, (void)public, (void)has_subset;
    XML_StopParser(((xml_walk_t *)context)->parser, XML_FALSE);
}

static int refuse_size(source_file_t *source)
{
    return source_fail(source, "the workbook unpacks to more than the limit of %d MiB",
                       GRID_MAX_UNPACKED >> 20);
}

static int feed(xml_walk_t *walk, zip_file_t *file, const char *path)
{
    source_file_t *source = walk->book->source;
    for (zip_int64_t size = 1; size > 0;) {
        void *chunk = XML_GetBuffer(walk->parser, CHUNK);
        if (chunk == NULL) {
            source->scratch->exhausted = true;
            return -1;
        }
        size = zip_fread(file, chunk, CHUNK);
        if (size < 0) {
            return source_fail(source, "the workbook is damaged: %s: %s", path,
                               zip_file_strerror(file));
        }
        walk->book->unpacked += (size_t)size;
        if (walk->book->unpacked > GRID_MAX_UNPACKED) {
            return refuse_size(source);
        }
        walk->unreported += (size_t)size;
        bool parsed = XML_ParseBuffer(walk->parser, (int)size, size == 0) == XML_STATUS_OK;
        if (walk->failed || source->scratch->exhausted) {
            return -1;
        }
        if (walk->done) {
            return 0;
        }
        if (!parsed || walk->unreported > MAX_TOKEN) {
            return source_fail(source, "the workbook is damaged: %s is not a spreadsheet's XML",
                               path);
        }
    }
    return 0;
}

/* Steps over a character of a part's name, in the form in which names are compared: without regard
 * to case, to URL escapes, or to the backslashes that some Windows programs write. */
static int take_name_byte(const char **name)
{
    const char *at = (*name)++;
    int byte = (unsigned char)*at;
    if (byte == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
        byte = (int)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
        *name += 2;
    }
    return byte == '\\' ? '/' : tolower(byte);
}

static bool is_same_part(const char *name, const char *path)
{
    name += name[0] == '/' || name[0] == '\\';
    while (*name != '\0' && *path != '\0') {
        if (take_name_byte(&name) != take_name_byte(&path)) {
            return false;
        }
    }
    return *name == *path;
}

/* The part's index, or -1. */
static zip_int64_t find_part(const workbook_t *book, const char *path)
{
    zip_int64_t index = zip_name_locate(book->zip, path, 0);
    for (zip_int64_t i = 0; index < 0 && i < zip_get_num_entries(book->zip, 0); i++) {
        const char *name = zip_get_name(book->zip, (zip_uint64_t)i, 0);
        index = name != NULL && is_same_part(name, path) ? i : -1;
    }
    return index;
}

bool xml_part_exists(const workbook_t *book, const char *path)
{
    return find_part(book, path) >= 0;
}

int xml_walk(xml_walk_t *walk, const char *path)
{
    source_file_t *source = walk->book->source;
    zip_int64_t index = find_part(walk->book, path);
    zip_stat_t part;
    if (index < 0 || zip_stat_index(walk->book->zip, (zip_uint64_t)index, 0, &part) != 0) {
        return source_fail(source,
                           "this zip file is not an xlsx or ods workbook (it has no %s); save the "
                           "sheet as xlsx or CSV",
                           path);
    }
    if (part.size > GRID_MAX_UNPACKED) {
        return refuse_size(source);
    }
    zip_file_t *file = zip_fopen_index(walk->book->zip, part.index, 0);
    if (file == NULL) {
        return source_fail(source, "the workbook cannot be read: %s",
                           zip_strerror(walk->book->zip));
    }
    int result = -1;
    walk->parser = XML_ParserCreate(NULL);
    walk->text = malloc(GRID_MAX_CELL + 1);
    if (walk->parser == NULL || walk->text == NULL) {
        source->scratch->exhausted = true;
    } else {
        XML_SetUserData(walk->parser, walk);
        XML_SetElementHandler(walk->parser, on_open, on_close);
        XML_SetCharacterDataHandler(walk->parser, on_text);
        XML_SetStartDoctypeDeclHandler(walk->parser, on_doctype);
        result = feed(walk, file, path);
    }
    free(walk->text);
    XML_ParserFree(walk->parser);
    zip_fclose(file);
    return result;
}
