/* A term's state as text, from which it can be built again: the events of term_describe, as the
 * journal would store them. So it grows with the state by itself. Only what term_clone copies by
 * hand must be added here by hand too. Only the build that wrote it can read it. One thread. */
#ifndef REGISTRY_MODEL_RECAP_TEXT_H
#define REGISTRY_MODEL_RECAP_TEXT_H

#include "base/result.h"
#include "registry/model/snapshot.h"

/* A hash of this folder's source, which changes whenever the text's meaning may have. */
extern const char recap_text_build[];

/* The piece lasts only for the call. A result other than 0 ends the writing. */
typedef int (*piece_visitor_t)(void *context, const char *piece);

/* Hands over the text in pieces of about `size` bytes. Returns the number of events in it, or -1
 * if memory ran out or the visitor failed. */
MUST_CHECK int64_t recap_text_write(const term_t *term, size_t size, piece_visitor_t visit,
                                    void *context);

/* Applies the next piece to a term that began empty. Returns 1 after the last, when the term is
 * whole and linked, 0 before it, or -1, after which the term can only be destroyed. */
MUST_CHECK int recap_text_read(term_t *term, const char *piece);

/* A hash of all that the text holds but the sections' versions, which depend on when the term was
 * linked. Unlike term_digest's, it may differ between builds. Returns -1 without memory. */
MUST_CHECK int recap_text_digest(const term_t *term, char digest[TERM_DIGEST_SIZE]);

#endif
