/* The vocabulary. */
#include "registry/import/requisites/words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "registry/files/chars.h"
#include "registry/rules/grade.h"
#include "registry/rules/requisite.h"

#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

/* The longest phrase wins. One that ends in `*` takes any ending. */
static const struct {
    token_kind_t kind;
    const char *phrases;
} vocabulary[] = {
    {TOKEN_AND, "and|&&|&|plus|as well as|und|et|y|和|且|及"},
    {TOKEN_OR, "or|and/or|oder|ou|o|或者|或"},
    {TOKEN_COMMA, ",|，|、"},
    {TOKEN_SEMICOLON, ";|；"},
    {TOKEN_STOP, ".|。"},
    {TOKEN_COLON, ":|：|-|–|—"},
    {TOKEN_OPEN, "(|[|（"},
    {TOKEN_CLOSE, ")|]|）"},
    {TOKEN_SMALL, "of|the|by|with|from|to|in|an|written|prior|special|course"},
    {TOKEN_CONSENT, "consent|permission|approval"},
    {TOKEN_STAFF, "instructor*|department*|dept|faculty|professor|director|chair*|advisor|adviser|"
                  "dean|head|program|school|teacher|'s|’s"},
    {TOKEN_EQUIVALENT, "equivalent*|equiv"},
    {TOKEN_HEDGE, "recommend*|prefer*|suggest*|encourag*|helpful|useful|desir*|advis*|optional*|"
                  "ideal*|normally|usually|should|may|can|not|no|never|cannot|without|if|for|"
                  "when|only|such as|e.g.|formerly|previously|concurrent*|simultaneous*|"
                  "repeat*|same as|vary|varies|depending"},
    {TOKEN_COUNT, "two of|three of|four of|five of|2 of|3 of|4 of|any two|any three|following|"
                  "choose|select*|among|hours from|credits from|courses from|units from"},
    {TOKEN_EXCEPTION, "unless|except*|waive*|instead|substitut*|alternativ*|exempt*|in lieu|"
                      "place out|test out|otherwise|may be taken|can be taken|may also|can also|"
                      "may take|can take|corequisite*|co-requisite*"},
    {TOKEN_FILLER, "prerequisite:|prerequisites:|prerequisite|prerequisites|prerequisite(s):|"
                   "pre-requisite:|pre-requisites:|prereq:|prereqs:|先修课程：|先修课程:|take|both|"
                   "completion of|successful completion of|satisfactory completion of|credit in|"
                   "credit for|must have completed|must have passed|must complete|"
                   "students must complete|students must have completed|undergraduate level|"
                   "graduate level|required|is required|are required|all of the following:|all of|"
                   "must be completed prior to taking this course"},
    {TOKEN_ONE_OF, "one of|one of:|any of|any one of|at least one of|either|one of the following|"
                   "one of the following:|one of the following -|one of the following courses:|"
                   "any of the following:|one from|one course from"},
    {TOKEN_CONCURRENT_IN,
     "credit or concurrent registration in|credit or concurrent enrollment in|"
     "credit for or concurrent registration in|credit in or concurrent registration in|"
     "credit or registration in|concurrent enrollment in|concurrent enrolment in|"
     "concurrent registration in|completion of or concurrent enrollment in|"
     "prior or concurrent enrollment in|corequisite:|corequisites:|corequisite(s):|co-requisite:|"
     "co-requisites:|coreq:|prerequisite or corequisite:|pre- or corequisite:"},
    {TOKEN_CONCURRENT_TOO, "or concurrent enrollment|or concurrent enrolment|"
                           "or concurrent registration|or concurrently|(may be taken concurrently)|"
                           "(can be taken concurrently)|(or concurrent)|(concurrent)"},
};

static const char *skip_spaces(const char *text)
{
    for (const char *next = text; *text != '\0'; text = next) {
        uint32_t code = chars_next(&next);
        if (!chars_is_space(code) && code != '\n' && code != '\r') {
            break;
        }
    }
    return text;
}

static bool is_word_byte(char byte)
{
    return (unsigned char)byte < 0x80 && isalnum((unsigned char)byte);
}

/* The text after one phrase, which ends at a bar; or NULL. */
static const char *after_phrase(const char *text, const char *phrase)
{
    for (; *phrase != '\0' && *phrase != '|'; phrase++) {
        if (*phrase == '*') {
            return text + strspn(text, UPPER LOWER);
        }
        if (*phrase == ' ' && skip_spaces(text) > text) {
            text = skip_spaces(text);
        } else if (tolower((unsigned char)*text++) != (unsigned char)*phrase) {
            return NULL;
        }
    }
    return is_word_byte(phrase[-1]) && is_word_byte(*text) ? NULL : text;
}

/* The text after the longest of the phrases, or `text` itself. */
static const char *after_any(const char *text, const char *phrases)
{
    const char *best = text;
    for (const char *at = phrases; at != NULL; at = strchr(at, '|')) {
        at += *at == '|';
        const char *end = after_phrase(text, at);
        best = end != NULL && end > best ? end : best;
    }
    return best;
}

static bool take_any(const char **text, const char *phrases)
{
    const char *end = after_any(*text, phrases);
    bool taken = end > *text;
    *text = skip_spaces(end);
    return taken;
}

/* `with a grade of C or better`, `(minimum grade C)`, `>= C`, and any of them before `in`. */
static const char *after_minimum(const char *text, token_t *token)
{
    bool bracketed = take_any(&text, "(|[");
    (void)take_any(&text, "with|maintaining");
    if (after_any(text, "a or") == text) {
        (void)take_any(&text, "a");
    }
    bool marked = take_any(&text, "minimum|min.|min");
    (void)take_any(&text, "grade|grade of|grade:|grades of");
    marked |= take_any(&text, "at least|>=|≥");
    size_t length = strspn(text, UPPER DIGITS);
    length += text[length] == '.' && isdigit((unsigned char)text[length + 1]) ? 2 : 0;
    length += length > 0 && text[length] != '\0' && strchr("+-%", text[length]) != NULL;
    if (length == 0 || length >= sizeof(token->minimum) || is_word_byte(text[length])) {
        return NULL;
    }
    snprintf(token->minimum, sizeof(token->minimum), "%.*s", (int)length, text);
    text = skip_spaces(text + length);
    marked |= take_any(&text, "or better|or higher|or above");
    if (!marked || grade_points(token->minimum) <= 0 || (bracketed && !take_any(&text, ")|]"))) {
        return NULL;
    }
    token->kind = take_any(&text, "in") ? TOKEN_MINIMUM_IN : TOKEN_MINIMUM;
    return text;
}

/* The length of a course's number, as 101, 20C and W3134 are, and 100-level and 3.25 are not. */
static size_t number_length(const char *text)
{
    size_t prefix = isupper((unsigned char)text[0]) != 0;
    size_t digits = strspn(text + prefix, DIGITS);
    size_t suffix = strspn(text + prefix + digits, UPPER);
    const char *end = text + prefix + digits + suffix;
    bool runs_on = is_word_byte(*end) || ((*end == '-' || *end == '.') && is_word_byte(end[1]) &&
                                          (*end == '-' || isdigit((unsigned char)end[1])));
    return digits == 0 || digits > 6 || suffix > 2 || runs_on ? 0 : (size_t)(end - text);
}

/* Few digits need a subject in a few capitals, or `Phase 2` and `ALEKS 70` would be courses. */
static const char *after_course(const char *text, token_t *token)
{
    size_t subject = strspn(text, UPPER LOWER);
    size_t capitals = strspn(text, UPPER);
    const char *number =
        skip_spaces(text + subject + (text[subject] == '-' || text[subject] == '*'));
    size_t length = number_length(number);
    size_t digits = strspn(number + strspn(number, UPPER), DIGITS);
    bool plausible =
        capitals == subject ? digits >= 3 || subject <= 4 : capitals == 1 && digits == 3;
    if (subject < 2 || subject > 10 || length == 0 || !plausible) {
        return NULL;
    }
    snprintf(token->course, sizeof(token->course), "%.*s%s%.*s", (int)subject, text,
             number > text + subject ? " " : "", (int)length, number);
    token->kind = TOKEN_COURSE;
    return requisite_is_expression(token->course) ? number + length : NULL;
}

/* In `MATH 225, 257 or 415` the subject carries on, where a number stands alone in the list. */
static const char *after_bare_number(const char *text, const tokens_t *tokens, token_t *token)
{
    size_t at = tokens->count;
    while (at > 0 && tokens->items[at - 1].kind >= TOKEN_AND &&
           tokens->items[at - 1].kind <= TOKEN_COMMA) {
        at--;
    }
    size_t length = number_length(text);
    if (at == 0 || at == tokens->count || tokens->items[at - 1].kind != TOKEN_COURSE ||
        length == 0) {
        return NULL;
    }
    const char *course = tokens->items[at - 1].course;
    size_t subject = strcspn(course, DIGITS);
    const char *rest = skip_spaces(text + length);
    if (strspn(text, DIGITS) != strspn(course + subject, DIGITS) ||
        (is_word_byte(*rest) && after_any(rest, "and|or|with") == rest)) {
        return NULL;
    }
    snprintf(token->course, sizeof(token->course), "%.*s%.*s", (int)subject, course, (int)length,
             text);
    token->kind = TOKEN_COURSE;
    return text + length;
}

static const char *after_word(const char *text, token_t *token)
{
    const char *end = text;
    token->kind = isupper((unsigned char)*text) ? TOKEN_NAME : TOKEN_WORD;
    chars_next(&end);
    while (is_word_byte(*text) &&
           (is_word_byte(*end) || (*end != '\0' && strchr("-./", *end) && is_word_byte(end[1]) &&
                                   (*end != '.' || isdigit((unsigned char)end[1]))))) {
        end++;
    }
    return end;
}

static const char *after_token(const char *text, const tokens_t *tokens, token_t *token)
{
    const char *end = after_minimum(text, token);
    if (end != NULL) {
        return end;
    }
    *token = (token_t){0};
    if ((end = after_course(text, token)) || (end = after_bare_number(text, tokens, token))) {
        return end;
    }
    *token = (token_t){0};
    end = text;
    for (size_t i = 0; i < sizeof(vocabulary) / sizeof(vocabulary[0]); i++) {
        const char *after = after_any(text, vocabulary[i].phrases);
        if (after > end) {
            end = after;
            token->kind = vocabulary[i].kind;
        }
    }
    /* In `A or concurrent enrollment in B`, the `or` joins two courses. */
    if (token->kind == TOKEN_CONCURRENT_TOO && after_any(end, " in| with") > end) {
        token->kind = TOKEN_OR;
        return text + strlen("or");
    }
    return end > text ? end : after_word(text, token);
}

int words_split(const char *text, tokens_t *tokens)
{
    tokens->count = 0;
    for (text = skip_spaces(text); *text != '\0'; text = skip_spaces(text)) {
        if (tokens->count == TOKENS_MAX) {
            return -1;
        }
        token_t token = {0};
        text = after_token(text, tokens, &token);
        tokens->items[tokens->count++] = token;
    }
    return 0;
}
