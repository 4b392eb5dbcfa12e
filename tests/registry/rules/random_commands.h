/* Random commands for a small, crowded school, in which every rule comes into play often. */
#ifndef TESTS_REGISTRY_RULES_RANDOM_COMMANDS_H
#define TESTS_REGISTRY_RULES_RANDOM_COMMANDS_H

#include <stdint.h>

/* Seeds the generator and fills the school. */
void random_school(uint64_t seed);

/* A number below `limit`. */
unsigned random_below(unsigned limit);

/* Runs one command, as school.h's RUN does. */
const char *random_command(void);

#endif
