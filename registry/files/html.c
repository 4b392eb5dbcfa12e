#include "registry/files/html.h"

#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/chars.h"

enum {
    CHARSET_DEPTH = 2048
};

typedef struct {
    grid_t *grid;
    htmlParserCtxtPtr parser;
    bool failed;
    size_t row, column;
    size_t taken_until[GRID_MAX_COLUMNS]; /* the last row that a cell from above reaches */
    grid_spans_t spans;

    bool in_cell, hidden;
    size_t width;
    size_t length;
    char text[GRID_MAX_CELL + 1];
} html_reader_t;

bool html_is_in(const char *text)
{
    /* Excel's XML of 2003 has a <Table> too, of <Row>s. */
    return text[strspn(text, " \t\n")] == '<' && strcasestr(text, "<table") != NULL &&
           strcasestr(text, "<tr") != NULL;
}

const char *html_charset(scratch_t *scratch, const char *bytes, size_t size)
{
    char head[CHARSET_DEPTH + 1] = "";
    memcpy(head, bytes, size < CHARSET_DEPTH ? size : CHARSET_DEPTH);
    const char *at = head[strspn(head, " \t\r\n")] == '<' ? strcasestr(head, "charset=") : NULL;
    if (at == NULL) {
        return NULL;
    }
    at += strlen("charset=");
    at += strspn(at, "\"' ");
    size_t length = strcspn(at, "\"' ;/>\r\n");
    return length > 0 ? scratch_copy(scratch, at, length) : NULL;
}

static void check(html_reader_t *reader, int status)
{
    if (status != 0) {
        reader->failed = true;
        xmlStopParser(reader->parser);
    }
}

/* A cell that is too long keeps one byte more than the limit, so that the grid refuses it. */
static void append(html_reader_t *reader, char byte)
{
    bool after_space = reader->length == 0 || strchr(" \n", reader->text[reader->length - 1]);
    if (reader->in_cell && reader->length < sizeof(reader->text) && (byte != ' ' || !after_space)) {
        reader->text[reader->length++] = byte;
    }
}

static size_t span_of(const xmlChar **attributes, const char *name)
{
    for (; attributes != NULL && attributes[0] != NULL; attributes += 2) {
        if (strcmp((const char *)attributes[0], name) == 0 && attributes[1] != NULL) {
            size_t span = strtoul((const char *)attributes[1], NULL, 10);
            return span == 0 ? 1 : span > GRID_MAX_ROWS ? GRID_MAX_ROWS : span;
        }
    }
    return 1;
}

static void end_cell(html_reader_t *reader)
{
    if (reader->in_cell && !reader->failed) {
        check(reader,
              grid_put(reader->grid, reader->row, reader->column, reader->text, reader->length));
        reader->column += reader->width;
    }
    reader->in_cell = false;
}

static void end_row(html_reader_t *reader)
{
    end_cell(reader);
    if (reader->column > 0 && !reader->failed) {
        check(reader, grid_end_row(reader->grid, reader->row++));
    }
    reader->column = 0;
}

static void begin_cell(html_reader_t *reader, const xmlChar **attributes)
{
    end_cell(reader);
    while (reader->column < GRID_MAX_COLUMNS &&
           reader->taken_until[reader->column] >= reader->row) {
        reader->column++;
    }
    reader->in_cell = true;
    reader->length = 0;
    reader->width = span_of(attributes, "colspan");
    grid_span_t span = {reader->column, reader->row,
                        reader->row + span_of(attributes, "rowspan") - 1};
    for (size_t i = span.column; i < span.column + reader->width && i < GRID_MAX_COLUMNS; i++) {
        reader->taken_until[i] = span.last;
    }
    check(reader, grid_spans_add(&reader->spans, reader->grid->source, span));
}

static void on_open(void *context, const xmlChar *tag, const xmlChar **attributes)
{
    html_reader_t *reader = context;
    const char *name = (const char *)tag;
    reader->hidden = chars_in_list(name, "script|style");
    if (chars_in_list(name, "td|th")) {
        begin_cell(reader, attributes);
    } else if (chars_in_list(name, "tr|table")) {
        end_row(reader);
    } else if (strcmp(name, "br") == 0 || (chars_in_list(name, "p|div|li") && reader->length > 0)) {
        append(reader, '\n');
    }
}

static void on_close(void *context, const xmlChar *tag)
{
    html_reader_t *reader = context;
    const char *name = (const char *)tag;
    reader->hidden = false;
    if (chars_in_list(name, "td|th")) {
        end_cell(reader);
    } else if (strcmp(name, "tr") == 0) {
        end_row(reader);
    } else if (strcmp(name, "table") == 0) {
        end_row(reader);
        memset(reader->taken_until, 0, sizeof(reader->taken_until));
    }
}

static void on_text(void *context, const xmlChar *text, int length)
{
    html_reader_t *reader = context;
    for (int i = 0; i < length && !reader->hidden; i++) {
        append(reader, (char)(text[i] < ' ' ? ' ' : text[i]));
    }
}

static void parse(html_reader_t *reader)
{
    htmlParserCtxtPtr parser = reader->parser;
    *parser->sax = (htmlSAXHandler){.startElement = on_open,
                                    .endElement = on_close,
                                    .characters = on_text,
                                    .ignorableWhitespace = on_text};
    parser->userData = reader;
    /* The text is UTF-8 by now, whatever it says of itself. Such HTML is seldom well formed, so
     * only a parser that gave up counts as a failure. */
    htmlCtxtUseOptions(parser, HTML_PARSE_RECOVER | HTML_PARSE_NONET | HTML_PARSE_IGNORE_ENC |
                                   HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING);
    xmlSwitchEncoding(parser, XML_CHAR_ENCODING_UTF8);
    htmlParseDocument(parser);
    if (!reader->failed && (parser->disableSAX || parser->input->cur < parser->input->end)) {
        check(reader, source_fail(reader->grid->source, "the HTML cannot be read to its end"));
    }
    end_row(reader);
}

int html_read(grid_t *grid, const char *text, size_t length)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    scratch_t *scratch = grid->source->scratch;
    html_reader_t *reader = scratch_array(scratch, 1, sizeof(*reader));
    if (reader == NULL || pthread_once(&once, xmlInitParser) != 0 ||
        (reader->parser = htmlCreateMemoryParserCtxt(text, (int)length)) == NULL) {
        scratch->exhausted = true;
        return -1;
    }
    reader->grid = grid;
    reader->row = 1;
    grid->ragged = true;
    parse(reader);
    htmlFreeParserCtxt(reader->parser);
    return reader->failed ? -1 : grid_fill_spans(grid, &reader->spans);
}
