#include "registry/files/workbook/biff.h"

#include "registry/files/workbook/utf16.h"

enum {
    HEAD_SIZE = 4,
    TEXT_WIDE = 1,
    TEXT_PHONETIC = 4,
    TEXT_RICH = 8
};

static uint64_t number_at(const biff_t *biff, size_t offset, size_t size)
{
    return span_number((byte_span_t){biff->book->records, biff->book->records_size}, offset, size);
}

int biff_next(biff_t *biff)
{
    biff->type = (unsigned)number_at(biff, biff->end, 2);
    biff->at = biff->end + HEAD_SIZE;
    biff->end = biff->at + number_at(biff, biff->end + 2, 2);
    if (biff->damaged || biff->end > biff->book->records_size) {
        biff->damaged = true;
        return source_fail(biff->book->source, "the xls workbook is damaged or cut short");
    }
    return biff->book->source->scratch->exhausted ? -1 : 0;
}

bool biff_is_spent(const biff_t *biff)
{
    return biff->damaged ||
           (biff->at == biff->end && number_at(biff, biff->end, 2) != BIFF_CONTINUE);
}

static unsigned take_byte(biff_t *biff)
{
    while (biff->at == biff->end && !biff->damaged) {
        biff->damaged = biff_is_spent(biff) || biff_next(biff) != 0;
    }
    return biff->damaged ? 0 : biff->book->records[biff->at++];
}

uint64_t biff_take(biff_t *biff, size_t size)
{
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number |= (uint64_t)take_byte(biff) << 8 * i;
    }
    return number;
}

const char *biff_take_text(biff_t *biff, size_t length_size)
{
    size_t units = biff_take(biff, length_size);
    unsigned flags = take_byte(biff);
    uint64_t extra = flags & TEXT_RICH ? 4 * biff_take(biff, 2) : 0;
    extra += flags & TEXT_PHONETIC ? biff_take(biff, 4) : 0;
    char *text = scratch_array(biff->book->source->scratch, 3 * units + 1, 1);
    size_t length = 0;
    uint16_t high = 0;
    for (; text != NULL && units > 0 && !biff->damaged; units--) {
        /* Each record that continues a string says anew how wide its units are. */
        flags = biff->at == biff->end ? take_byte(biff) : flags;
        uint16_t unit = (uint16_t)biff_take(biff, flags & TEXT_WIDE ? 2 : 1);
        if (unit != 0 && unit != '\r') {
            length = utf16_append(text, length, unit, &high);
        }
    }
    for (; extra > 0 && !biff->damaged; extra--) {
        take_byte(biff);
    }
    return text != NULL ? text : "";
}
