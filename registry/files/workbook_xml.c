#include "registry/files/workbook_xml.h"

#include <stdlib.h>
#include <string.h>

#include "registry/files/grid.h"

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

const char *xml_text(xml_walk_t *walk)
{
    char *text = walk->text;
    size_t kept = 0;
    text[walk->length] = '\0';
    for (size_t at = 0; at < walk->length; at++) {
        char byte = text[at];
        if (byte == '_' && strncmp(text + at, "_x00", 4) == 0 &&
            strspn(text + at + 4, "0123456789abcdefABCDEF") == 2 && text[at + 6] == '_' &&
            text[at + 4] < '8') {
            byte = (char)strtol(text + at + 4, NULL, 16);
            at += 6;
        }
        if (byte != '\0' && (byte != '\r' || text[at + 1] != '\n')) {
            text[kept++] = (char)(byte == '\r' ? '\n' : byte);
        }
    }
    text[kept] = '\0';
    walk->length = kept;
    return text;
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
    walk->unreported = 0;
    if (++walk->depth > MAX_DEPTH) {
        XML_StopParser(walk->parser, XML_FALSE);
    } else if (!stop_if_over(walk)) {
        name = local_name(name);
        walk->in_phonetic |= strcmp(name, "rPh") == 0;
        walk->in_text = (name[0] == 't' || name[0] == 'v') && name[1] == '\0';
        walk->open(walk, name, attributes);
    }
}

static void on_close(void *context, const char *name)
{
    xml_walk_t *walk = context;
    name = local_name(name);
    walk->unreported = 0;
    walk->depth--;
    walk->in_text = false;
    walk->in_phonetic &= strcmp(name, "rPh") != 0;
    if (!stop_if_over(walk) && walk->close != NULL) {
        walk->close(walk, name);
    }
}

static void on_text(void *context, const char *text, int length)
{
    xml_walk_t *walk = context;
    walk->unreported = 0;
    if (!walk->in_text || walk->in_phonetic || stop_if_over(walk)) {
        return;
    }
    if (walk->length + (size_t)length > GRID_MAX_CELL) {
        source_fail(walk->book->source, "a cell is longer than the limit of %d KiB",
                    GRID_MAX_CELL >> 10);
        walk->failed = true;
        return;
    }
    memcpy(walk->text + walk->length, text, (size_t)length);
    walk->length += (size_t)length;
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

int xml_walk(xml_walk_t *walk, const char *path, bool required)
{
    source_file_t *source = walk->book->source;
    zip_stat_t part;
    if (zip_stat(walk->book->zip, path, ZIP_FL_NOCASE, &part) != 0) {
        return required ? source_fail(source,
                                      "this zip file is not an xlsx workbook (it has no "
                                      "%s); save the sheet as xlsx or CSV",
                                      path)
                        : 0;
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
