/* What the cell parsers share: folding text to one spelling, and stepping through it. */
#include "registry/import/cells/cells.h"

#include <string.h>

#include "registry/files/chars.h"

/* The ASCII character that `code` stands for, or 0. */
static char ascii_twin(uint32_t code)
{
    if (code < 0x80) {
        return (char)(code == '\t' || code == '\n' ? ' ' : code);
    }
    if (code >= 0xFF01 && code <= 0xFF5E) {
        return (char)(code - 0xFEE0);
    }
    if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212 || code == 0x301C) {
        return '-';
    }
    if (code == 0x3001) {
        return ',';
    }
    return chars_is_space(code) ? ' ' : 0;
}

int cell_fold(const char *text, char folded[CELL_SHORT])
{
    size_t length = 0;
    while (*text != '\0') {
        const char *start = text;
        char twin = ascii_twin(chars_next(&text));
        size_t size = twin != 0 ? 1 : (size_t)(text - start);
        if (length + size >= CELL_SHORT) {
            folded[length] = '\0';
            return -1;
        }
        if (twin == 0) {
            memcpy(folded + length, start, size);
        } else if (twin == ' ' && (length == 0 || folded[length - 1] == ' ')) {
            continue;
        } else {
            folded[length] = (char)(twin >= 'A' && twin <= 'Z' ? twin + ('a' - 'A') : twin);
        }
        length += size;
    }
    if (length > 0 && folded[length - 1] == ' ') {
        length--;
    }
    folded[length] = '\0';
    return 0;
}

bool cell_take(const char **text, const char *word)
{
    size_t length = strlen(word);
    if (strncmp(*text, word, length) != 0) {
        return false;
    }
    *text += length;
    return true;
}

int cell_take_any(const char **text, const char *words)
{
    for (int index = 0; *words != '\0'; index++) {
        const char *at = *text;
        for (; *words != '|' && *words != '\0' && *words == *at; words++) {
            at++;
        }
        if (*words == '|' || *words == '\0') {
            *text = at;
            return index;
        }
        words = strchrnul(words, '|');
        words += *words == '|';
    }
    return -1;
}

bool cell_holds_any(const char *text, const char *parts)
{
    for (; *text != '\0'; text++) {
        const char *rest = text;
        if (cell_take_any(&rest, parts) >= 0) {
            return true;
        }
    }
    return false;
}

int cell_take_digits(const char **text, int *value)
{
    int count = 0;
    for (*value = 0; count < 9 && **text >= '0' && **text <= '9'; count++) {
        *value = *value * 10 + (*(*text)++ - '0');
    }
    return count;
}

void cell_skip(const char **text, const char *set)
{
    *text += strspn(*text, set);
}

bool cell_is_absent(const char *text)
{
    static const char words[] =
        "tba|tbd|t.b.a.|t.b.d.|tbc|arranged|arr|arr.|arrange|arng|arrngd|to be announced|"
        "to be arranged|to be determined|by arrangement|by appointment|by appt|appt|hours arranged|"
        "n/a|n.a.|n.a|na|#n/a|nan|nat|null|\\n|none|none.|nil|[]|online|web|async|asynchronous|"
        "does not meet|no meeting|not scheduled|unscheduled|tba-tba|tba - tba|tbd-tbd|tbd - tbd|"
        "hours arr|hrs arr|hours tba|time tba|arr-arr|arr - arr|arranged-arranged|by arr|"
        "no meeting pattern|no meeting time|no set time|no time|not applicable|n.v.|n. v.|"
        "无|待定|未定|另行通知|未排";
    char folded[CELL_SHORT];
    if (text[0] >= '0' && text[0] <= '9') {
        return false;
    }
    if (cell_fold(text, folded) != 0) {
        return false;
    }
    return folded[strspn(folded, "-.:/ ")] == '\0' || chars_in_list(folded, words);
}

bool cell_is_no(const char *text)
{
    char folded[CELL_SHORT];
    if (cell_fold(text, folded) != 0) {
        return false;
    }
    return chars_in_list(folded, "n|no|false|0|0.0|none|null|nan|n/a|no hold|no holds|否|无") ||
           folded[strspn(folded, "-. ")] == '\0';
}
