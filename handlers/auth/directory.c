#include "handlers/auth/directory.h"

#include <ctype.h>
#include <strings.h>

#include "registry/model/text.h"

typedef struct {
    const student_t *student; /* NULL if several share the key */
    char key[];
} entry_t;

/* Besides ASCII's, those that come with a pasted id and from an East Asian keyboard. */
static const char *const spaces[] = {" ", "\t", "\r", "\n", "\u00a0", "\u3000"};

/* The length of the space at the start, or else the end, of `length` bytes; or 0. */
static size_t space_length(const char *text, size_t length, bool at_end)
{
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        size_t size = strlen(spaces[i]);
        if (size <= length && memcmp(at_end ? text + length - size : text, spaces[i], size) == 0) {
            return size;
        }
    }
    return 0;
}

void directory_tidy(const char *name, const char *domain, char tidy[DIRECTORY_NAME_SIZE])
{
    size_t length = strlen(name);
    for (size_t size; (size = space_length(name, length, false)); length -= size) {
        name += size;
    }
    for (size_t size; (size = space_length(name, length, true));) {
        length -= size;
    }
    size_t suffix = domain ? strlen(domain) + 1 : 0;
    if (domain && length > suffix && name[length - suffix] == '@' &&
        strncasecmp(name + length - suffix + 1, domain, suffix - 1) == 0) {
        length -= suffix;
    }
    length = length < DIRECTORY_NAME_SIZE ? length : 0;
    memcpy(tidy, name, length);
    tidy[length] = '\0';
}

static void fold(const char *name, char key[DIRECTORY_NAME_SIZE])
{
    directory_tidy(name, NULL, key);
    for (; *key; key++) {
        *key = (char)tolower((unsigned char)*key);
    }
}

static int enter(struct directory_index *index, const char *name, const student_t *student)
{
    char key[DIRECTORY_NAME_SIZE];
    fold(name, key);
    entry_t *entry = index_find(&index->entries, key);
    if (entry) {
        entry->student = NULL;
    }
    if (entry || !*key) {
        return 0;
    }
    size_t size = strlen(key) + 1;
    entry = mmpool_alloc_aligned(index->keys, sizeof *entry + size, _Alignof(entry_t));
    if (!entry) {
        return -1;
    }
    entry->student = student;
    memcpy(entry->key, key, size);
    return index_add(&index->entries, entry->key, entry);
}

/* A cancelled student keeps their id, or they would be let in as another whose id differs only in
 * case. Their address is free, since they may have been entered again under a new id. */
static int build(struct directory_index *index, const term_t *term, directory_key_t key)
{
    index->keys = mmpool_create();
    int status = index->keys ? 0 : -1;
    for (size_t i = 0; status == 0 && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (key == DIRECTORY_BY_ID) {
            status = enter(index, student->id, student);
        } else if (!student->cancelled && !text_is_empty(student->spec->email)) {
            status = enter(index, student->spec->email, student);
        }
    }
    return status;
}

directory_status_t directory_find(directory_t *directory, const term_t *term, directory_key_t key,
                                  const char *name, const student_t **student)
{
    *student = NULL;
    const student_t *found = key == DIRECTORY_BY_ID ? index_find(&term->students, name) : NULL;
    if (!found) {
        struct directory_index *index = &directory->by[key];
        if (!index->keys && build(index, term, key) < 0) {
            directory_clear(directory);
            return DIRECTORY_NO_MEMORY;
        }
        char folded[DIRECTORY_NAME_SIZE];
        fold(name, folded);
        const entry_t *entry = index_find(&index->entries, folded);
        if (!entry || !entry->student) {
            return entry ? DIRECTORY_AMBIGUOUS : DIRECTORY_UNKNOWN;
        }
        found = entry->student;
    }
    *student = found->cancelled ? NULL : found;
    return *student ? DIRECTORY_FOUND : DIRECTORY_UNKNOWN;
}

void directory_clear(directory_t *directory)
{
    for (size_t i = 0; i < sizeof directory->by / sizeof *directory->by; i++) {
        index_clear(&directory->by[i].entries);
        mmpool_destroy(directory->by[i].keys);
        directory->by[i].keys = NULL;
    }
}
