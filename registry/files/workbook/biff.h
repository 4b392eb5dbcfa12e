/* The records that an xls workbook is made of (BIFF8, in [MS-XLS]). Internal to this folder. */
#ifndef REGISTRY_FILES_WORKBOOK_BIFF_H
#define REGISTRY_FILES_WORKBOOK_BIFF_H

#include "registry/files/workbook/book.h"
#include "registry/files/workbook/compound.h"

enum {
    BIFF_FORMULA = 0x0006,
    BIFF_END = 0x000A,
    BIFF_DATE_1904 = 0x0022,
    BIFF_PASSWORD = 0x002F,
    BIFF_CONTINUE = 0x003C,
    BIFF_SHEET = 0x0085,
    BIFF_SHORT_NUMBERS = 0x00BD,
    BIFF_RICH_TEXT = 0x00D6,
    BIFF_STYLE = 0x00E0,
    BIFF_MERGED = 0x00E5,
    BIFF_STRINGS = 0x00FC,
    BIFF_SHARED_TEXT = 0x00FD,
    BIFF_CALCULATED = 0x01C1,
    BIFF_NUMBER = 0x0203,
    BIFF_TEXT = 0x0204,
    BIFF_FLAG_OR_ERROR = 0x0205,
    BIFF_FORMULA_TEXT = 0x0207,
    BIFF_SHORT_NUMBER = 0x027E,
    BIFF_FORMAT = 0x041E,
    BIFF_BEGIN = 0x0809,
};

/* Set `book` and `end`, where the first record is. Reading past the end of a record gives zeros and
 * sets `damaged`, so a caller checks once for each record. */
typedef struct {
    workbook_t *book;
    unsigned type;
    size_t at, end;
    bool damaged;
} biff_t;

/* Moves to the next record. Returns -1, with the reason in the book's source, if there is none or
 * the last was damaged. */
MUST_CHECK int biff_next(biff_t *biff);

/* Whether nothing is left of the record, and no record continues it. */
bool biff_is_spent(const biff_t *biff);

/* Steps over a number of up to 8 bytes. */
uint64_t biff_take(biff_t *biff, size_t size);

/* Steps over a string whose length takes `length_size` bytes, and returns it in the scratch. */
const char *biff_take_text(biff_t *biff, size_t length_size);

#endif
