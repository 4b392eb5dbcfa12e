/* The smallest workbook that Excel opens: one sheet of inline strings under a frozen header. */
#include "registry/files/table_writer.h"

#include "registry/files/chars.h"
#include "registry/files/grid.h"

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define SCHEMAS "http://schemas.openxmlformats.org/"
#define MAIN SCHEMAS "spreadsheetml/2006/main"
#define RELATIONS SCHEMAS "officeDocument/2006/relationships"
#define TYPES "application/vnd.openxmlformats-"
#define RELATION(type, target)                                                                     \
    XML "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\"><Relationship Id=\"r1\" "  \
        "Type=\"" RELATIONS "/" type "\" Target=\"" target "\"/></Relationships>"

static const char content_types[] =
    XML "<Types xmlns=\"" SCHEMAS "package/2006/content-types\">"
        "<Default Extension=\"rels\" ContentType=\"" TYPES "package.relationships+xml\"/>"
        "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" TYPES
        "officedocument.spreadsheetml.sheet.main+xml\"/>"
        "<Override PartName=\"/xl/worksheets/sheet1.xml\" ContentType=\"" TYPES
        "officedocument.spreadsheetml.worksheet+xml\"/></Types>";

static const char sheet_head[] =
    XML "<worksheet xmlns=\"" MAIN "\"><sheetViews><sheetView workbookViewId=\"0\">"
        "<pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" state=\"frozen\"/>"
        "</sheetView></sheetViews><sheetFormatPr defaultColWidth=\"16\" defaultRowHeight=\"15\"/>"
        "<sheetData>";

static void put_text(mmpool_buf_t *out, const char *text)
{
    /* A string cell is never run, but the importer takes a guard off wherever it finds one. */
    bool looks_guarded =
        (text[0] == '\'' && chars_needs_guard(text)) || strncmp(text, "=\"", 2) == 0;
    mmpool_buf_puts(out, looks_guarded ? "'" : "");
    while (*text != '\0') {
        const char *start = text;
        uint32_t code = chars_next(&text);
        if (code == '&' || code == '<' || code == '>') {
            mmpool_buf_printf(out, "&#%u;", code);
        } else if ((code < ' ' && code != '\n' && code != '\t') || code == 0xFFFE ||
                   code == 0xFFFF ||
                   (code == '_' && *text == 'x' && strnlen(text, 6) == 6 && text[5] == '_')) {
            mmpool_buf_printf(out, "_x%04X_", code);
        } else {
            mmpool_buf_append(out, start, (size_t)(text - start));
        }
    }
}

static void add_part(table_writer_t *writer, const char *name, const char *text)
{
    writer->out.failed |= text == NULL;
    zip_writer_member(writer->zip, name);
    zip_writer_put(writer->zip, text, text != NULL ? strlen(text) : 0);
}

static void begin_sheet(table_writer_t *writer)
{
    writer->zip = zip_writer_create(&writer->out);
    add_part(writer, "[Content_Types].xml", content_types);
    add_part(writer, "_rels/.rels", RELATION("officeDocument", "xl/workbook.xml"));
    add_part(writer, "xl/_rels/workbook.xml.rels", RELATION("worksheet", "worksheets/sheet1.xml"));
    add_part(writer, "xl/worksheets/sheet1.xml", sheet_head);
}

void table_writer_xlsx_row(table_writer_t *writer, const char *const *cells, size_t count)
{
    if (writer->row_count == 1) {
        begin_sheet(writer);
    }
    mmpool_buf_t *out = &writer->part;
    out->length = 0;
    mmpool_buf_printf(out, "<row r=\"%zu\">", writer->row_count);
    for (size_t i = 0; i < count; i++) {
        const char *text = cells[i];
        char letter[4];
        if (text == NULL || text[0] == '\0') {
            continue;
        }
        grid_column_letter(i, letter);
        mmpool_buf_printf(out, "<c r=\"%s%zu\"", letter, writer->row_count);
        if ((writer->numeric >> i & 1) != 0 && text[strspn(text, "0123456789.")] == '\0') {
            mmpool_buf_printf(out, "><v>%s</v></c>", text);
        } else {
            mmpool_buf_puts(out, " t=\"inlineStr\"><is><t xml:space=\"preserve\">");
            put_text(out, text);
            mmpool_buf_puts(out, "</t></is></c>");
        }
    }
    mmpool_buf_puts(out, "</row>");
    writer->out.failed |= out->failed;
    zip_writer_put(writer->zip, out->data, out->length);
}

void table_writer_xlsx_end(table_writer_t *writer, const char *title)
{
    static const char sheet_tail[] = "</sheetData></worksheet>";
    zip_writer_put(writer->zip, sheet_tail, strlen(sheet_tail));
    add_part(writer, "xl/workbook.xml",
             mmpool_printf(writer->out.pool,
                           XML "<workbook xmlns=\"" MAIN "\" xmlns:r=\"" RELATIONS "\">"
                               "<bookViews><workbookView/></bookViews>"
                               "<sheets><sheet name=\"%s\" sheetId=\"1\" r:id=\"r1\"/>"
                               "</sheets></workbook>",
                           title));
    zip_writer_finish(writer->zip);
}
