#include "handlers/web/assets.h"

#include <string.h>

extern const web_asset_t web_files[];

const web_asset_t *web_asset_find(const char *path)
{
    if (strcmp(path, "/") == 0) {
        path = "/assets/student.html";
    } else if (strcmp(path, "/admin") == 0 || strcmp(path, "/admin/") == 0) {
        path = "/assets/admin.html";
    }
    for (const web_asset_t *asset = web_files; asset->path != NULL; asset++) {
        if (strcmp(asset->path, path) == 0) {
            return asset;
        }
    }
    return NULL;
}
