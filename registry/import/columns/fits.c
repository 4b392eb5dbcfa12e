#include "registry/import/columns/fits.h"

#include <ctype.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/import/cells/packed_meeting.h"

#define DIGITS "0123456789"

static size_t letters_before_digit(const char *value)
{
    size_t letters = 0;
    for (; *value != '\0' && !isdigit((unsigned char)*value); value++) {
        letters += isalpha((unsigned char)*value) != 0;
    }
    return letters;
}

/* Under `Student` there may be names, and the identifiers in the next column. */
bool fits_student(const char *value)
{
    return strpbrk(value, DIGITS) != NULL || (strpbrk(value, " ,") == NULL && isascii(*value));
}

bool fits_course_code(const char *value)
{
    size_t letters = letters_before_digit(value);
    size_t prefix = strcspn(value, DIGITS);
    bool capitals = strcspn(value, "abcdefghijklmnopqrstuvwxyz") >= prefix;
    return letters >= 2 && prefix <= (capitals ? 11 : 7) && strspn(value + prefix, DIGITS) >= 1;
}

bool fits_course_number(const char *value)
{
    size_t prefix = strcspn(value, DIGITS);
    return strlen(value) <= 7 && prefix <= 1 && value[prefix] != '\0' &&
           strspn(value + prefix, DIGITS) <= 5;
}

bool fits_subject(const char *value)
{
    return !fits_course_code(value);
}

bool fits_subject_code(const char *value)
{
    return strlen(value) <= 8 && strpbrk(value, "abcdefghijklmnopqrstuvwxyz") == NULL &&
           isalpha((unsigned char)value[0]);
}

bool fits_label(const char *value)
{
    size_t length = strlen(value);
    return length == 1 || (length <= 3 && strspn(value, DIGITS) == length);
}

bool fits_capacity(const char *value)
{
    uint32_t count = 0;
    const char *slash = strchr(value, '/');
    return cell_count(slash != NULL ? slash + 1 : value, &count) == 0;
}

bool fits_credits(const char *value)
{
    cell_credits_t credits;
    return cell_credits(value, &credits) == 0;
}

bool fits_days(const char *value)
{
    unsigned days = 0;
    return cell_days(value, &days) == 0 || cell_day_pair(value, &days) == 0;
}

bool fits_day_flag(const char *value)
{
    char folded[CELL_SHORT];
    cell_fold_start(value, folded);
    return cell_is_no(value) || chars_in_list(folded, "y|yes|x|1|1.0|true|是|√|✓") ||
           (!isdigit((unsigned char)value[0]) && fits_days(value));
}

bool fits_time(const char *value)
{
    int minutes = 0;
    return cell_time(value, &minutes) == 0 && (minutes != 0 || !fits_date(value));
}

bool fits_time_range(const char *value)
{
    int start = 0;
    int end = 0;
    return cell_time_range(value, &start, &end) == 0;
}

bool fits_duration(const char *value)
{
    int minutes = 0;
    return cell_duration(value, &minutes) == 0;
}

bool fits_date(const char *value)
{
    int32_t day = 0;
    return cell_date(value, DATE_ORDER_MDY, &day) == 0 ||
           cell_date(value, DATE_ORDER_DMY, &day) == 0;
}

bool fits_packed_meeting(const char *value)
{
    packed_meeting_t packed;
    return packed_meeting_next(&value, DATE_ORDER_MDY, &packed) > 0;
}

bool fits_number_list(const char *value)
{
    uint64_t mask = 0;
    return cell_number_list(value, &mask) == 0;
}

bool fits_every_week(const char *value)
{
    char folded[CELL_SHORT];
    cell_fold_start(value, folded);
    return chars_in_list(folded, "all|all weeks|every|every week|weekly|both|全周|每周|全");
}

/* Every how many weeks, or `odd` or `even`. */
bool fits_week_step(const char *value)
{
    return fits_number_list(value) || fits_every_week(value);
}

bool fits_words(const char *value)
{
    return value[strspn(value, DIGITS " .-")] != '\0' &&
           !(fits_course_code(value) && strlen(value) <= 10 && strspn(value, DIGITS) == 0 &&
             strspn(value + strcspn(value, DIGITS), DIGITS) >= 3);
}

/* A column of yes and no says that a section is cross-listed, but not with what. */
bool fits_crosslist(const char *value)
{
    char folded[CELL_SHORT];
    cell_fold_start(value, folded);
    return !chars_in_list(folded, "y|n|yes|no|true|false|0");
}

bool fits_reserved(const char *value)
{
    return strpbrk(value, ":=") != NULL;
}
