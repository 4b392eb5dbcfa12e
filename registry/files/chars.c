#include "registry/files/chars.h"

#include <stdlib.h>
#include <string.h>

#include "registry/model/text.h"

#define ESCAPE_LENGTH (sizeof "_x001B_" - 1)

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
    if (*text == '\t' || *text == '\r') {
        return true;
    }
    uint32_t code = ' ';
    while (*text != '\0' && (code < ' ' || chars_is_space(code))) {
        code = chars_next(&text);
    }
    /* Excel for East Asia takes the full-width forms too. */
    code -= code > 0xFF00 && code <= 0xFF5E ? 0xFF00 - ' ' : 0;
    return code == '=' || code == '+' || code == '-' || code == '@';
}

static bool needs_escape(const char *at)
{
    return text_control_length(at) > 0 && *at != '\t' && *at != '\n' && *at != '\r';
}

/* If the span starts with an escape that chars_escape could have written, leaves its character in
 * `bytes` and returns that one's length. Otherwise 0. */
static size_t escape_at(const char *text, size_t length, char bytes[4])
{
    char digits[5] = {0};
    if (length < ESCAPE_LENGTH || text[0] != '_' || text[1] != 'x' || text[6] != '_' ||
        strspn(memcpy(digits, text + 2, 4), "0123456789ABCDEF") != 4) {
        return 0;
    }
    unsigned long code = strtoul(digits, NULL, 16);
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : 3;
    bytes[size] = '\0';
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
    }
    bytes[0] = (char)(code | (size == 1 ? 0 : size == 2 ? 0xC0 : 0xE0));
    return bytes[0] == '_' || needs_escape(bytes) ? size : 0;
}

static bool is_escaped(const char *at)
{
    if (*at != '_') {
        return needs_escape(at);
    }
    /* The escape of a control that follows would supply the closing underscore. */
    char ahead[ESCAPE_LENGTH];
    char bytes[4];
    size_t length = strnlen(at, ESCAPE_LENGTH);
    memcpy(ahead, at, length);
    if (length == ESCAPE_LENGTH && needs_escape(at + length - 1)) {
        ahead[length - 1] = '_';
    }
    return escape_at(ahead, length, bytes) > 0;
}

void chars_escape(mmpool_buf_t *out, const char *text)
{
    const char *plain = text;
    while (*text != '\0') {
        if (is_escaped(text)) {
            mmpool_buf_append(out, plain, (size_t)(text - plain));
            mmpool_buf_printf(out, "_x%04X_", chars_next(&text));
            plain = text;
        } else if (text[0] == '\r' && text[1] != '\n') {
            mmpool_buf_append(out, plain, (size_t)(text - plain));
            mmpool_buf_putc(out, '\n');
            plain = ++text;
        } else {
            text++;
        }
    }
    mmpool_buf_append(out, plain, (size_t)(text - plain));
}

size_t chars_unescape(char *text, size_t length)
{
    const char *first = length >= ESCAPE_LENGTH ? memchr(text, '_', length) : NULL;
    size_t kept = first != NULL ? (size_t)(first - text) : length;
    for (size_t at = kept; at < length;) {
        char bytes[4];
        size_t size = escape_at(text + at, length - at, bytes);
        if (size > 0) {
            memcpy(text + kept, bytes, size);
            kept += size;
            at += ESCAPE_LENGTH;
        } else {
            text[kept++] = text[at++];
        }
    }
    return kept;
}
