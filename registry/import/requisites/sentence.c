#include "registry/import/requisites/sentence.h"

#include <string.h>

#include "registry/import/requisites/words.h"
#include "registry/model/text.h"

#define BIT(kind) (1U << (kind))
#define JOINERS (BIT(TOKEN_AND) | BIT(TOKEN_OR) | BIT(TOKEN_COMMA))
#define HEDGES (BIT(TOKEN_HEDGE) | BIT(TOKEN_COUNT))

typedef struct {
    const token_t *first, *end;
} phrase_t;

typedef struct {
    scratch_t *scratch;
    const char *course;
    bool garbled; /* a course stands among unknown words, which may bear on its whole clause */
} reader_t;

static const demand_t nothing = {"", "", false};
static const demand_t unclear = {"", "", true};

static bool is_empty(demand_t demand)
{
    return demand.before[0] == '\0' && demand.concurrent[0] == '\0';
}

static unsigned kinds_in(phrase_t phrase)
{
    unsigned kinds = 0;
    for (const token_t *at = phrase.first; at < phrase.end; at++) {
        kinds |= BIT(at->kind);
    }
    return kinds;
}

/* The first token of these kinds that is outside brackets, or the phrase's end. */
static const token_t *find(phrase_t phrase, unsigned kinds)
{
    int depth = 0;
    const token_t *at = phrase.first;
    for (; at < phrase.end; at++) {
        depth -= at->kind == TOKEN_CLOSE;
        if (depth <= 0 && (kinds & BIT(at->kind)) != 0) {
            break;
        }
        depth += at->kind == TOKEN_OPEN;
    }
    return at;
}

static const char *bracketed(scratch_t *scratch, const char *expression, const char *other_word)
{
    int depth = 0;
    for (const char *at = expression; *at != '\0'; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0 && strncmp(at, other_word, strlen(other_word)) == 0) {
            return scratch_format(scratch, "(%s)", expression);
        }
    }
    return expression;
}

const char *sentence_join(scratch_t *scratch, const char *left, const char *word, const char *right)
{
    if (left[0] == '\0' || right[0] == '\0' || strcmp(left, right) == 0) {
        return left[0] != '\0' ? left : right;
    }
    const char *other = strcmp(word, "and") == 0 ? " or " : " and ";
    return scratch_format(scratch, "%s %s %s", bracketed(scratch, left, other), word,
                          bracketed(scratch, right, other));
}

static demand_t both(scratch_t *scratch, demand_t a, demand_t b)
{
    return (demand_t){sentence_join(scratch, a.before, "and", b.before),
                      sentence_join(scratch, a.concurrent, "and", b.concurrent),
                      a.partial || b.partial};
}

static demand_t either(scratch_t *scratch, demand_t a, demand_t b)
{
    if (is_empty(a) || is_empty(b)) {
        return unclear;
    }
    bool partial = a.partial || b.partial;
    if (a.concurrent[0] == '\0' && b.concurrent[0] == '\0') {
        return (demand_t){sentence_join(scratch, a.before, "or", b.before), "", partial};
    }
    /* Two expressions cannot say "this before, or that alongside", so both may be alongside. */
    const char *left = sentence_join(scratch, a.before, "and", a.concurrent);
    const char *right = sentence_join(scratch, b.before, "and", b.concurrent);
    partial |= (a.before[0] != '\0' || b.before[0] != '\0') && strcmp(left, right) != 0;
    return (demand_t){"", sentence_join(scratch, left, "or", right), partial};
}

static bool is_consent(phrase_t phrase)
{
    unsigned kinds = kinds_in(phrase);
    unsigned allowed = BIT(TOKEN_CONSENT) | BIT(TOKEN_STAFF) | BIT(TOKEN_SMALL) | BIT(TOKEN_COMMA);
    return (kinds & BIT(TOKEN_CONSENT)) != 0 && (kinds & ~allowed) == 0;
}

static phrase_t without_end(phrase_t phrase, unsigned kinds)
{
    while (phrase.end > phrase.first && (kinds & BIT(phrase.end[-1].kind)) != 0) {
        phrase.end--;
    }
    return phrase;
}

/* Takes `or consent of instructor` off the end. */
static phrase_t without_consent(phrase_t phrase)
{
    for (const token_t *at = phrase.end; at > phrase.first;) {
        if ((--at)->kind == TOKEN_OR && is_consent((phrase_t){at + 1, phrase.end})) {
            phrase =
                without_end((phrase_t){phrase.first, at}, BIT(TOKEN_COMMA) | BIT(TOKEN_SEMICOLON));
            at = phrase.end;
        }
    }
    return phrase;
}

static demand_t read_list(reader_t *reader, phrase_t phrase);

/* A course with perhaps its title, or a list in brackets. */
static demand_t read_item(reader_t *reader, phrase_t phrase)
{
    static const unsigned title =
        BIT(TOKEN_NAME) | BIT(TOKEN_SMALL) | BIT(TOKEN_COLON) | BIT(TOKEN_OPEN) | BIT(TOKEN_CLOSE);
    const token_t *first = phrase.first;
    unsigned kinds = kinds_in(phrase);
    if ((kinds & BIT(TOKEN_COURSE)) == 0) {
        return unclear;
    }
    if (first->kind == TOKEN_OPEN && find(phrase, BIT(TOKEN_CLOSE)) == phrase.end - 1) {
        return read_list(reader, (phrase_t){first + 1, phrase.end - 1});
    }
    /* One word after a course may as well be a remark, in a language that we do not know. */
    unsigned rest = kinds_in((phrase_t){first + 1, phrase.end});
    bool titled = (rest & ~title) == 0 && (rest & BIT(TOKEN_NAME)) != 0 && phrase.end - first > 2 &&
                  (first[1].kind != TOKEN_OPEN || phrase.end - first > 4);
    if (first->kind != TOKEN_COURSE || (rest != 0 && !titled) ||
        text_same_course(first->course, reader->course)) {
        reader->garbled = true;
        return unclear;
    }
    const char *text = scratch_format(reader->scratch, "%s%s%s", first->course,
                                      first->minimum[0] != '\0' ? " >= " : "", first->minimum);
    return first->concurrent ? (demand_t){"", text, false} : (demand_t){text, "", false};
}

/* The kinds of joiner in a list: of those after a comma, and of those without one. */
typedef struct {
    unsigned loose, tight;
    bool bare_comma;
} joiners_t;

static joiners_t joiners_of(phrase_t phrase)
{
    joiners_t joiners = {0};
    while ((phrase.first = find(phrase, JOINERS)) < phrase.end) {
        const token_t *at = phrase.first++;
        if (at->kind != TOKEN_COMMA) {
            joiners.tight |= BIT(at->kind);
        } else if (at + 1 < phrase.end && (at[1].kind == TOKEN_AND || at[1].kind == TOKEN_OR)) {
            joiners.loose |= BIT(phrase.first++->kind);
        } else {
            joiners.bare_comma = true;
        }
    }
    return joiners;
}

/* `A and B, or C` divides at the comma first. `A, B or C` is one list, and so needs one word. */
static demand_t read_list(reader_t *reader, phrase_t phrase)
{
    phrase = without_consent(phrase);
    joiners_t joiners = joiners_of(phrase);
    bool at_commas = joiners.loose != 0 && !joiners.bare_comma;
    unsigned word = at_commas ? joiners.loose : joiners.loose | joiners.tight;
    if (word != BIT(TOKEN_AND) && word != BIT(TOKEN_OR)) {
        return word == 0 && !joiners.bare_comma ? read_item(reader, phrase) : unclear;
    }
    demand_t demand = nothing;
    for (bool first = true; phrase.first < phrase.end; first = false) {
        phrase_t part = {phrase.first, find(phrase, at_commas ? BIT(TOKEN_COMMA) : JOINERS)};
        demand_t next = read_list(reader, part);
        /* In `A, and B or something` the something may replace A too. */
        reader->garbled |= at_commas && is_empty(next) && (kinds_in(part) & BIT(TOKEN_OR)) != 0 &&
                           (kinds_in(part) & BIT(TOKEN_COURSE)) != 0;
        demand = word == BIT(TOKEN_OR) && !first ? either(reader->scratch, demand, next)
                                                 : both(reader->scratch, demand, next);
        phrase.first = part.end;
        while (phrase.first < phrase.end && (JOINERS & BIT(phrase.first->kind)) != 0) {
            phrase.first++;
        }
    }
    return demand;
}

static demand_t read_clause(reader_t *reader, phrase_t clause)
{
    if ((kinds_in(clause) & HEDGES) != 0) {
        return unclear;
    }
    reader->garbled = false;
    demand_t demand = read_list(reader, clause);
    return reader->garbled ? unclear : demand;
}

/* Whether an unclear last clause ends in an alternative that may be to the whole sentence, as in
 * `A; B, or graduate standing`. A plain `B or equivalent` is only B's. */
static bool may_replace_all(phrase_t clause)
{
    clause = without_consent(clause);
    const token_t *last = clause.end;
    while (last > clause.first && last[-1].kind != TOKEN_OR) {
        last--;
    }
    unsigned kinds = kinds_in((phrase_t){last, clause.end});
    if (last < clause.first + 2 || (kinds & BIT(TOKEN_COURSE)) != 0) {
        return false;
    }
    return last[-2].kind == TOKEN_COMMA ||
           ((kinds_in(clause) & BIT(TOKEN_COURSE)) != 0 && (kinds & BIT(TOKEN_EQUIVALENT)) == 0);
}

/* Clauses between semicolons are all required, but `A and B; or C` has two that are alternatives.
 */
static demand_t read_sentence(reader_t *reader, phrase_t sentence)
{
    demand_t demand = nothing;
    sentence = without_consent(without_end(sentence, BIT(TOKEN_SEMICOLON) | BIT(TOKEN_COLON)));
    for (size_t count = 0; sentence.first < sentence.end; count++) {
        phrase_t clause = {sentence.first, find(sentence, BIT(TOKEN_SEMICOLON))};
        bool is_last = clause.end == sentence.end;
        token_kind_t joiner = clause.first->kind;
        clause.first += joiner == TOKEN_OR || joiner == TOKEN_AND;
        demand_t next = read_clause(reader, clause);
        if (joiner == TOKEN_OR) {
            return count == 1 && is_last ? either(reader->scratch, demand, next) : unclear;
        }
        if (is_empty(next) && is_last && may_replace_all(clause)) {
            return unclear;
        }
        demand = both(reader->scratch, demand, next);
        /* `Recommended: A; B` */
        if (is_empty(next) && (kinds_in(clause) & (BIT(TOKEN_COLON) | BIT(TOKEN_COUNT))) != 0) {
            const token_t *rest = find((phrase_t){clause.end, sentence.end}, BIT(TOKEN_OR));
            return rest == sentence.end ? demand : unclear;
        }
        sentence.first = clause.end + !is_last;
    }
    return demand;
}

demand_t sentence_read(scratch_t *scratch, const char *text, const char *course)
{
    tokens_t tokens;
    if (words_read(text, &tokens) != 0) {
        return unclear;
    }
    phrase_t rest = {tokens.items, tokens.items + tokens.count};
    if ((kinds_in(rest) & BIT(TOKEN_EXCEPTION)) != 0) {
        return unclear;
    }
    reader_t reader = {.scratch = scratch, .course = course};
    demand_t demand = nothing;
    /* After words that are not understood, even a clear list of courses may be anything. */
    bool understood = true;
    while (rest.first < rest.end) {
        phrase_t sentence = {rest.first, find(rest, BIT(TOKEN_STOP))};
        rest.first = sentence.end + (sentence.end < rest.end);
        sentence = without_consent(sentence);
        if (sentence.first == sentence.end) {
            continue;
        }
        if (sentence.first->kind == TOKEN_OR) {
            return unclear;
        }
        demand_t next = understood ? read_sentence(&reader, sentence) : unclear;
        understood = !is_empty(next);
        demand = both(scratch, demand, next);
    }
    return demand;
}
