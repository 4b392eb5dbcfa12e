#include "registry/rules/lottery/line.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define DIVIDERS " \t\r\n,;./+-"
#define DIGITS "0123456789"

_Static_assert(TICKET_SIZE == crypto_hash_sha256_BYTES, "a ticket is a SHA-256");

static void hash_text(crypto_hash_sha256_state *state, const char *text)
{
    crypto_hash_sha256_update(state, (const unsigned char *)text, strlen(text));
}

entrant_t line_enter(const lottery_t *lottery, const student_t *student)
{
    entrant_t entrant = {.student = student};
    while (entrant.tier < lottery->spec->priority_count &&
           !student_in_group(student, lottery->spec->priority[entrant.tier].name)) {
        entrant.tier++;
    }
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    hash_text(&state, lottery->seed);
    hash_text(&state, ":");
    if (lottery->value) {
        hash_text(&state, lottery->value);
        hash_text(&state, ":");
    }
    hash_text(&state, student->id);
    crypto_hash_sha256_final(&state, entrant.ticket);
    return entrant;
}

static int draw_order(const void *left, const void *right)
{
    const entrant_t *a = left;
    const entrant_t *b = right;
    if (!a->student->ballot != !b->student->ballot) {
        return a->student->ballot ? -1 : 1;
    }
    if (a->tier != b->tier) {
        return a->tier < b->tier ? -1 : 1;
    }
    return memcmp(a->ticket, b->ticket, sizeof a->ticket);
}

void line_sort(entrant_t *entrants, size_t count)
{
    qsort(entrants, count, sizeof *entrants, draw_order);
}

void line_hash(const entrant_t *entrants, size_t count, char hash[LOTTERY_HEX_SIZE])
{
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    for (size_t i = 0; i < count; i++) {
        hash_text(&state, sodium_bin2hex(hash, LOTTERY_HEX_SIZE, entrants[i].ticket, TICKET_SIZE));
        hash_text(&state, "\n");
    }
    unsigned char bytes[TICKET_SIZE];
    crypto_hash_sha256_final(&state, bytes);
    sodium_bin2hex(hash, LOTTERY_HEX_SIZE, bytes, sizeof bytes);
}

static int word_order(const void *left, const void *right)
{
    const char *a = *(const char *const *)left;
    const char *b = *(const char *const *)right;
    size_t a_length = strlen(a);
    size_t b_length = strlen(b);
    if (a_length != b_length) {
        return a_length < b_length ? -1 : 1;
    }
    return strcmp(a, b);
}

int line_read_value(const char *text, char value[LOTTERY_VALUE_SIZE])
{
    char copy[LOTTERY_VALUE_SIZE];
    size_t length = strlen(text);
    if (length >= sizeof copy) {
        return -1;
    }
    for (size_t i = 0; i <= length; i++) {
        copy[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
    }
    if (strspn(copy, DIVIDERS DIGITS "abcdefghijklmnopqrstuvwxyz") != length) {
        return -1;
    }
    const char *words[LOTTERY_VALUE_SIZE / 2];
    size_t count = 0;
    char *rest;
    for (char *word = strtok_r(copy, DIVIDERS, &rest); word;
         word = strtok_r(NULL, DIVIDERS, &rest)) {
        bool is_number = word[strspn(word, DIGITS)] == '\0';
        while (is_number && word[0] == '0' && word[1]) {
            word++;
        }
        words[count++] = word;
    }
    qsort(words, count, sizeof *words, word_order);
    for (size_t i = 0; i < count; i++) {
        value = stpcpy(stpcpy(value, i ? " " : ""), words[i]);
    }
    return count ? 0 : -1;
}
