#include "registry/import/state.h"

enum {
    PROGRESS_STRIDE = 4096
};

void import_progress(const import_t *import, const char *step, size_t done, size_t total)
{
    if (import->options.progress != NULL && done % PROGRESS_STRIDE == 0) {
        import->options.progress(step, done, total);
    }
}

void *import_intern(import_t *import, index_t *index, const char *key, void *item)
{
    void *first = index_find(index, key);
    if (first == NULL && index_add(index, key, item) != 0) {
        import->report.scratch.exhausted = true;
    }
    return first != NULL ? first : item;
}
