/* The pages and the files that they load, compiled into the binary by embed.cmake. */
#ifndef HANDLERS_WEB_ASSETS_H
#define HANDLERS_WEB_ASSETS_H

#include <stddef.h>

/* What is under this is named by its content, and so never changes. */
#define WEB_BUILT "/assets/built/"

typedef enum {
    WEB_PLAIN,
    WEB_GZIP,
    WEB_BROTLI,
    WEB_FORMS,
} web_coding_t;

typedef struct {
    const char *etag; /* strong, with its quotes */
    const char *data; /* followed by a NUL that `length` does not count */
    size_t length;
} web_form_t;

typedef struct {
    const char *path;
    const char *content_type;
    web_form_t forms[WEB_FORMS]; /* all of them, or else the plain one and zeros */
} web_asset_t;

/* The asset at this request path, or NULL: "/" and "/admin" are the pages, and everything else is
 * under "/assets/". Static, and safe on any thread. */
const web_asset_t *web_asset_find(const char *path);

#endif
