/* Says whether students can register, and warns of settings that are unlikely to be meant. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include "registry/model/term.h"

/* A phrase such as "open until 2027-01-11 09:00 EST", in `text`, which it returns. */
#define ADVICE_STATE_SIZE 96
char *advice_state(const term_t *term, char text[ADVICE_STATE_SIZE]);

/* Writes a message for each trap that the term is in. */
void advise(const term_t *term);

#endif
