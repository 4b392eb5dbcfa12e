#include "registry/model/text.h"

#include <string.h>

size_t text_sequence_length(const char *text)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80) {
        return 1;
    }
    if (byte[0] < 0xC2 || byte[0] > 0xF4) {
        return 0;
    }
    /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
    unsigned low = byte[0] == 0xE0 ? 0xA0 : byte[0] == 0xF0 ? 0x90 : 0x80;
    unsigned high = byte[0] == 0xED ? 0x9F : byte[0] == 0xF4 ? 0x8F : 0xBF;
    if (byte[1] < low || byte[1] > high) {
        return 0;
    }
    size_t length = byte[0] < 0xE0 ? 2 : byte[0] < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++) {
        if ((byte[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

bool text_is_valid(const char *text)
{
    size_t at = 0;
    while (text && text[at]) {
        size_t length = text_sequence_length(text + at);
        if (length == 0) {
            return false;
        }
        at += length;
    }
    return at <= TEXT_MAX;
}

bool text_is_id(const char *text)
{
    size_t length = text ? strlen(text) : 0;
    if (length == 0 || length > TEXT_ID_MAX || text[0] == ' ' || text[length - 1] == ' ') {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)text[i] < ' ' || text[i] == 0x7F) {
            return false;
        }
    }
    return text_is_valid(text);
}

size_t text_control_length(const char *text)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80) {
        return (byte[0] > 0 && byte[0] < ' ') || byte[0] == 0x7F;
    }
    if (byte[0] == 0xC2) {
        return byte[1] >= 0x80 && byte[1] <= 0x9F ? 2 : 0;
    }
    /* U+2028 to U+202E, and U+2066 to U+2069. */
    bool found = byte[0] == 0xE2 && ((byte[1] == 0x80 && byte[2] >= 0xA8 && byte[2] <= 0xAE) ||
                                     (byte[1] == 0x81 && byte[2] >= 0xA6 && byte[2] <= 0xA9));
    return found ? 3 : 0;
}

size_t text_plain_length(const char *text)
{
    size_t at = 0;
    while (text[at] && text_control_length(text + at) == 0) {
        at++;
    }
    return at;
}

bool text_is_empty(const char *text)
{
    return !text || !text[0];
}

/* A character as it stands in a course's key, or -1 if it is left out. */
static int key_character(char c)
{
    if (c == ' ' || c == '-' || c == '_') {
        return -1;
    }
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : (unsigned char)c;
}

void text_course_key(const char *code, size_t length, char key[TEXT_ID_MAX + 1])
{
    for (size_t i = 0; i < length && i < TEXT_ID_MAX; i++) {
        if (key_character(code[i]) >= 0) {
            *key++ = (char)key_character(code[i]);
        }
    }
    *key = '\0';
}

bool text_same_course(const char *a, const char *b)
{
    for (;; a++, b++) {
        while (key_character(*a) < 0) {
            a++;
        }
        while (key_character(*b) < 0) {
            b++;
        }
        if (!*a || key_character(*a) != key_character(*b)) {
            return !*a && !*b;
        }
    }
}
