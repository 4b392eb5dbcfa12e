#include "registry/import/cells/entities.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "registry/import/cells/scan.h"

/* From U+00A0 on, in order. */
static const char latin_1[] =
    "nbsp;|iexcl;|cent;|pound;|curren;|yen;|brvbar;|sect;|uml;|copy;|ordf;|laquo;|not;|shy;|"
    "reg;|macr;|deg;|plusmn;|sup2;|sup3;|acute;|micro;|para;|middot;|cedil;|sup1;|ordm;|"
    "raquo;|frac14;|frac12;|frac34;|iquest;|Agrave;|Aacute;|Acirc;|Atilde;|Auml;|Aring;|"
    "AElig;|Ccedil;|Egrave;|Eacute;|Ecirc;|Euml;|Igrave;|Iacute;|Icirc;|Iuml;|ETH;|Ntilde;|"
    "Ograve;|Oacute;|Ocirc;|Otilde;|Ouml;|times;|Oslash;|Ugrave;|Uacute;|Ucirc;|Uuml;|Yacute;|"
    "THORN;|szlig;|agrave;|aacute;|acirc;|atilde;|auml;|aring;|aelig;|ccedil;|egrave;|eacute;|"
    "ecirc;|euml;|igrave;|iacute;|icirc;|iuml;|eth;|ntilde;|ograve;|oacute;|ocirc;|otilde;|"
    "ouml;|divide;|oslash;|ugrave;|uacute;|ucirc;|uuml;|yacute;|thorn;|yuml;";

/* Steps over what follows an ampersand, and returns its character, or 0. */
static uint32_t take_entity(const char **text)
{
    static const uint32_t marks[] = {'&',    '<',    '>',    '"',    '\'',   ' ',
                                     0x2013, 0x2014, 0x2018, 0x2019, 0x201C, 0x201D,
                                     0x2022, 0x2026, 0x20AC, 0x2122};
    int index = cell_take_any(text, "amp;|lt;|gt;|quot;|apos;|nbsp;|ndash;|mdash;|lsquo;|rsquo;|"
                                    "ldquo;|rdquo;|bull;|hellip;|euro;|trade;");
    if (index >= 0) {
        return marks[index];
    }
    index = cell_take_any(text, latin_1);
    if (index >= 0) {
        return 0xA0 + (uint32_t)index;
    }
    index = cell_take_any(text, "#x|#X|#");
    if (index < 0 || !isxdigit((unsigned char)**text)) {
        return 0;
    }
    char *end = NULL;
    unsigned long code = strtoul(*text, &end, index == 2 ? 10 : 16);
    *text = end + (*end == ';');
    bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0);
    bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return *end == ';' && is_character && !is_control ? (uint32_t)code : 0;
}

static char *put_character(char *end, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *end++ = (char)(leads[more] | code >> (6 * more));
    while (more-- > 0) {
        *end++ = (char)(0x80 | (code >> (6 * more) & 0x3F));
    }
    return end;
}

const char *entities_decode(scratch_t *scratch, const char *text)
{
    const char *first = strchr(text, '&');
    /* No entity is shorter than its character. */
    char *copy = first != NULL && strchr(first, ';') != NULL
                     ? scratch_array(scratch, strlen(text) + 1, 1)
                     : NULL;
    if (copy == NULL) {
        return text;
    }
    char *end = copy;
    while (*text != '\0') {
        const char *rest = text + 1;
        /* Text that was escaped twice has `&amp;#39;`. */
        const char *inner = rest;
        uint32_t code = *text == '&' && cell_take(&inner, "amp;") ? take_entity(&inner) : 0;
        rest = code != 0 ? inner : rest;
        code = *text == '&' && code == 0 ? take_entity(&rest) : code;
        end = code != 0 ? put_character(end, code) : mempcpy(end, text, 1);
        text = code != 0 ? rest : text + 1;
    }
    return scratch_trim(scratch, copy, (size_t)(end - copy));
}
