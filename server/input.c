#include "server/input.h"

#include <string.h>

/* A browser's request and its reply both fit in the pool's first block. */
#define INPUT_SMALL 1792

/* A deep pipeline arrives in one read, and so is answered in one write. */
#define INPUT_WIDE 16384

static size_t size_for(const input_t *input, size_t held)
{
    if (!input->wide && held < INPUT_SMALL / 2) {
        return INPUT_SMALL;
    }
    return held < INPUT_WIDE / 2 ? INPUT_WIDE : INPUT_MAX;
}

static void move_to(input_t *input, char *buffer, const char *bytes, size_t length)
{
    if (length > 0) {
        memmove(buffer, bytes, length);
    }
    input->floor = input->pos = buffer;
    input->end = buffer + length;
}

int input_start(input_t *input, mmpool_t *pool, const char *bytes, size_t length)
{
    size_t size = size_for(input, length);
    char *buffer = mmpool_alloc(pool, size);
    if (buffer == NULL) {
        return -1;
    }
    move_to(input, buffer, bytes, length);
    input->limit = buffer + size;
    return 0;
}

int input_make_room(input_t *input, mmpool_t *pool)
{
    if (input_room(input) > 0) {
        return 0;
    }
    size_t held = input_held(input);
    if ((size_t)(input->limit - input->floor) >= size_for(input, held)) {
        move_to(input, input->floor, input->pos, held);
        return 0;
    }
    return input_start(input, pool, input->pos, held);
}

void input_add(input_t *input, size_t length)
{
    input->end += length;
    input->wide = input_room(input) == 0 || input_held(input) >= INPUT_SMALL;
}
