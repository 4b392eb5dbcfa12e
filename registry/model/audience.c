/*     any     = all { ("or" | "|" | "," | ";") all }
 *     all     = operand { ("and" | "&") operand }
 *     operand = "(" any ")" | "[" any "]" | '"' name '"' | word { word }
 */
#include "registry/model/audience.h"

#include <string.h>
#include <strings.h>

#include "registry/model/text.h"

#define DEPTH_LIMIT 16
#define SPACE " \t\r\n"
#define WORD_ENDS SPACE "()[],;|\""

typedef struct {
    const char *at;
    mmpool_t *pool; /* NULL if the text is only being checked */
    audience_t spare;
    int depth;
    bool invalid, out_of_memory;
} parser_t;

static audience_t *new_node(parser_t *parser)
{
    audience_t *node = parser->pool ? MMPOOL_NEW(parser->pool, audience_t) : NULL;
    parser->out_of_memory |= parser->pool && !node;
    return node ? node : &parser->spare;
}

static bool is_word(const char *at, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(at, word, length) == 0 && strcspn(at, WORD_ENDS) == length;
}

/* The length of the operator at `at`, or 0. An ampersand within a word, as in R&D, is none. */
static size_t operator_length(const char *at, bool all)
{
    if (all) {
        bool found = is_word(at, "and") || is_word(at, "&") || is_word(at, "&&");
        return found ? strcspn(at, WORD_ENDS) : 0;
    }
    if (is_word(at, "or") || strncmp(at, "||", 2) == 0) {
        return 2;
    }
    return *at && strchr("|,;", *at) ? 1 : 0;
}

static audience_t *parse_group(parser_t *parser)
{
    const char *start = parser->at;
    const char *end = start;
    if (*start == '"') {
        end = strchrnul(++start, '"');
        parser->invalid |= !*end;
        parser->at = *end ? end + 1 : end;
    } else {
        while (strcspn(parser->at, WORD_ENDS) && !operator_length(parser->at, true) &&
               !operator_length(parser->at, false)) {
            end = parser->at + strcspn(parser->at, WORD_ENDS);
            parser->at = end + strspn(end, SPACE);
        }
    }
    parser->invalid |= end == start || end - start > TEXT_ID_MAX;
    audience_t *node = new_node(parser);
    if (parser->pool) {
        node->group = mmpool_strndup(parser->pool, start, (size_t)(end - start));
        parser->out_of_memory |= !node->group;
    }
    return node;
}

static audience_t *parse_chain(parser_t *parser, bool all);

static audience_t *parse_operand(parser_t *parser)
{
    parser->at += strspn(parser->at, SPACE);
    char opener = *parser->at;
    if ((opener != '(' && opener != '[') || parser->depth == DEPTH_LIMIT) {
        return parse_group(parser);
    }
    parser->at++;
    parser->depth++;
    audience_t *node = parse_chain(parser, false);
    parser->depth--;
    if (*parser->at == (opener == '(' ? ')' : ']')) {
        parser->at++;
    } else {
        parser->invalid = true;
    }
    return node;
}

static audience_t *parse_chain(parser_t *parser, bool all)
{
    audience_t *first = NULL;
    size_t count = 0;
    size_t length = 0;
    for (audience_t **end = &first; count == 0 || (length && !parser->invalid); count++) {
        parser->at += length;
        audience_t *part = all ? parse_operand(parser) : parse_chain(parser, true);
        *end = part;
        end = &part->next;
        parser->at += strspn(parser->at, SPACE);
        length = operator_length(parser->at, all);
    }
    if (count == 1) {
        return first;
    }
    audience_t *node = new_node(parser);
    *node = (audience_t){.needs_all = all, .parts = first};
    return node;
}

static audience_t *parse(parser_t *parser)
{
    bool overlong = strlen(parser->at) > AUDIENCE_MAX;
    audience_t *node = overlong ? NULL : parse_chain(parser, false);
    parser->invalid |= *parser->at != '\0';
    return node;
}

bool audience_is_valid(const char *text)
{
    parser_t parser = {.at = text};
    if (!text_is_empty(text)) {
        parse(&parser);
    }
    return !parser.invalid;
}

int audience_parse(const char *text, mmpool_t *pool, const audience_t **audience)
{
    static const audience_t nobody;
    parser_t parser = {.at = text, .pool = pool};
    const audience_t *parsed = text_is_empty(text) ? NULL : parse(&parser);
    *audience = parser.invalid || parser.out_of_memory ? &nobody : parsed;
    return parser.out_of_memory ? -1 : 0;
}

bool audience_includes(const audience_t *audience, const student_spec_t *student)
{
    for (size_t i = 0; audience->group && i < student->group_count; i++) {
        if (strcasecmp(student->groups[i].name, audience->group) == 0) {
            return true;
        }
    }
    for (const audience_t *part = audience->parts; part; part = part->next) {
        if (audience_includes(part, student) != audience->needs_all) {
            return !audience->needs_all;
        }
    }
    return audience->needs_all;
}
