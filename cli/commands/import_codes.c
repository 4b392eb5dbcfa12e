#include "cli/commands/import_codes.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_DEFAULT_FILES = 10000
};

/* Without this, a power cut could keep the commit and lose the file's name. */
static int sync_folder(mmpool_t *pool, const char *path)
{
    char *copy = mmpool_strdup(pool, path);
    if (copy == NULL) {
        return ENOMEM;
    }
    int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        /* A drop box may be written and not read. */
        return errno == EACCES ? 0 : errno;
    }
    int error = fsync(folder) != 0 && errno != EINVAL ? errno : 0;
    close(folder);
    return error;
}

/* Returns 0 or an errno, and on failure leaves no file. */
static int write_new(mmpool_t *pool, const char *path, const char *text)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0) {
        return errno;
    }
    int error = dprintf(file, "%s", text) < 0 || fsync(file) != 0 ? errno : 0;
    error = close(file) != 0 && error == 0 ? errno : error;
    error = error != 0 ? error : sync_folder(pool, path);
    if (error != 0) {
        unlink(path);
    }
    return error;
}

const char *import_codes_write(cli_t *cli, const char *text, size_t count)
{
    const char *path = cli_option(cli, "codes");
    int error = path != NULL ? write_new(cli->pool, path, text) : EEXIST;
    if (count == 0) {
        return error == 0 ? path : NULL;
    }
    if (path == NULL) {
        const char *base = store_is_url(cli->database) ? "millennium" : cli->database;
        for (int number = 1; error == EEXIST && number <= MAX_DEFAULT_FILES; number++) {
            path = mmpool_printf(cli->pool, "%s.codes-%d.csv", base, number);
            error = path != NULL ? write_new(cli->pool, path, text) : ENOMEM;
        }
    }
    if (error == EEXIST) {
        cli_note("%s exists, and codes are never written over a file; name another with --codes",
                 path);
    } else if (error != 0) {
        cli_note("cannot write the codes to %s: %s", path != NULL ? path : "a file",
                 strerror(error));
    }
    return error == 0 ? path : NULL;
}
