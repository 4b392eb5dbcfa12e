/* Building the lexicon. rank.c searches it. */
#include "registry/search/lexicon.h"

#include <stdlib.h>

typedef struct {
    uint32_t met;    /* its number in the order met */
    uint32_t number; /* and in the lexicon */
    uint32_t uses;
    bool has_tails; /* a word that only ids have needs none */
    char text[];
} word_t;

typedef struct {
    word_t *word;
    use_t use;
} met_use_t;

typedef struct {
    mmpool_t *pool, *scratch;
    index_t words;
    mmpool_buf_t folded;
    mmpool_buf_t uses; /* of met_use_t, row after row */
    size_t tail_room;
    bool failed;
} builder_t;

/* Each of a row stands for the others in a title. */
static const char *const numerals[][3] = {
    {"1", "i", "ⅰ"},  {"2", "ii", "ⅱ"},  {"3", "iii", "ⅲ"},  {"4", "iv", "ⅳ"}, {"5", "v", "ⅴ"},
    {"6", "vi", "ⅵ"}, {"7", "vii", "ⅶ"}, {"8", "viii", "ⅷ"}, {"9", "ix", "ⅸ"}, {"10", "x", "ⅹ"},
};

static word_t *find_word(builder_t *builder, const char *text)
{
    word_t *word = index_find(&builder->words, text);
    if (word) {
        return word;
    }
    size_t size = strlen(text) + 1;
    word = mmpool_alloc_zeroed(builder->pool, 1, sizeof *word + size, _Alignof(word_t));
    if (!word) {
        return NULL;
    }
    word->met = (uint32_t)builder->words.count;
    return index_add(&builder->words, memcpy(word->text, text, size), word) == 0 ? word : NULL;
}

static void add_use(builder_t *builder, const char *text, use_t use)
{
    word_t *word = find_word(builder, text);
    if (!word) {
        builder->failed = true;
        return;
    }
    if (use.spot % PART_COUNT != PART_ID && !word->has_tails) {
        word->has_tails = true;
        builder->tail_room += strlen(text);
    }
    word->uses++;
    mmpool_buf_append(&builder->uses, &(met_use_t){word, use}, sizeof(met_use_t));
}

static void add_word(builder_t *builder, const char *text, use_t use)
{
    size_t count = use.spot % PART_COUNT == PART_TITLE ? sizeof numerals / sizeof *numerals : 0;
    for (size_t i = 0; i < count && strnlen(text, 5) < 5; i++) {
        const char *const *forms = numerals[i];
        if (!strcmp(text, forms[0]) || !strcmp(text, forms[1]) || !strcmp(text, forms[2])) {
            add_use(builder, forms[0], use);
            add_use(builder, forms[1], use);
            add_use(builder, forms[2], use);
            return;
        }
    }
    add_use(builder, text, use);
}

static void add_part(builder_t *builder, size_t row, section_part_t part, const char *text)
{
    builder->folded.length = 0;
    words_fold(&builder->folded, text);
    const char *at = mmpool_buf_string(&builder->folded);
    unsigned place = 0;
    for (size_t length = at ? words_next(&at) : 0; length; place += place < WORDS_MAX) {
        char word[WORDS_LONGEST + 1];
        memcpy(word, at, length);
        word[length] = '\0';
        at += length;
        length = words_next(&at);
        add_word(builder, word, (use_t){LEXICON_SPOT(place, length == 0, part), (uint32_t)row});
    }
}

static int read_rows(builder_t *builder, const term_t *term)
{
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_spec_t *spec = term->catalog[i]->spec;
        add_part(builder, i, PART_COURSE, spec->course);
        add_part(builder, i, PART_ID, spec->id);
        add_part(builder, i, PART_TITLE, spec->title);
        add_part(builder, i, PART_INSTRUCTOR, spec->instructor);
    }
    return builder->failed || builder->folded.failed || builder->uses.failed ? -1 : 0;
}

static entry_t make_entry(const char *text, uint32_t word)
{
    entry_t entry = {.text = text, .word = word};
    memcpy(entry.head, text, strnlen(text, sizeof entry.head));
    return entry;
}

static int compare_entries(const void *left, const void *right)
{
    return strcmp(((const entry_t *)left)->text, ((const entry_t *)right)->text);
}

static void add_tails(entries_t *tails, const word_t *word)
{
    size_t length = strlen(word->text);
    for (size_t at = 1; word->has_tails && at + LEXICON_SHORTEST_TAIL <= length; at++) {
        if (((unsigned char)word->text[at] & 0xC0) != 0x80) {
            tails->items[tails->count++] = make_entry(word->text + at, word->number);
        }
    }
}

/* Leaves in `of_word.first` where each word's uses end, for list_uses to count down from. */
static void sort_words(const builder_t *builder, lexicon_t *lexicon)
{
    entries_t *words = &lexicon->words;
    for (; words->count < builder->words.count; words->count++) {
        const word_t *word = builder->words.items[words->count];
        words->items[words->count] = make_entry(word->text, word->met);
    }
    qsort(words->items, words->count, sizeof(entry_t), compare_entries);
    uint32_t uses = 0;
    for (uint32_t i = 0; i < words->count; i++) {
        word_t *word = builder->words.items[words->items[i].word];
        word->number = i;
        words->items[i].word = i;
        uses += word->uses;
        lexicon->of_word.first[i] = uses;
        add_tails(&lexicon->tails, word);
    }
    lexicon->of_word.first[words->count] = uses;
    qsort(lexicon->tails.items, lexicon->tails.count, sizeof(entry_t), compare_entries);
}

static void list_uses(const builder_t *builder, uses_t *uses)
{
    for (size_t at = builder->uses.length; at > 0;) {
        met_use_t met;
        at -= sizeof met;
        memcpy(&met, builder->uses.data + at, sizeof met);
        uses->items[--uses->first[met.word->number]] = met.use;
    }
}

static lexicon_t *build(builder_t *builder, const term_t *term)
{
    mmpool_t *pool = builder->pool;
    lexicon_t *lexicon = MMPOOL_NEW(pool, lexicon_t);
    if (!lexicon || read_rows(builder, term) < 0) {
        return NULL;
    }
    size_t rows = lexicon->rows = term->catalog_count;
    size_t words = builder->words.count;
    lexicon->words.items = MMPOOL_ARRAY(pool, entry_t, words);
    lexicon->tails.items = MMPOOL_ARRAY(pool, entry_t, builder->tail_room);
    lexicon->of_word.first = MMPOOL_ARRAY(pool, uint32_t, words + 1);
    lexicon->of_word.items = MMPOOL_ARRAY(pool, use_t, builder->uses.length / sizeof(met_use_t));
    lexicon->answers = MMPOOL_ARRAY(pool, answer_t, rows);
    lexicon->answered = MMPOOL_ARRAY(pool, uint64_t, rows / LEXICON_BLOCK + 1);
    lexicon->loose = mmpool_alloc_zeroed(pool, words, sizeof *lexicon->loose, _Alignof(uint16_t));
    lexicon->loose_words = MMPOOL_ARRAY(pool, uint32_t, words);
    if (!lexicon->words.items || !lexicon->tails.items || !lexicon->of_word.first ||
        !lexicon->of_word.items || !lexicon->answers || !lexicon->answered || !lexicon->loose ||
        !lexicon->loose_words) {
        return NULL;
    }
    sort_words(builder, lexicon);
    list_uses(builder, &lexicon->of_word);
    lexicon_weigh_fits(lexicon);
    return lexicon;
}

lexicon_t *lexicon_build(const term_t *term, mmpool_t *pool)
{
    builder_t builder = {.pool = pool, .scratch = mmpool_create()};
    if (!builder.scratch) {
        return NULL;
    }
    mmpool_buf_init(&builder.folded, builder.scratch);
    mmpool_buf_init(&builder.uses, builder.scratch);
    lexicon_t *lexicon = build(&builder, term);
    index_clear(&builder.words);
    mmpool_destroy(builder.scratch);
    return lexicon;
}
