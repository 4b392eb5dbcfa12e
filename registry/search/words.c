#include "registry/search/words.h"

#include <locale.h>
#include <pthread.h>
#include <wctype.h>

#include "registry/model/text.h"

#define SPACES " \t\r\n"
#define NO_BREAK_SPACE 0xA0
#define IDEOGRAPHIC_SPACE 0x3000

/* The plain letters for U+00E0 to U+00FF; a dot stands where there is none. */
static const char unaccented[] = "aaaaaa.ceeeeiiii.nooooo.ouuuuy.y";

static pthread_once_t unicode_once = PTHREAD_ONCE_INIT;
static locale_t unicode; /* NULL on a system without it, where only ASCII loses its case */

static void load_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

static uint32_t decode(const char *text, size_t length)
{
    uint32_t point = (unsigned char)text[0] & (length > 1 ? 0x7FU >> length : 0xFFU);
    for (size_t i = 1; i < length; i++) {
        point = point << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    return point;
}

static uint32_t fold_character(const char *text, size_t length)
{
    uint32_t point = decode(text, length);
    pthread_once(&unicode_once, load_unicode);
    if (unicode) {
        point = towlower_l(towupper_l(point, unicode), unicode);
    }
    if (point >= 0xE0 && point <= 0xFF && unaccented[point - 0xE0] != '.') {
        return (unsigned char)unaccented[point - 0xE0];
    }
    return point == NO_BREAK_SPACE || point == IDEOGRAPHIC_SPACE ? ' ' : point;
}

static void put_character(mmpool_buf_t *out, uint32_t point)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    mmpool_buf_putc(out, (char)(leads[following] | point >> (6 * following)));
    while (following-- > 0) {
        mmpool_buf_putc(out, (char)(0x80 | (point >> (6 * following) & 0x3F)));
    }
}

void words_fold(mmpool_buf_t *out, const char *text)
{
    while (*text) {
        size_t length = (unsigned char)*text < 0x80 ? 1 : text_sequence_length(text);
        if (length > 1) {
            put_character(out, fold_character(text, length));
            text += length;
        } else {
            mmpool_buf_putc(out, (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text));
            text++;
        }
    }
    mmpool_buf_putc(out, ' ');
}

int words_parse(words_t *words, const char *query, mmpool_t *pool)
{
    *words = (words_t){0};
    if (!query) {
        return 0;
    }
    mmpool_buf_t folded;
    mmpool_buf_init(&folded, pool);
    words_fold(&folded, query);
    char *text = mmpool_buf_string(&folded);
    if (!text) {
        return -1;
    }
    char *rest;
    for (char *word = strtok_r(text, SPACES, &rest); word && words->count < WORDS_MAX;
         word = strtok_r(NULL, SPACES, &rest)) {
        words->words[words->count++] = word;
    }
    return 0;
}

typedef enum {
    SCRIPT_NONE, /* between words */
    SCRIPT_LETTERS,
    SCRIPT_DIGITS,
    SCRIPT_NUMERALS,
    SCRIPT_IDEOGRAPHS,
} script_t;

static script_t script_of(uint32_t point)
{
    /* The first range that holds the character counts. */
    static const struct {
        uint32_t first, last;
        script_t script;
    } ranges[] = {
        {'a', 'z', SCRIPT_LETTERS},
        {'0', '9', SCRIPT_DIGITS},
        {'+', '+', SCRIPT_LETTERS},
        {'#', '#', SCRIPT_LETTERS},
        {0, 0xBF, SCRIPT_NONE},
        {0x2000, 0x206F, SCRIPT_NONE},
        {0x2170, 0x217B, SCRIPT_NUMERALS},
        {0xC0, 0x2E7F, SCRIPT_LETTERS},
        {0x3000, 0x3004, SCRIPT_NONE},
        {0x3008, 0x301F, SCRIPT_NONE},
        {0xFF01, 0xFF0F, SCRIPT_NONE},
        {0xFF1A, 0xFF20, SCRIPT_NONE},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (point >= ranges[i].first && point <= ranges[i].last) {
            return ranges[i].script;
        }
    }
    return SCRIPT_IDEOGRAPHS;
}

size_t words_next(const char **folded)
{
    script_t of_word = SCRIPT_NONE;
    size_t length = 0;
    while ((*folded)[length]) {
        const char *at = *folded + length;
        size_t step = text_sequence_length(at);
        script_t script = step ? script_of(decode(at, step)) : SCRIPT_NONE;
        if (length && (script != of_word || length + step > WORDS_LONGEST)) {
            break;
        }
        of_word = script;
        if (script == SCRIPT_NONE) {
            *folded += step ? step : 1;
        } else {
            length += step;
        }
    }
    return length;
}

bool words_match(const words_t *words, const char *folded)
{
    for (size_t i = 0; i < words->count; i++) {
        if (!strstr(folded, words->words[i])) {
            return false;
        }
    }
    return true;
}
