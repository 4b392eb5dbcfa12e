/* A recursive-descent parser that evaluates as it reads:
 *
 *     any     = all { "or" all }
 *     all     = operand { "and" operand }
 *     operand = "(" any ")" | "[" any "]" | course [ minimum ]
 */
#include "registry/rules/requisite.h"

#include <string.h>
#include <strings.h>

#include "registry/model/text.h"
#include "registry/rules/grade.h"

#define DEPTH_LIMIT 32
#define CASE_BIT ('a' - 'A')

typedef struct {
    const char *at;
    requisite_test_t test;
    const void *context;
    int depth;
    bool is_prose;
    bool has_subject, has_bare_number;
} parser_t;

typedef struct {
    const char *start;
    size_t length;
} word_t;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_alphanumeric(char c)
{
    return is_digit(c) || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

static void skip_space(parser_t *parser)
{
    while (*parser->at == ' ' || (*parser->at >= '\t' && *parser->at <= '\r')) {
        parser->at++;
    }
}

/* Takes a symbol or, in any case, a whole word. */
static bool take(parser_t *parser, const char *token)
{
    skip_space(parser);
    /* Most tries fail at the first character. */
    if ((*parser->at | CASE_BIT) != (*token | CASE_BIT)) {
        return false;
    }
    size_t length = strlen(token);
    if (strncasecmp(parser->at, token, length) != 0 ||
        (is_alphanumeric(token[0]) && is_alphanumeric(parser->at[length]))) {
        return false;
    }
    parser->at += length;
    return true;
}

/* Takes letters and digits, with `inner` marks between them. */
static word_t take_word(parser_t *parser, const char *inner)
{
    skip_space(parser);
    const char *start = parser->at;
    const char *at = start;
    while (is_alphanumeric(*at) ||
           (at > start && *at && strchr(inner, *at) && is_alphanumeric(at[1]))) {
        at++;
    }
    parser->at = at;
    return (word_t){start, (size_t)(at - start)};
}

static size_t count_between(word_t word, char first, char last)
{
    size_t count = 0;
    for (size_t i = 0; i < word.length; i++) {
        count += word.start[i] >= first && word.start[i] <= last;
    }
    return count;
}

/* Whether a word that stands before a number is a subject, and not prose as in "Year 2". */
static bool is_subject(word_t word)
{
    static const char *const prose[] = {
        "act",   "age", "all",   "and",  "any",   "class", "form", "gpa",  "grade", "ielts",
        "level", "max", "min",   "not",  "of",    "one",   "or",   "over", "sat",   "score",
        "see",   "sem", "stage", "term", "toefl", "top",   "unit", "week", "year",
    };
    for (size_t i = 0; i < sizeof prose / sizeof *prose; i++) {
        if (*prose[i] == (*word.start | CASE_BIT) && strlen(prose[i]) == word.length &&
            strncasecmp(prose[i], word.start, word.length) == 0) {
            return false;
        }
    }
    return word.length > 0 && word.length <= (count_between(word, 'a', 'z') ? 5 : 10);
}

/* Whether a word is a course's number, as 101, 101L and W3134 are, and 100-level is not. */
static bool is_number(word_t word)
{
    size_t letters = count_between(word, 'A', 'Z') + count_between(word, 'a', 'z');
    return count_between(word, '0', '9') > 0 && letters <= 3 && count_between(word, 'a', 'z') <= 1;
}

static bool take_course(parser_t *parser, char course[TEXT_ID_MAX + 1])
{
    word_t first = take_word(parser, "-_.");
    bool valid;
    if (count_between(first, '0', '9') == 0) {
        valid = is_subject(first) && is_number(take_word(parser, "-_."));
        parser->has_subject = true;
    } else if (is_digit(first.start[0])) {
        valid = is_number(first) && first.length >= 3;
        parser->has_bare_number = true;
    } else {
        valid = true;
        parser->has_subject = true;
    }
    size_t length = (size_t)(parser->at - first.start);
    text_course_key(first.start, length, course);
    return valid && length <= TEXT_ID_MAX;
}

static int take_grade(parser_t *parser)
{
    char grade[8] = "";
    word_t word = take_word(parser, ".");
    if (word.length && (*parser->at == '+' || *parser->at == '-' || *parser->at == '%')) {
        parser->at++;
        word.length++;
    }
    if (word.length == 0 || word.length >= sizeof grade) {
        return GRADE_UNKNOWN;
    }
    return grade_points(memcpy(grade, word.start, word.length));
}

/* Takes ">= B", "min B" or "with a grade of B or better", in brackets or not. Otherwise takes
 * nothing. */
static int take_minimum(parser_t *parser)
{
    const char *start = parser->at;
    const char *closer = take(parser, "(") ? ")" : take(parser, "[") ? "]" : NULL;
    bool introduced = take(parser, "with") || closer;
    bool marked = take(parser, "min") || take(parser, "minimum") || take(parser, "a minimum");
    if (take(parser, "grade") || take(parser, "a grade")) {
        introduced = true;
        (void)take(parser, "of");
    }
    marked |= take(parser, ">=") || take(parser, "≥");
    if (marked || introduced) {
        int points = take_grade(parser);
        marked |= take(parser, "or better") || take(parser, "or higher");
        if (marked && points > 0 && (!closer || take(parser, closer))) {
            return points;
        }
    }
    parser->at = start;
    return 1;
}

static bool parse_any(parser_t *parser);

static bool parse_operand(parser_t *parser)
{
    const char *closer = take(parser, "(") ? ")" : take(parser, "[") ? "]" : NULL;
    if (closer && parser->depth < DEPTH_LIMIT) {
        parser->depth++;
        bool met = parse_any(parser);
        parser->depth--;
        parser->is_prose |= !take(parser, closer);
        return met;
    }
    char course[TEXT_ID_MAX + 1];
    if (closer || !take_course(parser, course)) {
        parser->is_prose = true;
        return false;
    }
    int minimum = take_minimum(parser);
    return parser->test && parser->test(parser->context, course, minimum);
}

static bool parse_all(parser_t *parser)
{
    bool met = parse_operand(parser);
    while (!parser->is_prose && (take(parser, "and") || take(parser, "&&") || take(parser, "&"))) {
        met &= parse_operand(parser);
    }
    return met;
}

static bool parse_any(parser_t *parser)
{
    bool met = parse_all(parser);
    while (!parser->is_prose && (take(parser, "or") || take(parser, "||") || take(parser, "|"))) {
        met |= parse_all(parser);
    }
    return met;
}

static bool parse(parser_t *parser)
{
    bool met = parse_any(parser);
    take(parser, ".");
    skip_space(parser);
    /* In "MATH 101 or 102" the second course lacks its subject, and we do not guess it. */
    parser->is_prose |= *parser->at || (parser->has_subject && parser->has_bare_number);
    return met;
}

bool requisite_is_expression(const char *text)
{
    parser_t parser = {.at = text ? text : ""};
    parse(&parser);
    return !parser.is_prose;
}

bool requisite_is_met(const char *text, requisite_test_t test, const void *context)
{
    parser_t parser = {.at = text, .test = test, .context = context};
    return text_is_empty(text) || parse(&parser) || parser.is_prose;
}

const char *section_prerequisites(const section_spec_t *spec)
{
    const char *expression = spec->prerequisites_expression;
    return text_is_empty(expression) ? spec->prerequisites : expression;
}

const char *section_corequisites(const section_spec_t *spec)
{
    const char *expression = spec->corequisites_expression;
    return text_is_empty(expression) ? spec->corequisites : expression;
}
