/* What lies outside the API's prefix: the pages, their description, and the health checks. */
#include "handlers/core/compress.h"
#include "handlers/routes.h"
#include "handlers/web/assets.h"

#define ASSET_HEADERS                                                                              \
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "           \
    "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "                    \
    "frame-ancestors 'none'\r\n"                                                                   \
    "X-Content-Type-Options: nosniff\r\n"                                                          \
    "Referrer-Policy: same-origin\r\n"

extern const web_asset_t openapi_files[];

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Of the codings that the client wants most, the smallest. */
static const web_form_t *choose_form(request_t *request, const web_asset_t *asset)
{
    if (!asset->forms[WEB_GZIP].data) {
        return &asset->forms[WEB_PLAIN];
    }
    reply_header_lines(request, VARY_ENCODING);
    coding_t coding = compress_choose(request, "br");
    return &asset->forms[coding == CODING_BETTER ? WEB_BROTLI
                         : coding == CODING_GZIP ? WEB_GZIP
                                                 : WEB_PLAIN];
}

static void send_asset(request_t *request, int status, const web_asset_t *asset)
{
    static const char *const codings[WEB_FORMS] = {"", "Content-Encoding: gzip\r\n",
                                                   "Content-Encoding: br\r\n"};
    const web_form_t *form = choose_form(request, asset);
    reply_header_lines(request, ASSET_HEADERS);
    reply_header_lines(request, starts_with(asset->path, WEB_BUILT)
                                    ? "Cache-Control: public, max-age=31536000, immutable\r\n"
                                    : "Cache-Control: no-cache\r\n");
    if (status == 200) {
        reply_header(request, "ETag", form->etag);
    }
    if (status == 200 && request_has_etag(request, form->etag)) {
        reply_send(request, 304, NULL);
    } else {
        reply_header_lines(request, codings[form - asset->forms]);
        reply_send_static(request, status, asset->content_type, form->data, form->length);
    }
}

static void send_not_found(request_t *request)
{
    const char *accepted = request_header(request, "Accept");
    reply_header_lines(request, "Vary: Accept\r\n");
    if (accepted && strstr(accepted, "text/html") && !starts_with(request->path, "/api/")) {
        send_asset(request, 404, web_asset_find("/assets/missing.html"));
    } else {
        reply_problem(request, 404, "not_found", "There is nothing at this address.");
    }
}

void site_page(request_t *request)
{
    const web_asset_t *asset = web_asset_find(request->path);
    if (!asset) {
        send_not_found(request);
    } else if (request->method != METHOD_GET) {
        reply_method_not_allowed(request, METHOD_GET);
    } else {
        send_asset(request, 200, asset);
    }
}

void site_openapi(call_t *call)
{
    send_asset(call->request, 200, &openapi_files[0]);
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
