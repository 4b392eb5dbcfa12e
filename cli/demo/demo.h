/* Millennium Science School: a made-up term in a temporary database. */
#ifndef CLI_DEMO_DEMO_H
#define CLI_DEMO_DEMO_H

#include <limits.h>

#include "base/result.h"
#include "registry/model/access.h"

#define DEMO_ID_SIZE 24

typedef struct {
    char directory[PATH_MAX];
    char database[PATH_MAX + sizeof "/demo.db"];
    char token[ACCESS_TOKEN_SIZE];
    char student[DEMO_ID_SIZE];
    char code[ACCESS_CODE_SIZE];
    char section[DEMO_ID_SIZE]; /* one that will accept the student */
} demo_t;

/* Generates the school in a new private directory. Returns an exit status, and after a failure
 * leaves nothing behind. */
MUST_CHECK int demo_create(demo_t *demo);

/* Prints the credentials, and commands to try against HOST:PORT. */
void demo_introduce(const demo_t *demo, const char *address);

/* Deletes the directory and all that is in it. */
void demo_remove(const demo_t *demo);

#endif
