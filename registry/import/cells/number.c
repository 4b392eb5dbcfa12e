#include "registry/import/cells/cells.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "registry/files/chars.h"

/* Folds the text, and writes out a number in the form `1.2E+03`. */
static int fold_number(const char *text, char folded[CELL_SHORT])
{
    if (cell_fold(text, folded) != 0) {
        return -1;
    }
    const char *exponent = folded + strspn(folded, "0123456789.");
    if (exponent > folded && cell_take_any(&exponent, "e+|e-") >= 0) {
        char *end = NULL;
        double value = strtod(folded, &end);
        if (*end == '\0') {
            snprintf(folded, CELL_SHORT, "%.9g", value);
        }
    }
    return 0;
}

int cell_count(const char *text, uint32_t *count)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    int value = 0;
    if (fold_number(text, folded) != 0) {
        return -1;
    }
    int digits = cell_take_digits(&rest, &value);
    if (digits == 0) {
        return -1;
    }
    /* `30.000` may be thirty or thirty thousand, and `1.200` is no safer, so both are refused. */
    if (*rest != '\0' && strchr(", '", *rest) != NULL && strspn(rest + 1, "0123456789") == 3 &&
        digits <= 3) {
        int low = 0;
        rest++;
        cell_take_digits(&rest, &low);
        value = value * 1000 + low;
    }
    cell_take_any(&rest, ".00|,00|.0|,0");
    cell_skip(&rest, " ");
    *count = (uint32_t)value;
    return *rest == '\0' || chars_in_list(rest, "seats|seat|students|places|人|名") ? 0 : -1;
}

static bool take_hundredths(const char **text, uint32_t *hundredths)
{
    int whole = 0;
    int digits = cell_take_digits(text, &whole);
    if (digits > 4) {
        return false;
    }
    *hundredths = (uint32_t)whole * 100;
    if ((**text == '.' || **text == ',') && (*text)[1] >= '0' && (*text)[1] <= '9') {
        (*text)++;
        for (uint32_t scale = 100; **text >= '0' && **text <= '9'; (*text)++, digits++) {
            uint32_t digit = (uint32_t)(**text - '0');
            *hundredths += scale == 1 ? digit >= 5 : digit * (scale / 10);
            scale /= 10;
        }
    }
    return digits > 0;
}

static void skip_units(const char **text)
{
    do {
        cell_skip(text, " .()");
    } while (cell_take_any(text, "credits|credit|hours|hour|hrs|hr|units|unit|points|point|pts|"
                                 "semester|ects|crs|cr|ch|sh|cu|s)|学分|分") >= 0);
}

int cell_credits(const char *text, cell_credits_t *credits)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    if (fold_number(text, folded) != 0) {
        return -1;
    }
    cell_skip(&rest, "(");
    if (!take_hundredths(&rest, &credits->least)) {
        return -1;
    }
    credits->most = credits->least;
    credits->either = false;
    skip_units(&rest);
    for (int count = 2; *rest != '\0'; count++) {
        bool through = cell_take_any(&rest, "--|-|~|to|至") >= 0;
        if (!through && cell_take_any(&rest, ", or|, |or|/|或") < 0) {
            return -1;
        }
        uint32_t next = 0;
        cell_skip(&rest, " ");
        if (!take_hundredths(&rest, &next) || next < credits->most) {
            return -1;
        }
        credits->either = !through && count == 2 && next > credits->least;
        credits->most = next;
        skip_units(&rest);
    }
    return 0;
}

static const uint64_t ODD = 0x5555555555555555;

/* Steps over words such as `weeks` and `周`. `odd` and `even` among them narrow `*keep`. */
static void take_list_words(const char **text, uint64_t *keep)
{
    for (;;) {
        cell_skip(text, " ()[]{}:|");
        int parity = cell_take_any(text, "odd|even|单|双|單|雙");
        if (parity >= 0) {
            *keep &= parity % 2 == 0 ? ODD : ~ODD;
        } else if (cell_take_any(text, "weeks|week|wks|wk|w|periods|period|第|周|週|小节|节|節") <
                   0) {
            return;
        }
    }
}

static bool take_run(const char **text, uint64_t *run)
{
    uint64_t keep = UINT64_MAX;
    int first = 1;
    int last = 64;
    take_list_words(text, &keep);
    if (**text >= '0' && **text <= '9') {
        cell_take_digits(text, &first);
        last = first;
        take_list_words(text, &keep);
        while (cell_take_any(text, "--|-|~|to|至|到") >= 0) {
            take_list_words(text, &keep);
            cell_take_digits(text, &last);
            take_list_words(text, &keep);
        }
    } else if (keep == UINT64_MAX) {
        return false;
    }
    if (first < 1 || last < first || last > 64) {
        return false;
    }
    *run = (UINT64_MAX << (first - 1)) & (UINT64_MAX >> (64 - last)) & keep;
    return *run != 0;
}

int cell_number_list(const char *text, uint64_t *mask)
{
    char folded[CELL_SHORT];
    const char *rest = folded;
    if (cell_fold(text, folded) != 0) {
        return -1;
    }
    *mask = 0;
    size_t length = strlen(folded);
    if (length >= 8 && length <= 64 && strspn(folded, "01") == length) {
        for (size_t i = 0; i < length; i++) {
            *mask |= (uint64_t)(folded[i] == '1') << i;
        }
        return *mask != 0 ? 0 : -1;
    }
    do {
        uint64_t run = 0;
        if (!take_run(&rest, &run)) {
            return -1;
        }
        *mask |= run;
        cell_skip(&rest, ",; ");
    } while (*rest != '\0');
    return 0;
}

int cell_reservation(const char *text, cell_reservation_t *reservation)
{
    /* The seats are the first number after a colon, since a time has colons of its own. */
    for (const char *colon = text; (colon = strpbrk(colon, ":=")) != NULL; colon++) {
        const char *rest = colon + 1 + strspn(colon + 1, " ");
        if (cell_take_digits(&rest, &reservation->seats) == 0) {
            continue;
        }
        cell_skip(&rest, " ");
        cell_take(&rest, "seats");
        cell_skip(&rest, " ");
        bool timed = cell_take_any(&rest, "until |Until |UNTIL |:|@") >= 0;
        reservation->group_length = (size_t)(colon - text);
        reservation->until = timed ? rest + strspn(rest, " ") : NULL;
        reservation->next = timed ? rest + strlen(rest) : rest + strspn(rest, ", ");
        return colon > text && (timed || *rest == '\0' || *rest == ',') ? 0 : -1;
    }
    return -1;
}
