#include "handlers/remote/transfer.h"

#include "handlers/remote/url.h"

#define CONNECT_MS 5000L
#define BODY_MAX ((size_t)1 << 20)

int transfer_prepare(errand_t *errand, const char *url, const char *ca_file)
{
    CURL *curl = errand->curl;
    long left = (long)(errand->deadline - errand_clock());
    if (left <= 0) {
        return errand_fail(errand, "the time allowed ran out");
    }
    curl_easy_reset(curl);
    if (curl_easy_setopt(curl, CURLOPT_URL, url) || curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) ||
        curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, left) ||
        curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2) ||
        (ca_file && (curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file) ||
                     curl_easy_setopt(curl, CURLOPT_CAPATH, NULL)))) {
        return errand_fail(errand, "libcurl refused its options");
    }
    return 0;
}

int transfer_perform(errand_t *errand, long *status)
{
    char detail[CURL_ERROR_SIZE] = "";
    CURLcode code = curl_easy_setopt(errand->curl, CURLOPT_ERRORBUFFER, detail);
    if (code == CURLE_OK) {
        code = curl_easy_perform(errand->curl);
    }
    if (code == CURLE_OK) {
        code = curl_easy_getinfo(errand->curl, CURLINFO_RESPONSE_CODE, status);
    }
    /* The handle outlives the buffers and callbacks that it was lent. */
    curl_easy_reset(errand->curl);
    return code == CURLE_OK
               ? 0
               : errand_fail(errand, "%s", *detail ? detail : curl_easy_strerror(code));
}

static size_t keep_body(char *bytes, size_t size, size_t count, void *context)
{
    mmpool_buf_t *body = context;
    if (body->length + size * count > BODY_MAX) {
        return 0;
    }
    mmpool_buf_append(body, bytes, size * count);
    return body->failed ? 0 : size * count;
}

int transfer_fetch(errand_t *errand, fetch_t *fetch)
{
    url_t url;
    if (url_parse(&url, fetch->url, errand->pool) < 0 || !url_is_secure(&url)) {
        return errand_fail(errand, "its address is not an https:// URL");
    }
    if (transfer_prepare(errand, fetch->url, fetch->ca_file) < 0) {
        return -1;
    }
    struct curl_slist header = {0};
    if (fetch->authorization) {
        header.data = mmpool_printf(errand->pool, "Authorization: %s", fetch->authorization);
        if (!header.data || strpbrk(header.data, "\r\n")) {
            return errand_fail(errand, "the credential does not fit in a header");
        }
    }
    mmpool_buf_t body;
    mmpool_buf_init(&body, errand->pool);
    CURL *curl = errand->curl;
    if (curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, CONNECT_MS) ||
        curl_easy_setopt(curl, CURLOPT_USERAGENT, "Millennium") ||
        curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_body) ||
        curl_easy_setopt(curl, CURLOPT_WRITEDATA, &body) ||
        (url_is_local(&url) && curl_easy_setopt(curl, CURLOPT_PROXY, "")) ||
        (header.data && curl_easy_setopt(curl, CURLOPT_HTTPHEADER, &header)) ||
        (fetch->form && curl_easy_setopt(curl, CURLOPT_POSTFIELDS, fetch->form))) {
        return errand_fail(errand, "libcurl refused its options");
    }
    if (transfer_perform(errand, &fetch->status) < 0) {
        return -1;
    }
    fetch->length = body.length;
    fetch->body = mmpool_buf_string(&body);
    return fetch->body ? 0 : errand_fail(errand, "out of memory");
}
