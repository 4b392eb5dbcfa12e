/* Any bytes, as any table: nothing crashes, and whatever a plan accepts can be applied. */
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "tests/registry/import/trial.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void try_import(table_t table, const char *bytes, size_t size)
{
    static const char *const answers[] = {"date_order=dmy", "clock=12", "capacity=5",
                                          "day_dash=through",
                                          "bells=8:00-8:45,9:00-9:45,10:00-10:45,11:00-11:45"};
    static FILE *sink;
    import_options_t options = {.table = table, .zone = "UTC"};
    if (size % 2 == 1 && table == TABLE_SECTIONS) {
        options.sets = (pair_list_t){answers, 5};
    } else if (size % 2 == 1 && table == TABLE_ENROLLMENTS) {
        options.override = "a reason";
    }
    trial_t trial;
    trial_begin(&trial);
    import_t *import = import_read(&options, bytes, size);
    sink = sink != NULL ? sink : fopen("/dev/null", "w");
    if (import == NULL || sink == NULL) {
        abort();
    }
    bool ready = import_plan(import, trial.term, trial.draft.now);
    if (ready != report_is_clear(import_report(import)) ||
        (ready && import_apply(import, &trial.draft) != VERDICT_DONE)) {
        abort();
    }
    report_print_plan(import_report(import), ready, sink);
    report_print_problems(import_report(import), sink);
    import_destroy(import);
    trial_end(&trial);
}

static void put_part(zip_t *zip, const char *name, const char *text, size_t size)
{
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, text, size, 0), 0);
    if (index < 0 || zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0) != 0) {
        abort();
    }
}

/* Checksums keep a fuzzer out of a zip file, so XML is packed here: as an ods file's content, or as
 * three parts of an xlsx file at once. */
static void try_as_workbook(const char *xml, size_t size)
{
    static const char book[] = "<workbook><sheet name='a' id='1'/></workbook>";
    static const char links[] = "<r><Relationship Id='1' Type='/worksheet' Target='part'/>"
                                "<Relationship Type='/styles' Target='part'/>"
                                "<Relationship Type='/sharedStrings' Target='part'/></r>";
    zip_source_t *archive = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    char *bytes = malloc(size + 1024);
    if (zip == NULL || bytes == NULL) {
        abort();
    }
    zip_source_keep(archive);
    put_part(zip, "xl/workbook.xml", book, strlen(book));
    put_part(zip, xml[1] == 'R' ? "xl/other" : "xl/_rels/workbook.xml.rels", links, strlen(links));
    put_part(zip,
             xml[1] == 'o'   ? "content.xml"
             : xml[1] == 'R' ? "_rels/.rels"
                             : "xl/part",
             xml, size);
    if (zip_close(zip) != 0 || zip_source_open(archive) != 0) {
        abort();
    }
    try_import(TABLE_SECTIONS, bytes, (size_t)zip_source_read(archive, bytes, size + 1024));
    zip_source_close(archive);
    zip_source_free(archive);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *bytes = (const char *)data;
    if (size > 2 && bytes[0] == '<' && (bytes[1] == 'w' || bytes[1] == 'o' || bytes[1] == 'R')) {
        try_as_workbook(bytes, size);
    } else if (memmem(bytes, size, "tudent", 6) == NULL) {
        try_import(TABLE_SECTIONS, bytes, size);
    } else if (memmem(bytes, size, "grade", 5) != NULL) {
        try_import(TABLE_COMPLETED, bytes, size);
    } else {
        try_import(memmem(bytes, size, "section", 7) ? TABLE_ENROLLMENTS : TABLE_STUDENTS, bytes,
                   size);
    }
    return 0;
}
