/* What a column of statuses says of a row. */
#ifndef REGISTRY_IMPORT_COLUMNS_STATUS_H
#define REGISTRY_IMPORT_COLUMNS_STATUS_H

#include "registry/import/columns/sheet.h"

typedef enum {
    STATUS_LIVE,
    STATUS_GONE,    /* cancelled, deleted, dropped or disabled */
    STATUS_WAITING, /* not an enrolment, and no reason to drop one */
} row_status_t;

/* The row's status, by the columns that are read. */
row_status_t sheet_status(const sheet_t *sheet, const grid_row_t *row);

/* The grade that a word such as `Withdrawn` or `bestanden` stands for, or NULL. Static. */
const char *status_grade(const char *text);

/* Asks about unread columns that mark as gone, or as not passed, rows that would be imported. */
void sheet_ask_about_status(sheet_t *sheet);

#endif
