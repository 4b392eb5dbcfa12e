#include "registry/files/charset.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <uchardet.h>

#include "registry/files/chars.h"

enum {
    DETECTED_BYTES = 256 << 10,
    SAMPLED_CELLS = 200,
    SAMPLE_BYTES = 40
};

char *charset_convert(const char *bytes, size_t size, const char *encoding, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    size_t room = size * 3 + 16;
    char *text = malloc(room + 1);
    char *in = (char *)bytes;
    char *out = text;
    int error = text == NULL ? ENOMEM : 0;
    /* Some converters hold the last letter back, in case an accent follows it. */
    if (text != NULL && (iconv(converter, &in, &size, &out, &room) == (size_t)-1 ||
                         iconv(converter, NULL, NULL, &out, &room) == (size_t)-1)) {
        error = EILSEQ;
        *length = 1;
        while (out > text) {
            *length += *--out == '\n';
        }
        free(text);
        text = NULL;
    } else if (text != NULL) {
        *length = (size_t)(out - text);
    }
    iconv_close(converter);
    errno = error;
    return text;
}

/* Rows of plain ASCII say nothing of the encoding, and would drown the few that do. */
static int feed_telling_lines(uchardet_t detector, const char *bytes, size_t size)
{
    size_t fed = 0;
    size_t start = 0;
    bool telling = false;
    for (size_t at = 0; at < size && fed < DETECTED_BYTES; at++) {
        telling |= (unsigned char)bytes[at] >= 0x80;
        if (bytes[at] != '\n' && bytes[at] != '\r' && at + 1 < size) {
            continue;
        }
        size_t length = telling ? at + 1 - start : 0;
        length = length < DETECTED_BYTES ? length : DETECTED_BYTES;
        if (length > 0 && uchardet_handle_data(detector, bytes + start, length) != 0) {
            return -1;
        }
        fed += length;
        start = at + 1;
        telling = false;
    }
    return 0;
}

const char *charset_detect(scratch_t *scratch, const char *bytes, size_t size)
{
    uchardet_t detector = uchardet_new();
    const char *name = "";
    if (detector == NULL || feed_telling_lines(detector, bytes, size) != 0) {
        scratch->exhausted = true;
    } else {
        uchardet_data_end(detector);
        name = scratch_format(scratch, "%s", uchardet_get_charset(detector));
    }
    uchardet_delete(detector);
    return name;
}

const char *charset_sample(scratch_t *scratch, const char *text)
{
    const char *best = text;
    size_t best_length = 0;
    size_t best_count = 0;
    for (size_t cells = 0; *text != '\0' && cells < SAMPLED_CELLS; text += *text != '\0') {
        const char *start = text;
        size_t count = 0;
        for (; *text != '\0' && strchr(",;\t\r\n\"<>|", *text) == NULL; text++) {
            start = count == 0 && text - start > SAMPLE_BYTES / 2 && text[-1] == ' ' ? text : start;
            count += (unsigned char)*text >= 0x80;
        }
        cells += count > 0;
        if (count > best_count) {
            best = start;
            best_length = (size_t)(text - start);
            best_count = count;
        }
    }
    return scratch_copy(scratch, best, best_length);
}

/* Spreadsheets are saved in Windows's code pages, which the detector often knows by a near twin. */
static const char *windows_form(const char *name)
{
    static const char *const forms[][2] = {
        {"ISO-8859-2|ISO-8859-16|IBM852|MAC-CENTRALEUROPE|VISCII", "Windows-1250"},
        {"ISO-8859-5|MAC-CYRILLIC", "Windows-1251"},
        {"ISO-8859-7", "Windows-1253"},
        {"ISO-8859-9|ISO-8859-3", "Windows-1254"},
        {"ISO-8859-8", "Windows-1255"},
        {"ISO-8859-13|ISO-8859-4", "Windows-1257"},
        {"SHIFT_JIS", "CP932"},
        {"EUC-KR|UHC", "CP949"},
        {"BIG5", "CP950"},
    };
    for (size_t i = 0; i < sizeof(forms) / sizeof(forms[0]); i++) {
        if (chars_in_list(name, forms[i][0])) {
            return forms[i][1];
        }
    }
    return "";
}

size_t charset_candidates(scratch_t *scratch, const char *bytes, size_t size, const char *detected,
                          bool maybe_chinese, charset_candidate_t found[CHARSET_MAX_CANDIDATES])
{
    const char *names[CHARSET_MAX_CANDIDATES] = {windows_form(detected), detected,
                                                 maybe_chinese ? "GB18030" : "", "Windows-1252"};
    char *readings[CHARSET_MAX_CANDIDATES];
    size_t count = 0;
    for (size_t i = 0; i < CHARSET_MAX_CANDIDATES; i++) {
        size_t length = 0;
        char *text = names[i][0] != '\0' ? charset_convert(bytes, size, names[i], &length) : NULL;
        if (text == NULL) {
            scratch->exhausted |= names[i][0] != '\0' && errno == ENOMEM;
            continue;
        }
        text[length] = '\0';
        size_t same = 0;
        while (same < count && strcmp(readings[same], text) != 0) {
            same++;
        }
        if (same < count) {
            free(text);
        } else {
            readings[count] = text;
            found[count++] = (charset_candidate_t){names[i], charset_sample(scratch, text)};
        }
    }
    for (size_t i = 0; i < count; i++) {
        free(readings[i]);
    }
    return count;
}
