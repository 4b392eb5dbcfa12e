#include "handlers/remote/url.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <curl/curl.h>
#include <strings.h>

static const char *copy_part(CURLU *parsed, CURLUPart part, unsigned flags, mmpool_t *pool)
{
    char *text = NULL;
    if (curl_url_get(parsed, part, &text, flags) == CURLUE_OUT_OF_MEMORY) {
        return NULL;
    }
    const char *copy = mmpool_strdup(pool, text ? text : "");
    curl_free(text);
    return copy;
}

int url_parse(url_t *url, const char *text, mmpool_t *pool)
{
    CURLU *parsed = curl_url();
    *url = (url_t){0};
    if (parsed && curl_url_set(parsed, CURLUPART_URL, text, 0) == CURLUE_OK) {
        url->scheme = copy_part(parsed, CURLUPART_SCHEME, 0, pool);
        url->user = copy_part(parsed, CURLUPART_USER, CURLU_URLDECODE, pool);
        url->host = copy_part(parsed, CURLUPART_HOST, 0, pool);
        url->path = copy_part(parsed, CURLUPART_PATH, 0, pool);
        url->query = copy_part(parsed, CURLUPART_QUERY, 0, pool);
        url->fragment = copy_part(parsed, CURLUPART_FRAGMENT, 0, pool);
    }
    curl_url_cleanup(parsed);
    return url->scheme && url->user && url->host && url->path && url->query && url->fragment ? 0
                                                                                             : -1;
}

bool url_is_local(const url_t *url)
{
    unsigned char address[4];
    return strcasecmp(url->host, "localhost") == 0 || strcmp(url->host, "[::1]") == 0 ||
           (inet_pton(AF_INET, url->host, address) == 1 && address[0] == IN_LOOPBACKNET);
}

bool url_is_secure(const url_t *url)
{
    return !*url->user && (strcmp(url->scheme, "https") == 0 ||
                           (strcmp(url->scheme, "http") == 0 && url_is_local(url)));
}

int url_base_length(const char *text)
{
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == '/') {
        length--;
    }
    return (int)length;
}

void url_put_escaped(mmpool_buf_t *out, const char *text, const char *keep)
{
    for (; *text; text++) {
        if (isalnum((unsigned char)*text) || strchr("-._~", *text) || strchr(keep, *text)) {
            mmpool_buf_putc(out, *text);
        } else {
            mmpool_buf_printf(out, "%%%02X", (unsigned char)*text);
        }
    }
}

void url_put_parameter(mmpool_buf_t *out, const char *name, const char *value)
{
    if (out->length > 0) {
        /* A form has no colon, since its values are escaped. */
        bool opens_query =
            memchr(out->data, ':', out->length) && !memchr(out->data, '?', out->length);
        mmpool_buf_putc(out, opens_query ? '?' : '&');
    }
    mmpool_buf_printf(out, "%s=", name);
    url_put_escaped(out, value, "");
}
