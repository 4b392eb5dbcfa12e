#include "registry/files/decode.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "registry/files/chars.h"

/* What the bytes above 127 look like. */
typedef struct {
    size_t utf8;       /* well-formed UTF-8 characters */
    size_t stray;      /* bytes that are not part of one */
    size_t stray_line; /* where the first of those is */
    size_t hanzi;      /* bytes in runs of common Chinese characters */
    size_t latin;      /* bytes alone, or in short runs inside a Latin word */
    size_t other;
    size_t rare;       /* of `hanzi`: bytes of the characters that Chinese text seldom uses */
    size_t not_hangul; /* of `hanzi`: bytes that could not be Korean syllables */
} byte_counts_t;

static size_t line_of(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += text[i] == '\n';
    }
    return line;
}

static void count_utf8(const char *bytes, size_t size, byte_counts_t *counts)
{
    for (size_t at = 0; at < size; at++) {
        if ((unsigned char)bytes[at] < 0x80) {
            continue;
        }
        char character[5] = {0};
        const char *end = character;
        memcpy(character, bytes + at, size - at < 4 ? size - at : 4);
        chars_next(&end);
        if (end - character > 1) {
            counts->utf8++;
            at += (size_t)(end - character) - 1;
        } else if (counts->stray++ == 0) {
            counts->stray_line = line_of(bytes, at);
        }
    }
}

static void count_hanzi(const unsigned char *run, size_t length, byte_counts_t *counts)
{
    counts->hanzi += length;
    for (size_t i = 0; i < length; i += 2) {
        counts->rare += run[i] >= 0xD8 ? 2 : 0;
        counts->not_hangul += run[i] >= 0xC9 ? 2 : 0;
    }
}

/* Cyrillic and Greek decode as rare Chinese characters, and Korean as some of the common ones. */
static bool reads_as_chinese(const byte_counts_t *counts)
{
    return counts->hanzi >= 2 * (counts->latin + counts->other) &&
           counts->rare * 3 <= counts->hanzi && (counts->not_hangul > 0 || counts->hanzi <= 8);
}

static void count_runs(const unsigned char *bytes, size_t size, byte_counts_t *counts)
{
    for (size_t at = 0; at < size; at++) {
        size_t start = at;
        bool common = true;
        for (; at < size && bytes[at] >= 0x80; at++) {
            common &= bytes[at] >= 0xA1;
        }
        size_t length = at - start;
        if (length == 0) {
            continue;
        }
        bool in_word =
            (start > 0 && isalpha(bytes[start - 1])) || (at < size && islower(bytes[at]));
        if (length == 1 || (length <= 3 && (in_word || bytes[start] < 0xA1))) {
            counts->latin += length;
        } else if (common && length % 2 == 0) {
            count_hanzi(bytes + start, length, counts);
        } else {
            counts->other += length;
        }
    }
}

static bool converts(const char *bytes, size_t size, const char *encoding)
{
    size_t length = 0;
    char *text = charset_convert(bytes, size, encoding, &length);
    bool converted = text != NULL;
    free(text);
    return converted;
}

/* The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away. */
static const char *marked_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *name;
    } marks[] = {
        {"\xEF\xBB\xBF", 3, "UTF-8"},    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},     {"\x84\x31\x95\x33", 4, "GB18030"},
    };
    for (size_t i = 0; i < sizeof(marks) / sizeof(marks[0]); i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            return marks[i].name;
        }
    }
    size_t zeros[2] = {0, 0};
    size_t sample = size < 4096 ? size : 4096;
    for (size_t i = 0; i < sample; i++) {
        zeros[i % 2] += bytes[i] == '\0';
    }
    for (int side = 0; side < 2; side++) {
        if (zeros[side] > sample / 16 + 1 && zeros[side] > zeros[1 - side] * 4) {
            return side == 1 ? "UTF-16LE" : "UTF-16BE";
        }
    }
    return NULL;
}

static bool reads_the_same(const char *bytes, size_t size, const char *one, const char *other)
{
    size_t lengths[2] = {0, 0};
    char *first = charset_convert(bytes, size, one, &lengths[0]);
    char *second = charset_convert(bytes, size, other, &lengths[1]);
    bool same = first != NULL && second != NULL && lengths[0] == lengths[1] &&
                memcmp(first, second, lengths[0]) == 0;
    free(first);
    free(second);
    return same;
}

/* Whether Windows-1252 would put a sign such as ³, or an Icelandic letter, before a small letter.
 * Those bytes are common letters in Polish, Turkish and the Baltic languages. */
static bool is_odd_as_western(const char *bytes, size_t size)
{
    for (size_t at = 0; at + 1 < size; at++) {
        if (strchr("\xA3\xA5\xAF\xB3\xB9\xBC\xBE\xD0\xDD\xDE\xF0\xFD\xFE", bytes[at]) != NULL &&
            islower((unsigned char)bytes[at + 1])) {
            return true;
        }
    }
    return false;
}

/* On a few western names the detector often says a code page that hardly any export is in. */
static bool doubts_western(const char *detected, const char *bytes, size_t size)
{
    static const char idle[] = "MAC-CENTRALEUROPE|IBM852|IBM865|ISO-8859-1|ISO-8859-3|ISO-8859-4|"
                               "ISO-8859-10|ISO-8859-13|ISO-8859-15|VISCII|WINDOWS-1258|UTF-8";
    bool is_idle = chars_in_list(detected, idle) && !is_odd_as_western(bytes, size);
    return detected[0] != '\0' && !is_idle && converts(bytes, size, detected) &&
           !reads_the_same(bytes, size, detected, "CP1252");
}

static const char *legacy_encoding(source_file_t *source, const char *bytes, size_t size,
                                   const char *declared, encoding_t *found)
{
    byte_counts_t counts = {0};
    count_utf8(bytes, size, &counts);
    if (counts.stray == 0) {
        return "UTF-8";
    }
    if (declared != NULL && converts(bytes, size, declared)) {
        return declared;
    }
    const char *detected = charset_detect(source->scratch, bytes, size);
    count_runs((const unsigned char *)bytes, size, &counts);
    bool chinese = counts.hanzi > 0 && converts(bytes, size, "GB18030");
    if (chinese && reads_as_chinese(&counts) &&
        !chars_in_list(detected, "EUC-JP|EUC-KR|UHC|BIG5|SHIFT_JIS")) {
        return "GB18030";
    }
    if (counts.utf8 > counts.stray || (counts.utf8 > 0 && counts.stray <= 2)) {
        source_fail(source, "the file is UTF-8 except for a byte on line %zu; correct that line",
                    counts.stray_line);
        return NULL;
    }
    if (counts.latin > 4 * (counts.hanzi + counts.other) && converts(bytes, size, "CP1252") &&
        !doubts_western(detected, bytes, size)) {
        return "Windows-1252";
    }
    found->doubt_line = counts.stray_line;
    found->candidate_count =
        charset_candidates(source->scratch, bytes, size, detected, chinese, found->candidates);
    return NULL;
}

/* Drops the mark and DOS's end-of-file byte, and makes every line end "\n". */
static int tidy(source_file_t *source, char *text, size_t length)
{
    size_t at = length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    size_t kept = 0;
    length -= length > at && text[length - 1] == '\x1A';
    text[length] = '\0';
    for (; at < length; at++) {
        if (text[at] == '\0') {
            return source_fail(source, "line %zu holds a NUL byte, so this is not a text file",
                               line_of(text, kept));
        }
        if (text[at] != '\r') {
            text[kept++] = text[at];
        } else if (text[at + 1] != '\n' && (text[at + 1] != '\r' || text[at + 2] != '\n')) {
            text[kept++] = '\n';
        }
    }
    text[kept] = '\0';
    return 0;
}

/* iconv's name for what a user may call an encoding. Its `//IGNORE` would lose text unseen. */
static const char *iconv_name(const char *name, const char *marked)
{
    bool unicode = strncasecmp(name, "utf", 3) == 0;
    if (strchr(name, '/') != NULL) {
        return "unknown";
    }
    if (unicode && marked != NULL) {
        return marked;
    }
    if (strcasecmp(name, "utf-8-sig") == 0) {
        return "UTF-8";
    }
    return strcasecmp(name, "latin-1") == 0 ? "ISO-8859-1" : name;
}

char *decode_text(source_file_t *source, const char *bytes, size_t size, const char *given,
                  const char *declared, encoding_t *found)
{
    *found = (encoding_t){0};
    const char *marked = marked_encoding(bytes, size);
    const char *name = given != NULL ? iconv_name(given, marked) : marked;
    bool guessed = name == NULL;
    /* As in a browser, since the programs that declare Latin-1 write curly quotes too. */
    declared =
        declared != NULL && strcasecmp(declared, "iso-8859-1") == 0 ? "Windows-1252" : declared;
    if (guessed && memchr(bytes, '\0', size) != NULL) {
        name = "ISO-8859-1"; /* Always converts, and tidy() then names the line. */
    } else if (guessed && (name = legacy_encoding(source, bytes, size, declared, found)) == NULL) {
        return NULL;
    }
    found->name = name;
    found->guessed = guessed && name != declared && strcmp(name, "UTF-8") != 0;
    size_t length = size;
    bool is_checked_utf8 = guessed && name != declared && !found->guessed;
    char *text =
        is_checked_utf8 ? strndup(bytes, size) : charset_convert(bytes, size, name, &length);
    if (text == NULL && errno == EILSEQ) {
        source_fail(source, "line %zu is not valid %s; name the file's encoding with --encoding",
                    length, name);
    } else if (text == NULL && errno == EINVAL) {
        source_fail(source, "the encoding \"%s\" is unknown; `iconv -l` lists the names",
                    given != NULL ? given : name);
    } else if (text == NULL) {
        source->scratch->exhausted = true;
    } else if (tidy(source, text, length) != 0) {
        free(text);
        return NULL;
    }
    return text;
}
