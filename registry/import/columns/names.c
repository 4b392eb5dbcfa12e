#include "registry/import/columns/names.h"

#include <ctype.h>
#include <string.h>

#include "registry/import/cells/entities.h"
#include "registry/import/columns/fits.h"
#include "registry/model/text.h"

static const char *before_title(const sheet_t *sheet, const char *text)
{
    const char *dash = sheet->title_in_course ? strstr(text, " - ") : NULL;
    return dash != NULL ? scratch_trim(sheet->scratch, text, (size_t)(dash - text)) : text;
}

const char *sheet_course_title(const sheet_t *sheet, const grid_row_t *row)
{
    const char *dash = strstr(sheet_text(sheet, row, AS_SECTION), " - ");
    dash = dash != NULL ? dash : strstr(sheet_text(sheet, row, AS_COURSE), " - ");
    return dash != NULL ? entities_decode(sheet->scratch, dash + strlen(" - ")) : "";
}

const char *sheet_section(const sheet_t *sheet, const grid_row_t *row)
{
    return before_title(sheet, sheet_id(sheet, row, AS_SECTION));
}

size_t course_length_in(const char *section)
{
    if (!fits_course_code(section)) {
        return 0;
    }
    size_t length = strcspn(section, "0123456789");
    while (isalnum((unsigned char)section[length])) {
        length++;
    }
    bool labelled = section[length] != '\0' && strchr("-*._ /:", section[length]) != NULL &&
                    isalnum((unsigned char)section[length + 1]);
    return labelled ? length : 0;
}

/* `ARCH` from `Architecture (ARCH)`. */
static const char *subject_code(scratch_t *scratch, const char *subject)
{
    size_t length = strlen(subject);
    const char *bracket = strrchr(subject, '(');
    if (length > 0 && bracket != NULL && subject[length - 1] == ')') {
        return scratch_trim(scratch, bracket + 1, strlen(bracket) - 2);
    }
    return length > 0 && subject[length - 1] == '.' ? scratch_copy(scratch, subject, length - 1)
                                                    : subject;
}

const char *sheet_course(const sheet_t *sheet, const grid_row_t *row)
{
    if (sheet->course_in_section) {
        const char *section = sheet_section(sheet, row);
        return scratch_copy(sheet->scratch, section, course_length_in(section));
    }
    if (sheet_has(sheet, AS_COURSE)) {
        return before_title(sheet, sheet_id(sheet, row, AS_COURSE));
    }
    const char *subject = subject_code(sheet->scratch, sheet_id(sheet, row, AS_SUBJECT));
    const char *number = sheet_id(sheet, row, AS_NUMBER);
    if (subject[0] == '\0' || number[0] == '\0') {
        return "";
    }
    return scratch_join(sheet->scratch, subject, "-", number);
}

bool course_is_same(const char *a, const char *b)
{
    char key_a[TEXT_ID_MAX + 1];
    char key_b[TEXT_ID_MAX + 1];
    text_course_key(a, strnlen(a, TEXT_ID_MAX), key_a);
    text_course_key(b, strnlen(b, TEXT_ID_MAX), key_b);
    return strcmp(key_a, key_b) == 0;
}

static bool is_hanzi(const char *text)
{
    uint32_t code = text[0] != '\0' ? chars_next(&text) : 0;
    return code >= 0x3400 && code <= 0x9FFF;
}

const char *sheet_person(const sheet_t *sheet, const grid_row_t *row)
{
    const char *given = sheet_text(sheet, row, AS_GIVEN_NAME);
    const char *family = sheet_text(sheet, row, AS_FAMILY_NAME);
    return is_hanzi(given) && is_hanzi(family) ? scratch_join(sheet->scratch, family, "", given)
                                               : scratch_join(sheet->scratch, given, " ", family);
}
