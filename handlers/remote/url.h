/* Reading and writing URLs. Safe on any thread that owns the pool. */
#ifndef HANDLERS_REMOTE_URL_H
#define HANDLERS_REMOTE_URL_H

#include <mmpool/buf.h>

#include "base/result.h"

/* A part that the URL lacks is "". The scheme is in lower case, and the user is decoded. */
typedef struct {
    const char *scheme, *user, *host, *path, *query, *fragment;
} url_t;

/* Splits an absolute URL into `pool`. Returns -1 if it is not one, or without memory. */
MUST_CHECK int url_parse(url_t *url, const char *text, mmpool_t *pool);

/* Whether the host is this machine, so that nothing sent to it crosses a network. */
bool url_is_local(const url_t *url);

/* Whether a secret may be sent there: https, or http on this machine, and with no user. */
bool url_is_secure(const url_t *url);

/* The length of a URL without the slashes at its end, for "%.*s". */
int url_base_length(const char *text);

/* Appends the text with all but letters, digits, "-._~" and the bytes in `keep` as %XX. */
void url_put_escaped(mmpool_buf_t *out, const char *text, const char *keep);

/* Appends name=value to a URL, or to a form if the buffer started empty. */
void url_put_parameter(mmpool_buf_t *out, const char *name, const char *value);

#endif
