/* Streams one part of a zipped workbook from libzip into Expat, within the limit on unpacked size.
 * Whatever returns -1 has left its reason in the book's source. Internal to this folder. */
#ifndef REGISTRY_FILES_WORKBOOK_XML_H
#define REGISTRY_FILES_WORKBOOK_XML_H

#include <expat.h>

#include "registry/files/workbook/book.h"

/* Where xlsx keeps text, and the hints at pronunciation that are no part of it. */
#define XLSX_TEXT .text_elements = "tv", .skipped = "rPh"

/* Names reach `open` and `close` without their namespace prefix. -1 from either ends the walk. */
typedef struct xml_walk xml_walk_t;
struct xml_walk {
    workbook_t *book;
    void *state;
    int (*open)(xml_walk_t *walk, const char *name, const char **attributes);
    int (*close)(xml_walk_t *walk, const char *name); /* may be NULL */
    const char *text_elements; /* one-letter names, whose text is gathered; may be NULL */
    const char *skipped;       /* an element to pass over with all that it holds; may be NULL */
    bool done;                 /* set by a handler that has seen enough */

    /* The text gathered since a handler last set `length` to 0. */
    char *text;
    size_t length;

    /* Private. */
    XML_Parser parser;
    size_t unreported; /* bytes fed since Expat last reported a tag or text */
    int depth, text_depth, skipped_depth;
    bool failed;
};

bool xml_part_exists(const workbook_t *book, const char *path);

MUST_CHECK int xml_walk(xml_walk_t *walk, const char *path);

/* The attribute's value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* The same, copied into the scratch. */
const char *xml_keep(xml_walk_t *walk, const char **attributes, const char *name);

/* Adds to the gathered text. */
MUST_CHECK int xml_append(xml_walk_t *walk, const char *text, size_t length);

/* The gathered text, which lasts until the handler returns. */
const char *xml_text(xml_walk_t *walk);

/* The same, with Excel's `_xHHHH_` escapes undone and "\n" for line ends. */
const char *xml_unescaped_text(xml_walk_t *walk);

#endif
