#include "registry/rules/grade.h"

#include <limits.h>
#include <stddef.h>
#include <string.h>
#include <strings.h>

#define PLAIN_PASS 200

static const struct {
    int points;
    const char *names; /* each between bars */
} grades[] = {
    {400, "|A+|A|A*|HD|优|优秀|"},
    {370, "|A-|"},
    {350, "|AB|"},
    {330, "|B+|"},
    {300, "|B|良|良好|"},
    {270, "|B-|"},
    {250, "|BC|"},
    {230, "|C+|"},
    {PLAIN_PASS, "|C|P|PASS|PASSED|S|SAT|CR|CREDIT|T|TR|AP|EX|中|中等|合格|通过|"},
    {170, "|C-|"},
    {150, "|CD|"},
    {130, "|D+|"},
    {100, "|D|及格|"},
    {70, "|D-|"},
    {0, "|F|E|FX|FN|FAIL|FAILED|NP|NC|NCR|NR|NG|U|UNSAT|W|WD|WF|WP|WU|I|INC|IP|AU|AUD|"
        "不及格|不合格|不通过|"},
};

static bool is_listed(const char *names, const char *grade)
{
    size_t length = strlen(grade);
    for (const char *bar = names; bar[1]; bar = strchr(bar + 1, '|')) {
        if (strcspn(bar + 1, "|") == length && strncasecmp(bar + 1, grade, length) == 0) {
            return true;
        }
    }
    return false;
}

/* A decimal of up to three digits and two places, in hundredths; -1 for anything else. */
static int hundredths_of(const char *text)
{
    size_t whole = strspn(text, "0123456789");
    size_t places = text[whole] == '.' ? strspn(text + whole + 1, "0123456789") : 0;
    const char *end = text + whole + (places ? places + 1 : 0);
    if (whole == 0 || whole > 3 || places > 2 || (*end && strcmp(end, "%") != 0)) {
        return -1;
    }
    int value = 0;
    for (size_t i = 0; i < whole + 2; i++) {
        int digit = i < whole ? text[i] : i < whole + places ? text[i + 1] : '0';
        value = value * 10 + digit - '0';
    }
    return value;
}

/* Up to 4.33 a number is grade points. Above, it is a percentage: 60 is a D-, 83 a B. */
static int numeric_points(int hundredths)
{
    if (hundredths < 0 || hundredths > 10000) {
        return GRADE_UNKNOWN;
    }
    if (hundredths <= 433) {
        return hundredths < 67 ? 0 : hundredths;
    }
    return hundredths < 6000 ? 0 : 70 + (hundredths - 6000) / 10;
}

int grade_points(const char *grade)
{
    if (!grade || !*grade) {
        return PLAIN_PASS;
    }
    for (size_t i = 0; i < sizeof grades / sizeof *grades; i++) {
        if (is_listed(grades[i].names, grade)) {
            return grades[i].points;
        }
    }
    return numeric_points(hundredths_of(grade));
}

bool grade_is_in_progress(const char *grade)
{
    return strcasecmp(grade, GRADE_IN_PROGRESS) == 0;
}

int grade_counted(const char *grade, bool count_in_progress)
{
    return count_in_progress && grade_is_in_progress(grade) ? INT_MAX : grade_points(grade);
}
