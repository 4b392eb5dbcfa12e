/* Streams one part of an xlsx file from libzip into Expat, within the limit on unpacked size. */
#ifndef REGISTRY_FILES_WORKBOOK_XML_H
#define REGISTRY_FILES_WORKBOOK_XML_H

#include <expat.h>

#include "base/result.h"
#include "registry/files/workbook_parts.h"

/* Walks one XML part. Names reach `open` and `close` without their namespace prefix. */
typedef struct xml_walk xml_walk_t;
struct xml_walk {
    struct workbook *book;
    void *state;
    void (*open)(xml_walk_t *walk, const char *name, const char **attributes);
    void (*close)(xml_walk_t *walk, const char *name);
    bool done;   /* set by a handler that has seen enough */
    bool failed; /* set by a handler that has recorded an error */

    /* The text of the <t> and <v> elements since a handler last set `length` to 0. */
    char *text;
    size_t length;

    XML_Parser parser;
    size_t unreported; /* bytes fed since Expat last reported a tag or text */
    int depth;
    bool in_text;
    bool in_phonetic;
};

/* Returns 0, also when an optional part is missing, or -1 with the reason in the book's source. */
MUST_CHECK int xml_walk(xml_walk_t *walk, const char *path, bool required);

/* The attribute's value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* The gathered text, with Excel's `_x000D_` escapes undone and "\n" for line ends. */
const char *xml_text(xml_walk_t *walk);

#endif
