#include "registry/files/workbook/utf16.h"

size_t utf16_append(char *text, size_t length, uint16_t unit, uint16_t *high)
{
    uint32_t code = (unit & 0xF800) == 0xD800 ? 0xFFFD : unit;
    if (*high != 0 && (unit & 0xFC00) == 0xDC00) {
        code = 0x10000 + ((*high & 0x3FFU) << 10) + (unit & 0x3FFU);
        length -= 3;
    }
    *high = (unit & 0xFC00) == 0xD800 ? unit : 0;
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text[length++] = (char)(leads[trailing] | code >> 6 * trailing);
    while (trailing-- > 0) {
        text[length++] = (char)(0x80 | (code >> 6 * trailing & 0x3F));
    }
    return length;
}
