/* What the two halves of the xlsx reader share. Others use the functions in grid.h. */
#ifndef REGISTRY_FILES_WORKBOOK_H
#define REGISTRY_FILES_WORKBOOK_H

#include <expat.h>
#include <zip.h>

#include "base/result.h"
#include "registry/files/grid.h"

/* How a cell's style shows a number. */
typedef struct {
    bool date;
    bool time;
    int zeros; /* the width that a format such as 00000 pads to */
} number_style_t;

typedef struct {
    const char *name;
    const char *relation;
    const char *path;
    bool hidden;
} workbook_sheet_t;

struct workbook {
    report_t *report;
    zip_t *zip;
    size_t unpacked;
    bool from_1904;
    workbook_sheet_t *sheets;
    size_t sheet_count;
    const char **strings;
    size_t string_count;
    number_style_t *styles;
    size_t style_count;
};

/* Walks one XML part. Names reach `open` and `close` without their namespace prefix. */
typedef struct xml_walk xml_walk_t;
struct xml_walk {
    workbook_t *book;
    void *state;
    void (*open)(xml_walk_t *walk, const char *name, const char **attributes);
    void (*close)(xml_walk_t *walk, const char *name);
    bool done;   /* set by a handler that has seen enough */
    bool failed; /* set by a handler that has reported an error */

    /* The text of the <t> and <v> elements since a handler last set `length` to 0. */
    char *text;
    size_t length;

    XML_Parser parser;
    size_t unreported; /* bytes fed since Expat last reported a tag or text */
    int depth;
    bool in_text;
    bool in_phonetic;
};

/* Returns 0, also when an optional part is missing, or -1 after reporting why not. */
MUST_CHECK int xml_walk(xml_walk_t *walk, const char *path, bool required);

/* The attribute's value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* The gathered text, with Excel's `_x000D_` escapes undone and "\n" for line ends. */
const char *xml_text(xml_walk_t *walk);

#endif
