/* Searching the lexicon, and what each kind of match is worth. */
#include "registry/model/text.h"
#include "registry/search/lexicon.h"

/* In bytes. A shorter word is one typo away from too many others. */
#define SHORTEST_TYPO 4
#define SHORTEST_TYPO_PREFIX 5

_Static_assert(WORDS_MAX <= 16, "each word of a query needs a bit of a uint16_t");

/* A row's score is the sum of each word's best points... */
static const uint8_t points[LIKE_NOTHING][PART_COUNT] = {
    /*                   course id title instructor */
    [LIKE_WHOLE] = {44, 30, 40, 34},   [LIKE_PREFIX] = {19, 14, 22, 18},
    [LIKE_INSIDE] = {8, 7, 10, 8},     [LIKE_TYPO] = {7, 2, 7, 5},
    [LIKE_TYPO_PREFIX] = {2, 1, 2, 1},
};

/* ...and more for each part that begins as the query does, and more again if that is all of it.
 * For a code this outweighs any words, and for a title it only settles a near tie. So "2" counts as
 * a code in "math 2", but not in "calculus 2". */
static const uint16_t for_beginning[PART_COUNT] = {4000, 0, 2, 0};
static const uint16_t for_all[PART_COUNT] = {4000, 2000, 3, 1};

/* A fit has a bit for each part that has a word at the same place as the query, and above those a
 * bit for each such part that also ends where the query does. A row's fit to a word is the OR of
 * its uses', and to the query the AND of its words'. */
void lexicon_weigh_fits(lexicon_t *lexicon)
{
    for (unsigned fit = 1; fit <= UINT8_MAX; fit++) {
        const unsigned bit = (unsigned)__builtin_ctz(fit);
        const uint16_t *worth = bit < PART_COUNT ? for_beginning : for_all;
        lexicon->for_fit[fit] = lexicon->for_fit[fit & (fit - 1)] + worth[bit % PART_COUNT];
    }
}

/* One word of the query. */
typedef struct {
    const char *text;
    size_t length;
    unsigned place;
    bool is_last;
    range_t starts; /* the words that begin with it */
    size_t whole;   /* the one that is it, or SIZE_MAX */
    size_t uses;    /* of all the words that answer to it */
} probe_t;

/* As strncmp of the entry's text and `text`. */
static int compare_entry(const entry_t *entry, const char *text, size_t length)
{
    for (size_t i = 0; i < sizeof entry->head; i++) {
        if (i == length || (!text[i] && !entry->head[i])) {
            return 0;
        }
        if (entry->head[i] != text[i]) {
            return (unsigned char)entry->head[i] - (unsigned char)text[i];
        }
    }
    return strncmp(entry->text, text, length);
}

/* The first entry in the range whose first `length` bytes compare with `text` above `bound`. */
static size_t first_above(const entry_t *entries, range_t range, const char *text, size_t length,
                          int bound)
{
    while (range.from < range.to) {
        size_t middle = range.from + (range.to - range.from) / 2;
        if (compare_entry(&entries[middle], text, length) > bound) {
            range.to = middle;
        } else {
            range.from = middle + 1;
        }
    }
    return range.from;
}

/* The entries in the range that begin with the first `length` bytes of `text`. */
static range_t narrow(const entry_t *entries, range_t range, const char *text, size_t length)
{
    range.from = first_above(entries, range, text, length, -1);
    bool any = range.from < range.to && compare_entry(&entries[range.from], text, length) == 0;
    range.to = any ? first_above(entries, range, text, length, 0) : range.from;
    return range;
}

static void note_loose(lexicon_t *lexicon, probe_t *probe, size_t word, likeness_t likeness)
{
    uint16_t *bits = lexicon->loose[word];
    if (!(bits[LIKE_INSIDE] | bits[LIKE_TYPO] | bits[LIKE_TYPO_PREFIX])) {
        lexicon->loose_words[lexicon->loose_count++] = (uint32_t)word;
    }
    bits[likeness] |= (uint16_t)(1U << probe->place);
    probe->uses += lexicon->of_word.first[word + 1] - lexicon->of_word.first[word];
}

static probe_t make_probe(lexicon_t *lexicon, const char *text, unsigned place)
{
    const entries_t *words = &lexicon->words;
    const entries_t *tails = &lexicon->tails;
    probe_t probe = {.text = text, .length = strlen(text), .place = place, .whole = SIZE_MAX};
    range_t starts = narrow(words->items, (range_t){0, words->count}, text, probe.length);
    if (starts.from < starts.to && !words->items[starts.from].text[probe.length]) {
        probe.whole = starts.from;
    }
    probe.starts = starts;
    probe.uses = lexicon->of_word.first[starts.to] - lexicon->of_word.first[starts.from];
    if (probe.length >= LEXICON_SHORTEST_TAIL) {
        range_t inside = narrow(tails->items, (range_t){0, tails->count}, text, probe.length);
        for (size_t i = inside.from; i < inside.to; i++) {
            note_loose(lexicon, &probe, tails->items[i].word, LIKE_INSIDE);
        }
    }
    return probe;
}

/* Notes the words in the range that begin with the first `length` bytes of `head` and then `rest`.
 * `head` has room for both. */
static void try_mended(lexicon_t *lexicon, probe_t *probe, range_t range, char *head, size_t length,
                       const char *rest)
{
    length = (size_t)(stpcpy(head + length, rest) - head);
    range = narrow(lexicon->words.items, range, head, length);
    for (size_t i = range.from; i < range.to; i++) {
        bool whole = !lexicon->words.items[i].text[length];
        if (!whole && probe->length < SHORTEST_TYPO_PREFIX) {
            break;
        }
        note_loose(lexicon, probe, i, whole ? LIKE_TYPO : LIKE_TYPO_PREFIX);
    }
}

/* Tries each mending of the character at byte `at`. `range` has the words that begin with what is
 * before it, so only characters that some word has there are put in. */
static void mend_at(lexicon_t *lexicon, probe_t *probe, range_t range, size_t at)
{
    char mended[WORDS_LONGEST + 8];
    const char *here = probe->text + at;
    size_t size = text_sequence_length(here);
    const char *next = here + size;
    memcpy(mended, probe->text, at);
    try_mended(lexicon, probe, range, mended, at, next);
    if (*next) {
        size_t next_size = text_sequence_length(next);
        memcpy(mended + at, next, next_size);
        memcpy(mended + at + next_size, here, size);
        try_mended(lexicon, probe, range, mended, at + next_size + size, next + next_size);
    }
    while (range.from < range.to) {
        const char *word = lexicon->words.items[range.from].text;
        size_t length = at + text_sequence_length(word + at);
        range_t branch = narrow(lexicon->words.items, range, word, length);
        if (word[at]) {
            memcpy(mended, word, length);
            try_mended(lexicon, probe, branch, mended, length, next);
            try_mended(lexicon, probe, branch, mended, length, here);
        }
        range.from = branch.to;
    }
}

/* A number with a wrong digit is another course, and a wrong Chinese character another word. */
static bool may_have_typo(const probe_t *probe)
{
    return probe->length >= SHORTEST_TYPO && (*probe->text < '0' || *probe->text > '9') &&
           text_sequence_length(probe->text) <= 2;
}

/* A character too many, too few or wrong, or two the wrong way round. */
static void forgive_typo(lexicon_t *lexicon, probe_t *probe)
{
    const char *text = probe->text;
    range_t range = {0, lexicon->words.count};
    for (size_t at = 0; text[at]; at += text_sequence_length(text + at)) {
        range = narrow(lexicon->words.items, range, text, at);
        mend_at(lexicon, probe, range, at);
    }
}

static likeness_t likeness_of(const lexicon_t *lexicon, const probe_t *probe, size_t word)
{
    if (word >= probe->starts.from && word < probe->starts.to) {
        return word == probe->whole ? LIKE_WHOLE : LIKE_PREFIX;
    }
    for (int likeness = LIKE_INSIDE; lexicon->loose_count && likeness >= 0; likeness--) {
        if (lexicon->loose[word][likeness] >> probe->place & 1) {
            return (likeness_t)likeness;
        }
    }
    return LIKE_NOTHING;
}

/* The reading of one word of the query. */
typedef struct {
    lexicon_t *lexicon;
    range_t rows;
    bool is_first;    /* otherwise only the rows in `answered` are still in the running */
    unsigned weighed; /* a bit for each likeness whose `worth` is this word's */
    answer_t worth[LIKE_NOTHING][LEXICON_SPOTS];
} reading_t;

/* What a use at each spot adds to its row's answer. */
static void weigh_uses(answer_t worth[LEXICON_SPOTS], const probe_t *probe, likeness_t likeness)
{
    const bool is_whole = likeness == LIKE_WHOLE || likeness == LIKE_TYPO;
    for (unsigned part = 0; part < PART_COUNT; part++) {
        for (unsigned spot = part; spot < LEXICON_SPOTS; spot += PART_COUNT) {
            worth[spot] = (answer_t){.points = points[likeness][part]};
        }
        /* A typo may make a title the best of its kind, but never makes a code. */
        const unsigned placed = (unsigned)(likeness >= LIKE_PREFIX || part == PART_TITLE) << part;
        for (unsigned last = 0; last < 2; last++) {
            const bool ends = !probe->is_last || (is_whole && last);
            worth[LEXICON_SPOT(probe->place, last, part)].fit =
                (uint8_t)(placed | (ends ? placed << PART_COUNT : 0));
        }
    }
}

static void add_use(answer_t *answer, answer_t worth)
{
    answer->points = worth.points > answer->points ? worth.points : answer->points;
    answer->fit |= worth.fit;
}

static uint64_t bit_of(size_t row)
{
    return UINT64_C(1) << row % LEXICON_BLOCK;
}

/* The first of the uses that is in `row` or after it, or else `end`. */
static const use_t *first_use(const use_t *use, const use_t *end, size_t row)
{
    if (use == end || use->row >= row) {
        return use;
    }
    if (end[-1].row < row) {
        return end;
    }
    while (use < end) {
        const use_t *middle = use + (end - use) / 2;
        if (middle->row >= row) {
            end = middle;
        } else {
            use = middle + 1;
        }
    }
    return use;
}

static void read_uses(reading_t *reading, const probe_t *probe, size_t word)
{
    const lexicon_t *lexicon = reading->lexicon;
    const likeness_t likeness = likeness_of(lexicon, probe, word);
    if (likeness == LIKE_NOTHING) {
        return;
    }
    answer_t *worth = reading->worth[likeness];
    if (!(reading->weighed >> likeness & 1)) {
        reading->weighed |= 1U << likeness;
        weigh_uses(worth, probe, likeness);
    }
    const uses_t *uses = &lexicon->of_word;
    const use_t *end = uses->items + uses->first[word + 1];
    const use_t *at = first_use(uses->items + uses->first[word], end, reading->rows.from);
    end = first_use(at, end, reading->rows.to);
    answer_t *answers = lexicon->answers;
    uint64_t *answered = lexicon->answered;
    for (const bool is_first = reading->is_first; at < end; at++) {
        const use_t use = *at;
        if (is_first) {
            answered[use.row / LEXICON_BLOCK] |= bit_of(use.row);
        }
        if (is_first || answered[use.row / LEXICON_BLOCK] & bit_of(use.row)) {
            add_use(&answers[use.row], worth[use.spot]);
        }
    }
}

static void read_word(reading_t *reading, const probe_t *probe)
{
    reading->weighed = 0;
    for (size_t word = probe->starts.from; word < probe->starts.to; word++) {
        read_uses(reading, probe, word);
    }
    for (size_t i = 0; i < reading->lexicon->loose_count; i++) {
        read_uses(reading, probe, reading->lexicon->loose_words[i]);
    }
}

static answer_t take_answer(answer_t *answers, size_t row)
{
    const answer_t answer = answers[row];
    answers[row] = (answer_t){0};
    return answer;
}

/* Lists the rows that answer to the word. */
static size_t start_hits(reading_t *reading, const probe_t *probe, hit_t *hits)
{
    const range_t rows = reading->rows;
    answer_t *answers = reading->lexicon->answers;
    uint64_t *answered = reading->lexicon->answered;
    const uint16_t *for_fit = reading->lexicon->for_fit;
    reading->is_first = true;
    read_word(reading, probe);
    size_t found = 0;
    for (size_t block = rows.from / LEXICON_BLOCK; block * LEXICON_BLOCK < rows.to; block++) {
        for (uint64_t left = answered[block]; left; left &= left - 1) {
            const size_t row = block * LEXICON_BLOCK + (size_t)__builtin_ctzll(left);
            const answer_t answer = take_answer(answers, row);
            hits[found++] =
                (hit_t){(uint32_t)row, (uint16_t)(answer.points + for_fit[answer.fit]), answer.fit};
        }
        answered[block] = 0;
    }
    return found;
}

/* Keeps the hits that answer to this word too. */
static size_t narrow_hits(reading_t *reading, const probe_t *probe, hit_t *hits, size_t count)
{
    answer_t *answers = reading->lexicon->answers;
    uint64_t *answered = reading->lexicon->answered;
    const uint16_t *for_fit = reading->lexicon->for_fit;
    for (size_t i = 0; i < count; i++) {
        answered[hits[i].row / LEXICON_BLOCK] |= bit_of(hits[i].row);
    }
    reading->is_first = false;
    read_word(reading, probe);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const hit_t hit = hits[i];
        const answer_t answer = take_answer(answers, hit.row);
        const uint8_t fit = hit.fit & answer.fit;
        const unsigned score = hit.score - for_fit[hit.fit] + answer.points + for_fit[fit];
        answered[hit.row / LEXICON_BLOCK] = 0;
        hits[kept] = (hit_t){hit.row, (uint16_t)score, fit};
        kept += answer.points > 0;
    }
    return kept;
}

/* The rarest word is read first, since only its rows are written to. */
static size_t find_rows(lexicon_t *lexicon, const probe_t *probes, size_t count, range_t rows,
                        hit_t *hits)
{
    const probe_t *rarest = probes;
    for (size_t i = 1; i < count; i++) {
        rarest = probes[i].uses < rarest->uses ? &probes[i] : rarest;
    }
    reading_t reading = {.lexicon = lexicon, .rows = rows};
    size_t found = start_hits(&reading, rarest, hits);
    for (size_t i = 0; i < count && found > 0; i++) {
        if (&probes[i] != rarest) {
            reading.rows = (range_t){hits[0].row, hits[found - 1].row + 1};
            found = narrow_hits(&reading, &probes[i], hits, found);
        }
    }
    return found;
}

size_t lexicon_search(lexicon_t *lexicon, const words_t *words, range_t wanted, hit_t *hits)
{
    probe_t probes[WORDS_MAX] = {0};
    bool forgivable = false;
    for (unsigned i = 0; i < words->count; i++) {
        probes[i] = make_probe(lexicon, words->words[i], i);
        probes[i].is_last = i + 1 == words->count;
        forgivable |= may_have_typo(&probes[i]);
    }
    size_t found = find_rows(lexicon, probes, words->count, wanted, hits);
    /* Words that some other row has are no typo. */
    const range_t all = {0, lexicon->rows};
    if (!found && forgivable &&
        (wanted.to - wanted.from == all.to ||
         !find_rows(lexicon, probes, words->count, all, hits))) {
        for (size_t i = 0; i < words->count; i++) {
            if (may_have_typo(&probes[i])) {
                forgive_typo(lexicon, &probes[i]);
            }
        }
        found = find_rows(lexicon, probes, words->count, wanted, hits);
    }
    for (; lexicon->loose_count; lexicon->loose_count--) {
        uint32_t word = lexicon->loose_words[lexicon->loose_count - 1];
        memset(lexicon->loose[word], 0, sizeof *lexicon->loose);
    }
    return found;
}
