/* A workbook keeps times, dates and many identifiers as numbers, and only a cell's format says
 * which it is. These functions give the text that the importer should see. Pure. */
#ifndef REGISTRY_FILES_WORKBOOK_NUMBER_H
#define REGISTRY_FILES_WORKBOOK_NUMBER_H

#include "registry/files/scratch.h"

#define NUMBER_TEXT_SIZE 96

typedef struct {
    bool date, time;
    const char *shape; /* of an identifier, as from `"S"0000000` or `000-00-0000`; or NULL */
} number_style_t;

/* The style of a format's code. It points into the scratch. */
number_style_t number_style_of_code(scratch_t *scratch, const char *code);

/* The style of a format that the standard numbers and leaves out of the file. */
number_style_t number_style_built_in(size_t id);

/* Writes the number as a moment, an identifier or, to Excel's 15 digits, a plain number. */
void number_show(double value, number_style_t style, bool from_1904, char text[NUMBER_TEXT_SIZE]);

/* The same for a number in digits. Returns `text`, or `digits` where they are best as they are. */
const char *number_show_digits(const char *digits, number_style_t style, bool from_1904,
                               char text[NUMBER_TEXT_SIZE]);

/* The same for an ISO 8601 date, time or duration, which is rounded to the second: programs write
 * 11:00 as 10:59:59.9999999999984. */
const char *number_show_iso(const char *iso, char text[NUMBER_TEXT_SIZE]);

#endif
