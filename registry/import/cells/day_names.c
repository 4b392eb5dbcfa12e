#include "registry/import/cells/day_names.h"

#include <ctype.h>
#include <mmpool/buf.h>
#include <string.h>

#include "registry/import/cells/cells.h"
#include "registry/model/calendar.h"

/* A list is tried from every word, so the work grows with the square of this. */
enum {
    LONGEST_CELL = 2048
};

/* Only ASCII is compared without regard to case. */
static const struct {
    const char *code;
    const char *days[7];
} languages[DAY_LANGUAGES] = {
    {"es",
     {"lunes|lun|lu|l", "martes|mar|ma|m", "miércoles|miÉrcoles|miercoles|mié|miÉ|mie|mi|x|w",
      "jueves|jue|ju|j", "viernes|vie|vi|v", "sábado|sÁbado|sabado|sáb|sÁb|sab|sá|sa|s",
      "domingo|dom|do|d"}},
    {"fr",
     {"lundi|lun|lu|l", "mardi|mar|ma", "mercredi|mer|me", "jeudi|jeu|je|j", "vendredi|ven|ve|v",
      "samedi|sam|sa|s", "dimanche|dim|di|d"}},
    {"it",
     {"lunedì|lunedi|lun|lu", "martedì|martedi|mar|ma", "mercoledì|mercoledi|mer|me",
      "giovedì|giovedi|gio|gi", "venerdì|venerdi|ven|ve", "sabato|sab|sa", "domenica|dom|do"}},
    {"nl",
     {"maandag|ma", "dinsdag|di", "woensdag|woe|wo", "donderdag|don|do", "vrijdag|vrij|vr",
      "zaterdag|za", "zondag|zo"}},
    {"sv",
     {"måndag|mandag|mån|man|må", "tisdag|tirsdag|tis|tir|ti", "onsdag|ons|on",
      "torsdag|tors|tor|to", "fredag|fre|fr", "lördag|lørdag|lör|lør|lö",
      "söndag|søndag|sön|søn|sö"}},
    {"pl",
     {"poniedziałek|pon|pn", "wtorek|wt", "środa|Środa|śr|Śr", "czwartek|czw|cz", "piątek|pt",
      "sobota|sob|sb", "niedziela|ndz|nd"}},
    {"tr",
     {"pazartesi|pzt", "salı|sali|sal", "çarşamba|Çarşamba|çar|Çar|çrş|Çrş", "perşembe|per|prş",
      "cuma|cum", "cumartesi|cmt", "pazar|paz"}},
    {"ru",
     {"понедельник|Понедельник|пн|Пн|ПН", "вторник|Вторник|вт|Вт|ВТ", "среда|Среда|ср|Ср|СР",
      "четверг|Четверг|чт|Чт|ЧТ", "пятница|Пятница|пт|Пт|ПТ", "суббота|Суббота|сб|Сб|СБ",
      "воскресенье|Воскресенье|вс|Вс|ВС"}},
    {"ja",
     {"月曜日|月曜|月", "火曜日|火曜|火", "水曜日|水曜|水", "木曜日|木曜|木", "金曜日|金曜|金",
      "土曜日|土曜|土", "日曜日|日曜|日"}},
    {"ko",
     {"월요일|월", "화요일|화", "수요일|수", "목요일|목", "금요일|금", "토요일|토", "일요일|일"}},
};

const char *day_language_code(int language)
{
    return languages[language].code;
}

/* Steps over the longest name that the text begins with, and returns its day, or -1. */
static int take_day(const char **text, int language)
{
    size_t longest = 0;
    int found = -1;
    for (int day = 0; day < 7; day++) {
        for (const char *name = languages[language].days[day]; *name != '\0';
             cell_skip(&name, "|")) {
            size_t length = strcspn(name, "|");
            if (length > longest && strncasecmp(*text, name, length) == 0) {
                longest = length;
                found = day;
            }
            name += length;
        }
    }
    *text += longest;
    return found;
}

/* Steps over what may stand between two days, and returns it as cell_days() would have it. */
static const char *take_link(const char **text)
{
    cell_skip(text, ".");
    const char *link = cell_take_any(text, " a | à | au | al | t/m ") >= 0 ? " to "
                       : cell_take_any(text, "-| -") >= 0                  ? "-"
                                                                           : "/";
    cell_take_any(text, " y | et | e | en | och | og | i |・|、");
    cell_skip(text, " ,/&+");
    return link;
}

/* Returns the list's length, and appends it in English to `out` unless that is NULL. */
static size_t read_list(const char *text, int language, mmpool_buf_t *out)
{
    const char *end = text;
    const char *link = "";
    size_t kept = out != NULL ? out->length : 0;
    int day = 0;
    for (const char *at = text; (day = take_day(&at, language)) >= 0; link = take_link(&at)) {
        if (out != NULL) {
            const char *name = calendar_day_names[day];
            mmpool_buf_printf(out, "%s%c%s", link, toupper((unsigned char)name[0]), name + 1);
        }
        /* Names may be run together, but the last must end its word. */
        const char *after = at;
        if ((isascii(*at) && !isalpha((unsigned char)*at)) || cell_take_any(&after, "・|、") >= 0) {
            end = at + (*at == '.');
            kept = out != NULL ? out->length : 0;
        }
    }
    if (out != NULL) {
        out->length = kept;
    }
    return (size_t)(end - text);
}

/* In the middle of a cell, `J 101` is a room and `J 10:00` a meeting. */
static bool leads_to_time(const char *text)
{
    int hour = 0;
    cell_skip(&text, " ,:|");
    cell_take(&text, "de ");
    int digits = cell_take_digits(&text, &hour);
    return digits > 0 && digits <= 2 && cell_take_any(&text, ":|h|.|-| -| a ") >= 0;
}

static bool is_plain_list(const char *text, size_t length)
{
    char list[CELL_SHORT];
    unsigned days = 0;
    *(char *)mempcpy(list, text, length < CELL_SHORT ? length : 0) = '\0';
    return cell_days(list, &days) == 0 || cell_day_pair(list, &days) == 0;
}

/* Measures the text's lists, and either translates them into `out` or judges them. */
static size_t walk(const char *text, int language, mmpool_buf_t *out, bool *is_plain)
{
    size_t total = 0;
    for (bool at_line = true, at_word = true; *text != '\0';) {
        size_t length = at_word ? read_list(text, language, NULL) : 0;
        if (length > 0 && (at_line || leads_to_time(text + length))) {
            *is_plain &= out != NULL || is_plain_list(text, length);
            text += out != NULL ? read_list(text, language, out) : length;
            total += length;
            at_line = at_word = false;
            continue;
        }
        at_line = *text == '\n' || *text == ';' || (at_line && *text == ' ');
        at_word = strchr(" ,;|/\n", *text) != NULL;
        if (out != NULL) {
            mmpool_buf_putc(out, *text);
        }
        text++;
    }
    return total;
}

size_t day_names_measure(const char *text, int language, bool *is_plain)
{
    *is_plain = true;
    bool begins = strnlen(text, LONGEST_CELL) < LONGEST_CELL && read_list(text, language, NULL) > 0;
    return begins ? walk(text, language, NULL, is_plain) : 0;
}

const char *day_names_translate(scratch_t *scratch, const char *text, int language)
{
    mmpool_buf_t out;
    bool is_plain = true;
    if (strnlen(text, LONGEST_CELL) == LONGEST_CELL) {
        return text;
    }
    mmpool_buf_init(&out, scratch->pool);
    walk(text, language, &out, &is_plain);
    const char *whole = mmpool_buf_string(&out);
    scratch->exhausted |= whole == NULL;
    return whole != NULL ? whole : "";
}
