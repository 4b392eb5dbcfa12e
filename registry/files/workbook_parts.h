/* What is known of an open workbook. Internal to the xlsx reader. */
#ifndef REGISTRY_FILES_WORKBOOK_PARTS_H
#define REGISTRY_FILES_WORKBOOK_PARTS_H

#include <zip.h>

#include "registry/files/source_file.h"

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
    source_file_t *source;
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

#endif
