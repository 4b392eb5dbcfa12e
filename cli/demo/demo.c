#include "cli/demo/demo.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/change.h"
#include "cli/demo/school.h"
#include "registry/model/text.h"

int demo_create(demo_t *demo)
{
    const char *parent = getenv("TMPDIR");
    parent = text_is_empty(parent) ? "/tmp" : parent;
    (void)snprintf(demo->directory, sizeof demo->directory, "%s/millennium-demo-XXXXXX", parent);
    if (!mkdtemp(demo->directory)) {
        return cli_fail("cannot make a directory for the demo in %s: %s", parent, strerror(errno));
    }
    (void)snprintf(demo->database, sizeof demo->database, "%s/demo.db", demo->directory);
    int status = cli_create(demo->database, NULL, school_found, demo);
    if (status != CLI_OK) {
        demo_remove(demo);
    }
    return status;
}

void demo_introduce(const demo_t *demo, const char *address)
{
    /* Browsers refuse the address that stands for every interface. */
    const char *host = "";
    if (strstr(address, "0.0.0.0:") == address || strstr(address, "[::]:") == address) {
        host = "localhost";
        address = strrchr(address, ':');
    }
    printf("\nMillennium Science School is made up, and is deleted when the server stops.\n\n"
           "student: %s\ncode: %s\nregistrar token: %s\n\n",
           demo->student, demo->code, demo->token);
    printf("Sign in at http://%s%s/ as the student, or at http://%s%s/admin as the registrar.\n"
           "Or enrol from another terminal:\n\n",
           host, address, host, address);
    printf("  TOKEN=$(curl -s http://%s%s/api/v1/login -d '{\"student\":\"%s\",\"code\":\"%s\"}'"
           " | cut -d'\"' -f4)\n",
           host, address, demo->student, demo->code);
    printf("  curl -s http://%s%s/api/v1/me/changes -H \"Authorization: Bearer $TOKEN\""
           " -d '{\"add\":[\"%s\"]}'\n\n",
           host, address, demo->section);
    cli_print("Other commands reach this term with --db %s", demo->database);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void demo_remove(const demo_t *demo)
{
    if (nftw(demo->directory, remove_entry, 1, FTW_DEPTH | FTW_PHYS) != 0) {
        cli_note("cannot delete %s: %s", demo->directory, strerror(errno));
    }
}
