/* What lies outside the API's prefix: the pages, their description, and the health checks. */
#include "handlers/routes.h"
#include "handlers/web/assets.h"

#define ASSET_HEADERS                                                                              \
    "Cache-Control: no-cache\r\n"                                                                  \
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "           \
    "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "                    \
    "frame-ancestors 'none'\r\n"                                                                   \
    "X-Content-Type-Options: nosniff\r\n"                                                          \
    "Referrer-Policy: same-origin\r\n"

extern const web_asset_t openapi_files[];

static void send_asset(request_t *request, const web_asset_t *asset)
{
    reply_header_lines(request, ASSET_HEADERS);
    reply_header(request, "ETag", asset->etag);
    if (request_has_etag(request, asset->etag)) {
        reply_send(request, 304, NULL);
    } else {
        reply_send_static(request, 200, asset->content_type, asset->data, asset->length);
    }
}

void site_page(request_t *request)
{
    const web_asset_t *asset = web_asset_find(request->path);
    if (!asset) {
        reply_problem(request, 404, "not_found", "There is nothing at this address.");
    } else if (request->method != METHOD_GET) {
        reply_method_not_allowed(request, METHOD_GET);
    } else {
        send_asset(request, asset);
    }
}

void site_openapi(call_t *call)
{
    send_asset(call->request, &openapi_files[0]);
}

void site_health(call_t *call)
{
    mmpool_buf_puts(&call->request->reply, "{\"status\":\"ok\"}");
    call_send(call, 200);
}

void site_ready(call_t *call)
{
    if (!decider_is_ready(call->worker->app->decider)) {
        call_unavailable(call, "The database is not taking changes. Reads still work.");
        return;
    }
    mmpool_buf_puts(&call->request->reply, "{\"status\":\"ready\"}");
    call_send(call, 200);
}
