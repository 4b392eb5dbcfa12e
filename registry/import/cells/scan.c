#include "registry/import/cells/scan.h"

#include <string.h>

#include "registry/files/chars.h"

/* The ASCII character that `code` stands for, or 0. */
static char ascii_form(uint32_t code)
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

/* Returns the rest of the text, for which there was no room. */
static const char *fold(const char *text, char folded[CELL_SHORT])
{
    size_t length = 0;
    while (*text != '\0') {
        const char *start = text;
        char ascii = ascii_form(chars_next(&text));
        size_t size = ascii != 0 ? 1 : (size_t)(text - start);
        if (length + size >= CELL_SHORT) {
            folded[length] = '\0';
            return start;
        }
        if (ascii == 0) {
            memcpy(folded + length, start, size);
        } else if (ascii == ' ' && (length == 0 || folded[length - 1] == ' ')) {
            continue;
        } else {
            folded[length] = (char)(ascii >= 'A' && ascii <= 'Z' ? ascii + ('a' - 'A') : ascii);
        }
        length += size;
    }
    if (length > 0 && folded[length - 1] == ' ') {
        length--;
    }
    folded[length] = '\0';
    return text;
}

int cell_fold(const char *text, char folded[CELL_SHORT])
{
    return *fold(text, folded) == '\0' ? 0 : -1;
}

void cell_fold_start(const char *text, char folded[CELL_SHORT])
{
    fold(text, folded);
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
