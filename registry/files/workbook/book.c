#include "registry/files/workbook/book.h"

static void *grow(workbook_t *book, void *items, size_t count, size_t size, int limit,
                  const char *what)
{
    if (count >= (size_t)limit) {
        source_fail(book->source, "the file has more than the limit of %d %s", limit, what);
        return NULL;
    }
    return scratch_grow(book->source->scratch, items, count, size);
}

book_sheet_t *book_add_sheet(workbook_t *book, const char *name)
{
    book_sheet_t *sheets =
        grow(book, book->sheets, book->sheet_count, sizeof(*sheets), BOOK_MAX_SHEETS, "sheets");
    if (sheets == NULL) {
        return NULL;
    }
    book->sheets = sheets;
    sheets[book->sheet_count] = (book_sheet_t){.name = name};
    return &sheets[book->sheet_count++];
}

int book_add_string(workbook_t *book, const char *text)
{
    const char **strings = grow(book, (void *)book->strings, book->string_count, sizeof(*strings),
                                GRID_MAX_CELLS, "cells");
    if (strings == NULL) {
        return -1;
    }
    book->strings = strings;
    strings[book->string_count++] = text;
    return 0;
}

const char *book_string(workbook_t *book, size_t index, size_t row)
{
    if (index >= book->string_count) {
        source_fail_at(book->source, row, NULL,
                       "the workbook is damaged: a cell's text is missing");
        return NULL;
    }
    return book->strings[index];
}

int book_add_format(workbook_t *book, size_t id, const char *code)
{
    book_format_t *formats = grow(book, book->formats, book->format_count, sizeof(*formats),
                                  BOOK_MAX_FORMATS, "number formats");
    if (formats == NULL) {
        return -1;
    }
    book->formats = formats;
    formats[book->format_count++] =
        (book_format_t){id, number_style_of_code(book->source->scratch, code)};
    return 0;
}

int book_add_style(workbook_t *book, size_t format_id)
{
    number_style_t *styles =
        grow(book, book->styles, book->style_count, sizeof(*styles), BOOK_MAX_STYLES, "styles");
    if (styles == NULL) {
        return -1;
    }
    size_t at = 0;
    while (at < book->format_count && book->formats[at].id != format_id) {
        at++;
    }
    book->styles = styles;
    styles[book->style_count++] =
        at < book->format_count ? book->formats[at].style : number_style_built_in(format_id);
    return 0;
}

number_style_t book_style(const workbook_t *book, size_t index)
{
    return index < book->style_count ? book->styles[index] : (number_style_t){0};
}
