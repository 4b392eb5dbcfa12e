/* Applies the phrases that only mark the courses near them. Where a phrase's reach is in doubt, it
 * gets the reach that asks less of a student. */
#include <string.h>

#include "registry/import/requisites/words.h"

typedef struct {
    tokens_t *out;
    bool failed;
    bool concurrent;     /* to the end of the clause */
    const char *minimum; /* to the end of the list, or NULL */
    bool in_list;        /* a bare comma has followed the minimum, or the `one of` */
    bool choosing, has_or;
} marker_t;

static void put(marker_t *marker, token_t token)
{
    marker->failed |= marker->out->count == TOKENS_MAX;
    if (!marker->failed) {
        marker->out->items[marker->out->count++] = token;
    }
}

static token_kind_t last_kind(const tokens_t *tokens)
{
    return tokens->count > 0 ? tokens->items[tokens->count - 1].kind : TOKEN_STOP;
}

/* A choice of one means that the list goes on in some way that is not understood. */
static void end_choice(marker_t *marker)
{
    if (marker->choosing) {
        marker->failed |= !marker->has_or && !marker->in_list;
        put(marker, (token_t){.kind = TOKEN_CLOSE});
    }
    marker->choosing = false;
}

/* Returns whether the token is dealt with. A list goes on to the item after its conjunction. */
static bool continue_choice(marker_t *marker, token_kind_t kind, token_kind_t next)
{
    bool is_and = kind == TOKEN_AND || (kind == TOKEN_COMMA && next == TOKEN_AND);
    if (kind == TOKEN_SEMICOLON || kind == TOKEN_STOP || kind == TOKEN_CLOSE ||
        (is_and && (marker->has_or || !marker->in_list))) {
        end_choice(marker);
        return false;
    }
    if (kind == TOKEN_COMMA && (next == TOKEN_OR || next == TOKEN_AND)) {
        return true;
    }
    if (kind != TOKEN_COMMA && kind != TOKEN_OR && kind != TOKEN_AND) {
        marker->failed |= kind == TOKEN_ONE_OF;
        return false;
    }
    marker->failed |= kind == TOKEN_COMMA && marker->has_or;
    marker->in_list |= kind == TOKEN_COMMA;
    marker->has_or |= kind != TOKEN_COMMA;
    put(marker, (token_t){.kind = TOKEN_OR});
    return true;
}

/* Right after a course, a minimum is that course's. Set apart, it is the whole clause's. */
static void mark_backward(marker_t *marker, const token_t *mark)
{
    tokens_t *out = marker->out;
    bool apart = last_kind(out) == TOKEN_SEMICOLON || last_kind(out) == TOKEN_COMMA;
    out->count -= apart;
    if (last_kind(out) != TOKEN_COURSE && last_kind(out) != TOKEN_CLOSE) {
        put(marker, (token_t){.kind = TOKEN_HEDGE});
        return;
    }
    for (size_t i = out->count; i-- > 0;) {
        token_t *token = &out->items[i];
        if (token->kind == TOKEN_SEMICOLON || token->kind == TOKEN_STOP) {
            return;
        }
        token->concurrent |= mark->kind == TOKEN_CONCURRENT_TOO;
        if (mark->kind == TOKEN_MINIMUM && token->kind == TOKEN_COURSE) {
            memcpy(token->minimum, mark->minimum, sizeof(token->minimum));
            if (!apart) {
                return;
            }
        }
    }
}

static void mark_token(marker_t *marker, const token_t *token, token_kind_t next)
{
    token_t marked = *token;
    switch (token->kind) {
    case TOKEN_FILLER:
        return;
    case TOKEN_ONE_OF:
        marker->choosing = true;
        marker->has_or = marker->in_list = false;
        marked.kind = TOKEN_OPEN;
        break;
    case TOKEN_CONCURRENT_IN:
        marker->concurrent = true;
        return;
    case TOKEN_MINIMUM_IN:
        marker->minimum = token->minimum;
        marker->in_list = false;
        return;
    case TOKEN_CONCURRENT_TOO:
    case TOKEN_MINIMUM:
        mark_backward(marker, token);
        return;
    case TOKEN_COURSE:
        marked.concurrent = marker->concurrent;
        if (marker->minimum != NULL) {
            memcpy(marked.minimum, marker->minimum, sizeof(marked.minimum));
        }
        break;
    case TOKEN_COMMA:
        marker->in_list |= next != TOKEN_AND && next != TOKEN_OR;
        marker->minimum = marker->in_list ? marker->minimum : NULL;
        break;
    case TOKEN_SEMICOLON:
    case TOKEN_STOP:
        /* `Corequisites: A; B` goes on, so only a full stop ends that. */
        marker->concurrent &= token->kind == TOKEN_SEMICOLON;
        marker->minimum = NULL;
        break;
    default:
        break;
    }
    put(marker, marked);
}

int words_read(const char *text, tokens_t *tokens)
{
    tokens_t split;
    if (words_split(text, &split) != 0) {
        return -1;
    }
    marker_t marker = {.out = tokens};
    tokens->count = 0;
    for (size_t i = 0; i < split.count; i++) {
        token_kind_t next = i + 1 < split.count ? split.items[i + 1].kind : TOKEN_STOP;
        if (!marker.choosing || !continue_choice(&marker, split.items[i].kind, next)) {
            mark_token(&marker, &split.items[i], next);
        }
    }
    end_choice(&marker);
    return marker.failed ? -1 : 0;
}
