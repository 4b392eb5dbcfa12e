/* Writing a message as RFC 5322 text, in which whatever people wrote stays text. Each function
 * returns the message in `pool`, or NULL without memory. On the thread that owns the term. */
#ifndef HANDLERS_MAIL_COMPOSE_H
#define HANDLERS_MAIL_COMPOSE_H

#include "handlers/mail/options.h"
#include "registry/model/term.h"

/* A letter that has been taken, to a student whose address mail_is_address accepts. `code` is for
 * one that carries a code, and `site` is the site's address or NULL. */
char *compose_letter(const mail_route_t *route, const term_t *term, const letter_t *letter,
                     const char *code, const char *site, mmpool_t *pool);

/* A message that shows that mail works. */
char *compose_test(const mail_route_t *route, const char *to, mmpool_t *pool);

#endif
