#include "registry/import/columns/headers.h"

#include <ctype.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/import/cells/cells.h"

void header_key(const char *header, char key[CELL_SHORT])
{
    size_t length = 0;
    cell_fold_start(header, key);
    for (const char *at = key; *at != '\0'; at++) {
        if ((unsigned char)*at >= 0x80 || isalnum((unsigned char)*at)) {
            key[length++] = *at;
        }
    }
    key[length] = '\0';
}

static bool is_name_of(column_role_t role, const char *key)
{
    for (const char *name = roles[role].name; *name != '\0'; name++) {
        if (*name != '_' && *name != *key++) {
            return false;
        }
    }
    return *key == '\0';
}

column_role_t role_named(const char *name, table_t table)
{
    char key[CELL_SHORT];
    header_key(name, key);
    column_role_t role = 0;
    while (role < ROLE_COUNT && !(role_is_in(role, table) && is_name_of(role, key))) {
        role++;
    }
    return role;
}

/* `named` is the rank of a role's own name, which is exact only when it is the whole header. */
static bool rank_key(const char *key, table_t table, rank_t named, unsigned char ranks[ROLE_COUNT])
{
    bool found = false;
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (!role_is_in(role, table) ||
            role_is(role, ROLE_SETTING | ROLE_DECLARED | ROLE_BY_VALUES)) {
            continue;
        }
        if (is_name_of(role, key) && (named == RANK_EXACT || role != AS_COMPONENT)) {
            ranks[role] = named;
        } else if (chars_in_list(key, roles[role].strong)) {
            ranks[role] = RANK_STRONG;
        } else if (chars_in_list(key, roles[role].weak)) {
            ranks[role] = RANK_WEAK;
        }
        found |= ranks[role] != RANK_NONE;
    }
    return found;
}

static bool rank_without_prefixes(const char *key, table_t table, rank_t named,
                                  unsigned char ranks[ROLE_COUNT])
{
    static const char of_sections[] =
        "course|class|section|meeting|meet|mtg|crse|crs|sec|csm|"
        "ssbsect|ssrmeet|ssrxlst|scbcrse|sfrstcr|shrtckg|shrtckn|ssr|offering|scheduled|current";
    static const char of_students[] = "student|stu|spriden|person";
    bool of_section = strncmp(key, "sec", 3) == 0;
    bool found = rank_key(key, table, named, ranks);
    while (!found &&
           cell_take_any(&key, table == TABLE_STUDENTS ? of_students : of_sections) >= 0) {
        found = rank_key(key, table, RANK_STRONG, ranks);
        /* A `Course ID` or `Class Code` is never the student's. */
        if (table != TABLE_STUDENTS) {
            ranks[AS_STUDENT] = RANK_NONE;
        }
        /* Nor is a `Section Code` the course's. */
        if (of_section && ranks[AS_COURSE] == RANK_WEAK) {
            ranks[AS_COURSE] = RANK_NONE;
        }
    }
    return found;
}

unsigned header_stem(char key[CELL_SHORT])
{
    const char *at = key;
    int kind = cell_take_any(&at, "lecture|lec|laboratory|lab|discussion|disc|recitation|tutorial|"
                                  "secondary|second|additional");
    if (strlen(at) < 3) {
        at = key;
        kind = -1;
    }
    unsigned tag = (unsigned)(kind + 1);
    size_t length = 0;
    for (; *at != '\0'; at++) {
        if (isdigit((unsigned char)*at)) {
            tag = tag * 32 + (unsigned)(*at - '0') + 16;
        } else {
            key[length++] = *at;
        }
    }
    key[length] = '\0';
    return tag;
}

/* `Days1`, `Begin Time 2`. Only the parts of a meeting come numbered. */
static bool rank_numbered(char key[CELL_SHORT], table_t table, unsigned char ranks[ROLE_COUNT])
{
    if (strpbrk(key, "0123456789") == NULL) {
        return false;
    }
    bool found = false;
    header_stem(key);
    if (strlen(key) >= 3 && !chars_in_list(key, "week|period")) {
        rank_without_prefixes(key, table, RANK_STRONG, ranks);
    }
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        ranks[role] = role_is(role, ROLE_PER_MEETING) ? ranks[role] : RANK_NONE;
        found |= ranks[role] != RANK_NONE;
    }
    return found;
}

/* `Lunes`, `Dienstag`. */
static bool rank_weekday(const char *key, table_t table, unsigned char ranks[ROLE_COUNT])
{
    unsigned days = 0;
    if (table != TABLE_SECTIONS || strlen(key) < 3 || isdigit((unsigned char)key[0]) ||
        cell_days(key, &days) != 0 || (days & (days - 1)) != 0) {
        return false;
    }
    ranks[weekday_roles[__builtin_ctz(days)]] = RANK_STRONG;
    return true;
}

bool header_rank(const char *header, table_t table, unsigned char ranks[ROLE_COUNT])
{
    char key[CELL_SHORT];
    char bare[CELL_SHORT];
    memset(ranks, RANK_NONE, ROLE_COUNT);
    header_key(header, key);
    bool found = rank_without_prefixes(key, table, RANK_EXACT, ranks);
    if (!found && strchr(header, '#') != NULL && strlen(key) + sizeof("no") <= CELL_SHORT) {
        memcpy(key + strlen(key), "no", sizeof("no"));
        found = rank_without_prefixes(key, table, RANK_STRONG, ranks);
    }
    if (!found) {
        /* `Start Time (24h)`, `Date (MM/DD)`. */
        cell_fold_start(header, bare);
        bare[strcspn(bare, "([")] = '\0';
        header_key(bare, key);
        found = rank_without_prefixes(key, table, RANK_STRONG, ranks);
    }
    return found || rank_weekday(key, table, ranks) || rank_numbered(key, table, ranks);
}

bool header_is_of_other_event(const char *header)
{
    char key[CELL_SHORT];
    header_key(header, key);
    return cell_holds_any(key,
                          "exam|final|regist|enrol|drop|withdraw|census|refund|office|creat|updat|"
                          "modif|考试|选课");
}

void header_hint(const char *header, table_t table, unsigned char ranks[ROLE_COUNT])
{
    char key[CELL_SHORT];
    header_key(header, key);
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        bool other_number = role == AS_CAPACITY && cell_holds_any(key, "wait|wl|credit|unit|hour");
        bool other_event = role_is(role, ROLE_OBVIOUS) && header_is_of_other_event(header);
        if (ranks[role] == RANK_NONE && role_is_in(role, table) && !other_number && !other_event &&
            cell_holds_any(key, roles[role].hints)) {
            ranks[role] = RANK_HINT;
        }
    }
}
