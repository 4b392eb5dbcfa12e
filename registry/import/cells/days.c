#include "registry/import/cells/cells.h"

#include <string.h>

enum {
    WEEK = 7
};

/*
 * Longest spellings first, so that `th` is Thursday and never Tuesday and a stray letter. The first
 * row, of other languages, matches only whole words.
 */
static const char *const day_names[][WEEK] = {
    {"montags|montag|lundi|lunes|lunedì|lunedi|segunda-feira|segunda|maandag|lun|seg",
     "dienstags|dienstag|mardi|martes|martedì|martedi|terça-feira|terça|terca|dinsdag|mar|ter",
     "mittwochs|mittwoch|mercredi|miércoles|miercoles|mercoledì|mercoledi|quarta-feira|quarta|"
     "woensdag|mer|mié|mie|qua",
     "donnerstags|donnerstag|jeudi|jueves|giovedì|giovedi|quinta-feira|quinta|donderdag|jeu|jue|"
     "gio|qui",
     "freitags|freitag|vendredi|viernes|venerdì|venerdi|sexta-feira|sexta|vrijdag|ven|vie|sex",
     "samstags|samstag|samedi|sábado|sabado|sabato|zaterdag|sam|sáb|sab",
     "sonntags|sonntag|dimanche|domingo|domenica|zondag|dim|dom"},
    {"mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays"},
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"},
    {"mon", "tues|tue", "weds|wed", "thurs|thur|thu", "fri", "sat", "sun"},
    {"mo", "tu|di", "we|mi", "th|do", "fr", "sa", "su|sn|so"},
    {"m|一", "t|二", "w|三", "r|h|四", "f|五", "s|六", "u|日|天|七"},
};

enum {
    SPELLINGS = sizeof(day_names) / sizeof(day_names[0])
};

/*
 * Reads the days from `text` on. It backtracks, since `thu` may be Thursday or Thursday and Sunday
 * and `satu` is Saturday and Tuesday; no day may come twice, which bounds the search.
 */
static bool read_days(const char *text, unsigned seen, int previous, unsigned *days)
{
    cell_skip(&text, " .");
    bool through = cell_take_any(&text, "through|thru|to |至|到|~") >= 0;
    bool dash = text[0] == '-' && text[1] != '-';
    do {
        cell_skip(&text, " ,;/&+.-_|[]'\"()");
    } while (cell_take_any(&text, "and |和|星期|礼拜|周|週|每") >= 0);
    if (*text == '\0') {
        *days = seen;
        return seen != 0 && !through;
    }
    for (size_t row = 0; row < SPELLINGS; row++) {
        for (int day = 0; day < WEEK; day++) {
            const char *rest = text;
            if ((seen & 1U << day) != 0 || cell_take_any(&rest, day_names[row][day]) < 0 ||
                (row == 0 && *rest >= 'a' && *rest <= 'z')) {
                continue;
            }
            unsigned mask = seen | 1U << day;
            /* `M-F` is a run of days, but `M-W-F` and `M-W--` are lists. */
            bool run = dash && previous >= 0 && seen == 1U << previous && *rest == '\0';
            if (through && (previous < 0 || previous > day)) {
                return false;
            }
            for (int between = previous; (through || run) && between < day; between++) {
                mask |= 1U << between;
            }
            if (read_days(rest, mask, day, days)) {
                return true;
            }
        }
    }
    return false;
}

/* ISO weekday numbers, Monday being 1: `3`, `1,3,5`, `135`, `周3`. */
static bool read_numbers(const char *text, unsigned *days)
{
    *days = 0;
    cell_take_any(&text, "星期|周");
    for (; *text != '\0'; cell_skip(&text, " ,;/")) {
        if (*text < '1' || *text > '7' || (*days & 1U << (*text - '1')) != 0) {
            return false;
        }
        *days |= 1U << (*text++ - '1');
    }
    return *days != 0;
}

/* Seven flags from Monday on: `YNYNYNN`. */
static bool read_flags(const char *text, unsigned *days)
{
    if (strlen(text) != WEEK || strspn(text, "yn") != WEEK) {
        return false;
    }
    *days = 0;
    for (int day = 0; day < WEEK; day++) {
        *days |= (unsigned)(text[day] == 'y') << day;
    }
    return true;
}

int cell_day_pair(const char *text, unsigned *days)
{
    char folded[CELL_SHORT];
    unsigned first = 0;
    unsigned last = 0;
    char *dash = cell_fold(text, folded) == 0 ? strchr(folded, '-') : NULL;
    if (dash == NULL || dash != strrchr(folded, '-')) {
        return -1;
    }
    *dash = '\0';
    if (!read_days(folded, 0, -1, &first) || !read_days(dash + 1, 0, -1, &last) ||
        (first & (first - 1)) != 0 || last != first << 2) {
        return -1;
    }
    *days = first | last;
    return 0;
}

int cell_days(const char *text, unsigned *days)
{
    char folded[CELL_SHORT];
    if (cell_fold(text, folded) != 0 || cell_day_pair(text, days) == 0) {
        return -1;
    }
    if (strcmp(folded, "weekdays") == 0 || strcmp(folded, "daily") == 0) {
        *days = 0x1F;
        return 0;
    }
    /* Where R is Thursday every day has one letter, so `MTWRFSU` ends in two days. */
    size_t length = strlen(folded);
    if (length >= 3 && length + 1 < CELL_SHORT && text[strspn(text, "MTWRFSU")] == '\0' &&
        strchr(text, 'R') != NULL && strcmp(folded + length - 2, "su") == 0) {
        memcpy(folded + length - 1, " u", sizeof(" u"));
    }
    return read_numbers(folded, days) || read_flags(folded, days) || read_days(folded, 0, -1, days)
               ? 0
               : -1;
}
