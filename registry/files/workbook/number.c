#include "registry/files/workbook/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    DAY_SECONDS = 86400,
    EPOCH_1900 = 25569,
    EPOCH_1904 = 24107,
    LAST_DAY = 2958465,
    SHAPE_MAX = 64
};

/* In a shape, where a literal 0 is possible too. */
#define DIGIT '\1'
#define DIGIT_IF_ANY '\2'

typedef struct {
    number_style_t style;
    bool month;
    bool quantity; /* it has a decimal point, say, so it shapes no identifier */
    size_t zeros;
    char shape[SHAPE_MAX + 1];
    size_t length;
} code_reader_t;

static void add_to_shape(code_reader_t *reader, const char *text, size_t length)
{
    if (length > SHAPE_MAX - reader->length) {
        reader->quantity = true;
        return;
    }
    memcpy(reader->shape + reader->length, text, length);
    reader->length += length;
}

static void read_symbol(code_reader_t *reader, char symbol)
{
    int letter = tolower((unsigned char)symbol);
    reader->style.date |= letter == 'y' || letter == 'd';
    reader->style.time |= letter == 'h' || letter == 's';
    reader->month |= letter == 'm';
    reader->quantity |= strchr(".,%?@e", letter) != NULL;
    reader->zeros += symbol == '0';
    char shaped = (char)(symbol == '0' ? DIGIT : symbol == '#' ? DIGIT_IF_ANY : symbol);
    add_to_shape(reader, &shaped, 1);
}

number_style_t number_style_of_code(scratch_t *scratch, const char *code)
{
    code_reader_t reader = {0};
    /* Only the first section matters, which is for positive numbers. */
    for (; *code != '\0' && *code != ';'; code++) {
        char symbol = *code;
        if (symbol == '"' || symbol == '[') {
            size_t length = strcspn(code + 1, symbol == '"' ? "\"" : "]");
            add_to_shape(&reader, code + 1, symbol == '"' ? length : 0);
            reader.style.time |= symbol == '[' && tolower((unsigned char)code[length]) == 'h';
            code += length + (code[length + 1] != '\0');
        } else if (symbol == '\\' || symbol == '_' || symbol == '*') {
            code += code[1] != '\0';
            add_to_shape(&reader, code, symbol == '\\');
        } else {
            read_symbol(&reader, symbol);
        }
    }
    reader.style.date |= reader.month && !reader.style.time;
    /* `0 "seats"` and `"$"0` only dress a quantity. */
    bool pads_or_prefixes = reader.zeros > 1 || isalnum((unsigned char)reader.shape[0]);
    if (!reader.quantity && pads_or_prefixes && strpbrk(reader.shape, "\1\2") != NULL) {
        reader.style.shape = scratch_copy(scratch, reader.shape, reader.length);
    }
    return reader.style;
}

/* East Asian ones are included. */
number_style_t number_style_built_in(size_t id)
{
    bool time = (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47) ||
                id == 55 || id == 56;
    bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (number_style_t){.date = date && !time, .time = time || id == 22};
}

/* `days` count from the epoch. Less than one is a time of day, and so is exactly one: 24:00. */
static void show_moment(double days, int epoch, char text[NUMBER_TEXT_SIZE])
{
    int64_t seconds = (int64_t)(days * DAY_SECONDS + 0.5);
    time_t moment = seconds - (int64_t)epoch * DAY_SECONDS;
    struct tm civil;
    if (seconds <= DAY_SECONDS || gmtime_r(&moment, &civil) == NULL) {
        snprintf(text, NUMBER_TEXT_SIZE, "%02d:%02d:%02d", (int)(seconds / 3600),
                 (int)(seconds / 60 % 60), (int)(seconds % 60));
    } else {
        strftime(text, NUMBER_TEXT_SIZE, seconds % DAY_SECONDS ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d",
                 &civil);
    }
}

/* The digits fill the shape from the right, and any left over join the first place. */
static void show_shaped(const char *digits, const char *shape, char text[NUMBER_TEXT_SIZE])
{
    size_t left = strlen(digits);
    size_t places = 0;
    for (const char *at = shape; *at != '\0'; at++) {
        places += *at == DIGIT || *at == DIGIT_IF_ANY;
    }
    for (; *shape != '\0'; shape++) {
        if (*shape != DIGIT && *shape != DIGIT_IF_ANY) {
            *text++ = *shape;
            continue;
        }
        if (left < places-- && *shape == DIGIT) {
            *text++ = '0';
        }
        for (; left > places; left--) {
            *text++ = *digits++;
        }
    }
    *text = '\0';
}

void number_show(double value, number_style_t style, bool from_1904, char text[NUMBER_TEXT_SIZE])
{
    if ((style.date || style.time) && value >= 0 && value <= LAST_DAY) {
        /* Some programs put a bare time on the calendar's first day. */
        bool first_day = !style.date && value > 1 && value < 2;
        show_moment(first_day ? value - 1 : value, from_1904 ? EPOCH_1904 : EPOCH_1900, text);
    } else if (style.shape != NULL && value >= 0 && value < 1e15 &&
               value == (double)(int64_t)value) {
        char digits[24];
        snprintf(digits, sizeof(digits), "%" PRId64, (int64_t)value);
        show_shaped(digits, style.shape, text);
    } else {
        snprintf(text, NUMBER_TEXT_SIZE, "%.15g", value);
    }
}

const char *number_show_digits(const char *digits, number_style_t style, bool from_1904,
                               char text[NUMBER_TEXT_SIZE])
{
    size_t whole = strspn(digits, "0123456789");
    bool is_plain = !style.date && !style.time && style.shape == NULL;
    /* A double would lose the end of a long identifier. */
    if (digits[whole] == '\0' && (is_plain || whole > 15)) {
        return digits;
    }
    char *end = NULL;
    double value = strtod(digits, &end);
    if (end == digits || *end != '\0') {
        return digits;
    }
    number_show(value, style, from_1904, text);
    return text;
}

/* Steps over `10:59:59.9` or `10H59M59.9S`, and returns it in seconds. */
static double take_clock(const char **text)
{
    double seconds = 0;
    for (int unit = 3600; unit > 0 && isdigit((unsigned char)**text); unit /= 60) {
        char *end = NULL;
        double amount = strtod(*text, &end);
        unit = *end == 'H' ? 3600 : *end == 'M' ? 60 : *end == 'S' ? 1 : unit;
        seconds += amount * unit;
        *text = end + (*end != '\0' && strchr(":HMS", *end) != NULL);
    }
    return seconds;
}

const char *number_show_iso(const char *iso, char text[NUMBER_TEXT_SIZE])
{
    struct tm civil = {0};
    const char *rest = strptime(iso, "%Y-%m-%d", &civil);
    /* A date before March 1900 is only there to carry a time. */
    double days = rest != NULL ? (double)timegm(&civil) / DAY_SECONDS + EPOCH_1900 : 0;
    days = days < 61 ? 0 : days;
    rest = rest != NULL ? rest : iso + (iso[0] == 'P');
    rest += *rest == 'T';
    days += take_clock(&rest) / DAY_SECONDS;
    /* Excel writes a Z, and means by it the time on the wall. */
    if (rest == iso || strcmp(rest, *rest == 'Z' ? "Z" : "") != 0 || !(days <= LAST_DAY)) {
        return iso;
    }
    show_moment(days, EPOCH_1900, text);
    return text;
}
