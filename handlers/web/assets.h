/* The pages and the files that they load, compiled into the binary by embed.cmake. */
#ifndef HANDLERS_WEB_ASSETS_H
#define HANDLERS_WEB_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *path;
    const char *content_type;
    const char *etag; /* strong, with its quotes */
    const char *data; /* followed by a NUL that `length` does not count */
    size_t length;
} web_asset_t;

/* The asset at this request path, or NULL: "/" and "/admin" are the pages, and everything else is
 * under "/assets/". Static, and safe on any thread. */
const web_asset_t *web_asset_find(const char *path);

#endif
