/* How mail is sent. Safe on any thread that owns the pool. */
#ifndef HANDLERS_MAIL_OPTIONS_H
#define HANDLERS_MAIL_OPTIONS_H

#include <mmpool/mmpool.h>
#include <stdbool.h>

#define MAIL_DEFAULT_RATE 300
#define MAIL_MAX_RATE 60000

/* The strings are borrowed. */
typedef struct {
    const char *url;  /* NULL turns mail off. It may hold a password, so it is never printed */
    const char *from; /* "address" or "Name <address>"; NULL for the URL's user */
    unsigned rate;    /* messages a minute, over all servers */
} mail_options_t;

/* What the options come to. */
typedef struct {
    const char *url, *ca_file;
    long tls;                /* for CURLOPT_USE_SSL */
    const char *from, *name; /* the name may be "" */
} mail_route_t;

/* Fills in the route, in `pool`, from options that have a URL. Returns NULL, or a static line that
 * says what is wrong and holds none of their values. */
const char *mail_route_read(mail_route_t *route, const mail_options_t *options, const char *ca_file,
                            mmpool_t *pool);

/* Whether the text is one address, which can stand as it is in a command and in a header. */
bool mail_is_address(const char *text);

#endif
