/* The ways in which people write "nothing" and "no". */
#include "registry/import/cells/cells.h"

#include <string.h>

#include "registry/files/chars.h"

bool cell_is_absent(const char *text)
{
    static const char words[] =
        "tba|tbd|t.b.a.|t.b.d.|tbc|arranged|arr|arr.|arrange|arng|arrngd|to be announced|"
        "to be arranged|to be determined|by arrangement|by appointment|by appt|appt|hours arranged|"
        "n/a|n.a.|n.a|na|#n/a|nan|nat|null|\\n|none|none.|nil|[]|online|web|async|asynchronous|"
        "does not meet|no meeting|not scheduled|unscheduled|tba-tba|tba - tba|tbd-tbd|tbd - tbd|"
        "hours arr|hrs arr|hours tba|time tba|arr-arr|arr - arr|arranged-arranged|by arr|"
        "no meeting pattern|no meeting time|no set time|no time|not applicable|n.v.|n. v.|"
        "tba tba|tbd tbd|a convenir|por definir|à déterminer|nach "
        "vereinbarung|无|待定|未定|另行通知|未排";
    char folded[CELL_SHORT];
    if (text[0] >= '0' && text[0] <= '9') {
        return false;
    }
    if (cell_fold(text, folded) != 0) {
        return false;
    }
    return folded[strspn(folded, "-.:/ ")] == '\0' || chars_in_list(folded, words);
}

bool cell_is_no(const char *text)
{
    char folded[CELL_SHORT];
    if (cell_fold(text, folded) != 0) {
        return false;
    }
    return chars_in_list(folded, "n|no|false|0|0.0|none|null|nan|n/a|no hold|no holds|否|无") ||
           folded[strspn(folded, "-. ")] == '\0';
}
