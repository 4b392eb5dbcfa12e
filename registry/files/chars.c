#include "registry/files/chars.h"

#include <string.h>

#include "registry/model/text.h"

uint32_t chars_next(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    size_t length = bytes[0] < 0x80 ? 1 : text_sequence_length(*text);
    *text += length > 0 ? length : 1;
    if (length <= 1) {
        return length == 1 ? bytes[0] : 0xFFFD;
    }
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code;
}

bool chars_is_space(uint32_t code)
{
    return code == ' ' || code == '\t' || code == 0xA0 || (code >= 0x2000 && code <= 0x200B) ||
           code == 0x200E || code == 0x200F || code == 0x202F || code == 0x2060 || code == 0x3000 ||
           code == 0xFEFF;
}

/* The size of the blank character that starts the span, or 0. */
static size_t blank_at(const char *text, size_t length, bool lines)
{
    unsigned char lead = (unsigned char)text[0];
    if (lead < 0x80) {
        return lead == ' ' || lead == '\t' || (lines && (lead == '\n' || lead == '\r'));
    }
    char character[4] = {0};
    const char *end = character;
    memcpy(character, text, length < 3 ? length : 3);
    return chars_is_space(chars_next(&end)) ? (size_t)(end - character) : 0;
}

void chars_trim(const char **text, size_t *length, bool lines)
{
    size_t size = 0;
    while (*length > 0 && (size = blank_at(*text, *length, lines)) > 0) {
        *text += size;
        *length -= size;
    }
    while (*length > 0) {
        size_t last = *length - 1;
        while (last > 0 && ((unsigned char)(*text)[last] & 0xC0) == 0x80) {
            last--;
        }
        if (blank_at(*text + last, *length - last, lines) != *length - last) {
            break;
        }
        *length = last;
    }
}

bool chars_in_list(const char *word, const char *words)
{
    size_t length = strlen(word);
    for (const char *at = words; length > 0 && (at = strstr(at, word)) != NULL; at++) {
        if ((at == words || at[-1] == '|') && (at[length] == '|' || at[length] == '\0')) {
            return strchr(word, '|') == NULL;
        }
    }
    return false;
}

bool chars_needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text != '\0' && strchr("=+-@\t\r", *text) != NULL;
}
