/* The order of a draw, which follows from public values and the students' ids. Pure. */
#ifndef REGISTRY_RULES_LOTTERY_LINE_H
#define REGISTRY_RULES_LOTTERY_LINE_H

#include "base/result.h"
#include "registry/rules/lottery/receipt.h"

#define TICKET_SIZE 32
#define LOTTERY_VALUE_SIZE 1024

typedef struct {
    const student_t *student;
    size_t tier; /* the index of their first priority group, or else one past the last */
    unsigned char ticket[TICKET_SIZE];
    receipt_t receipt;
    size_t next_choice;
    int32_t turns; /* taken and not yet spent */
} entrant_t;

/* The student's tier and ticket in a lottery that has published its seed. */
entrant_t line_enter(const lottery_t *lottery, const student_t *student);

/* Puts the entrants in order: those with a ballot first, and then by tier and ticket. */
void line_sort(entrant_t *entrants, size_t count);

/* The SHA-256 of the tickets, each in hex on a line of its own. */
void line_hash(const entrant_t *entrants, size_t count, char hash[LOTTERY_HEX_SIZE]);

/* Writes a public value in its one form, so that whoever enters it has no spellings to pick from:
 * its words in lower case, numbers without leading zeros, by length and then as text, a space
 * apart. Returns -1 unless it has a word, fits, and is only ASCII letters, digits and dividers. */
MUST_CHECK int line_read_value(const char *text, char value[LOTTERY_VALUE_SIZE]);

#endif
