/* An xls file's list of sheets, and the strings and number styles that its sheets share.
 *
 * FreeXL, the reader that Debian has, leaves out formulas' results and error cells, so a hold that
 * a formula gives would be read as blank and lifted. */
#include "registry/files/workbook/biff.h"
#include "registry/files/workbook/formats.h"

enum {
    VERSION_97 = 0x0600,
    KIND_WORKSHEET = 0
};

static int read_sheet_entry(biff_t *biff)
{
    size_t offset = biff_take(biff, 4);
    bool hidden = (biff_take(biff, 1) & 3) != 0;
    if (biff_take(biff, 1) != KIND_WORKSHEET) {
        return 0;
    }
    book_sheet_t *sheet = book_add_sheet(biff->book, biff_take_text(biff, 1));
    if (sheet == NULL) {
        return -1;
    }
    sheet->offset = offset;
    sheet->hidden = hidden;
    return 0;
}

static int read_strings(biff_t *biff)
{
    biff_take(biff, 8); /* two counts, which some programs get wrong */
    while (!biff_is_spent(biff)) {
        if (book_add_string(biff->book, biff_take_text(biff, 2)) != 0) {
            return -1;
        }
    }
    return 0;
}

static int refuse(workbook_t *book)
{
    return source_fail(book->source, "this file has a password, or is not a workbook of Excel 97 "
                                     "or later; save it as xlsx or CSV, with no password");
}

static int read_shared_record(biff_t *biff)
{
    workbook_t *book = biff->book;
    switch (biff->type) {
    case BIFF_BEGIN:
        return biff_take(biff, 2) == VERSION_97 ? 0 : refuse(book);
    case BIFF_PASSWORD:
        return refuse(book);
    case BIFF_DATE_1904:
        book->from_1904 = biff_take(biff, 2) == 1;
        return 0;
    case BIFF_CALCULATED:
        book->uncalculated = false;
        return 0;
    case BIFF_FORMAT: {
        size_t id = biff_take(biff, 2);
        return book_add_format(book, id, biff_take_text(biff, 2));
    }
    case BIFF_STYLE:
        return book_add_style(book, biff_take(biff, 4) >> 16);
    case BIFF_SHEET:
        return read_sheet_entry(biff);
    case BIFF_STRINGS:
        return read_strings(biff);
    default:
        return 0;
    }
}

int xls_open(workbook_t *book, const char *bytes, size_t size)
{
    byte_span_t stream;
    if (compound_read(book->source, (byte_span_t){(const unsigned char *)bytes, size}, "Workbook",
                      &stream) != 0) {
        return -1;
    }
    if (stream.data == NULL) {
        return refuse(book);
    }
    book->format = "xls";
    book->read = xls_read_sheet;
    book->uncalculated = true;
    book->records = stream.data;
    book->records_size = stream.size;
    biff_t biff = {.book = book};
    while (biff.type != BIFF_END) {
        if (biff_next(&biff) != 0 || read_shared_record(&biff) != 0) {
            return -1;
        }
    }
    return 0;
}
