#include "registry/rules/lottery/receipt.h"

#include <stdlib.h>
#include <string.h>

static const char *const fates[FATE_COUNT] = {
    "open",      "won",     "waitlisted",  "missed", "refused", "held",
    "cancelled", "outside", "alternative", "enough", "placed",
};

const char *fate_name(fate_t fate)
{
    return fates[fate];
}

/* Not a record: a large draw has half a million results, and every start reads the journal. */
void receipt_write(const receipt_t *receipt, mmpool_buf_t *out)
{
    for (size_t i = 0; i < receipt->count; i++) {
        const result_t *result = &receipt->results[i];
        mmpool_buf_puts(out, fates[result->fate]);
        mmpool_buf_putc(out, ' ');
        json_put_int(out, result->turn);
        if (result->section) {
            mmpool_buf_puts(out, " #");
            json_put_int(out, (int64_t)result->section->number);
            mmpool_buf_putc(out, '@');
            json_put_int(out, result->filled);
        }
        for (int bit = 0; result->rules >> bit; bit++) {
            if (result->rules & rule_table[bit].bit) {
                mmpool_buf_putc(out, ' ');
                mmpool_buf_puts(out, rule_table[bit].code);
            }
        }
        mmpool_buf_putc(out, ';');
    }
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strncmp(text, word, length) == 0 && word[length] == '\0';
}

static void read_word(const term_t *term, const char *word, size_t length, result_t *result)
{
    if (word[0] == '#') {
        char *end;
        size_t number = strtoul(word + 1, &end, 10);
        result->section = number < term->sections.count ? term->sections.items[number] : NULL;
        result->filled = *end == '@' ? (int32_t)strtol(end + 1, NULL, 10) : 0;
    } else if (word[0] >= '0' && word[0] <= '9') {
        result->turn = (int32_t)strtol(word, NULL, 10);
    } else if (result->fate == FATE_OPEN) {
        for (fate_t fate = 0; fate < FATE_COUNT && !result->fate; fate++) {
            result->fate = is_word(word, length, fates[fate]) ? fate : FATE_OPEN;
        }
    } else {
        for (int bit = 0; bit < RULE_COUNT; bit++) {
            result->rules |= is_word(word, length, rule_table[bit].code) ? rule_table[bit].bit : 0;
        }
    }
}

bool receipt_read(const term_t *term, const student_t *student, receipt_t *receipt,
                  result_t room[RECEIPT_MAX_RESULTS])
{
    if (!student->receipt) {
        return false;
    }
    *receipt = (receipt_t){.place = (int32_t)student->receipt->number, .results = room};
    size_t choices = student->ballot ? student->ballot->choice_count : 0;
    result_t result = {0};
    for (const char *at = student->receipt->name; *at && receipt->count < RECEIPT_MAX_RESULTS;) {
        size_t length = strcspn(at, " ;");
        read_word(term, at, length, &result);
        at += length;
        if (*at == ';') {
            /* Only `verify` can say what a damaged receipt should be. Until then there is none. */
            if (receipt->count >= choices && !result.section) {
                return false;
            }
            room[receipt->count++] = result;
            result = (result_t){0};
        }
        at += *at != '\0';
    }
    return receipt->count >= choices;
}
