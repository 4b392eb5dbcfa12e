/* Tells the formats apart, and hands each to its reader. */
#include "registry/files/workbook/workbook.h"

#include <string.h>

#include "registry/files/workbook/compound.h"
#include "registry/files/workbook/formats.h"
#include "registry/files/workbook/xml.h"

static bool is_zip(const char *bytes, size_t size)
{
    return size >= 4 &&
           (memcmp(bytes, "PK\x03\x04", 4) == 0 || memcmp(bytes, "PK\x05\x06", 4) == 0);
}

bool workbook_is_in(const char *bytes, size_t size)
{
    return is_zip(bytes, size) || compound_is_in(bytes, size);
}

static int open_zip(workbook_t *book, const char *bytes, size_t size)
{
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *buffer = zip_source_buffer_create(bytes, size, 0, &error);
    book->zip = buffer != NULL ? zip_open_from_source(buffer, ZIP_RDONLY, &error) : NULL;
    if (book->zip == NULL) {
        source_fail(book->source, "the workbook is damaged or cut short: %s",
                    zip_error_strerror(&error));
        zip_source_free(buffer);
    }
    zip_error_fini(&error);
    if (book->zip == NULL) {
        return -1;
    }
    return xml_part_exists(book, "content.xml") ? ods_open(book) : xlsx_open(book);
}

workbook_t *workbook_open(source_file_t *source, const char *bytes, size_t size)
{
    workbook_t *book = scratch_array(source->scratch, 1, sizeof(*book));
    if (book == NULL) {
        return NULL;
    }
    book->source = source;
    int result = is_zip(bytes, size) ? open_zip(book, bytes, size) : xls_open(book, bytes, size);
    if (result == 0 && book->sheet_count == 0) {
        result = source_fail(source, "the workbook has no sheets");
    }
    if (result != 0) {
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

const char *workbook_format(const workbook_t *book)
{
    return book->format;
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

int workbook_read(workbook_t *book, size_t sheet, grid_t *grid)
{
    grid->ragged = true;
    return book->read(book, &book->sheets[sheet], grid);
}
