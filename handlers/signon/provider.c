#include "handlers/signon/provider.h"

#include <sodium.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "handlers/remote/url.h"

/* Each waits for the network nearly all the time. */
#define THREADS 32

provider_t *provider_create(const sign_on_options_t *options, const char *public_url,
                            const char *ca_file)
{
    provider_t *provider = calloc(1, sizeof *provider);
    if (!provider || pthread_mutex_init(&provider->lock, NULL) != 0) {
        free(provider);
        return NULL;
    }
    provider->options = options;
    provider->ca_file = ca_file;
    char *url;
    if (asprintf(&url, "%.*s/sso/callback", url_base_length(public_url), public_url) >= 0) {
        provider->callback_url = url;
        provider->crew = crew_create(THREADS);
    }
    if (!provider->crew) {
        provider_destroy(provider);
        return NULL;
    }
    return provider;
}

void provider_destroy(provider_t *provider)
{
    if (provider) {
        crew_destroy(provider->crew);
        pthread_mutex_destroy(&provider->lock);
        free(provider->discovery.text);
        free(provider->keys.text);
        free(provider->callback_url);
        free(provider);
    }
}

bool provider_spend(provider_t *provider, const char *state)
{
    uint64_t hash[2];
    (void)crypto_generichash((unsigned char *)hash, sizeof hash, (const unsigned char *)state,
                             strlen(state), NULL, 0);
    return atomic_exchange(&provider->spent[hash[0] % PROVIDER_SPENT_SLOTS], hash[1]) == hash[1];
}

int inquiry_fail(inquiry_t *inquiry, message_id_t failure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(inquiry->errand.fault, sizeof inquiry->errand.fault, format, arguments);
    va_end(arguments);
    inquiry->failure = failure;
    return -1;
}

int inquiry_fetch(inquiry_t *inquiry, const char *what, fetch_t *fetch)
{
    fetch->ca_file = inquiry->provider->ca_file;
    if (!fetch->url) {
        return inquiry_fail(inquiry, MESSAGE_SIGN_ON_AWAY, "%s has no address", what);
    }
    if (transfer_fetch(&inquiry->errand, fetch) < 0) {
        char cause[ERRAND_FAULT_SIZE];
        memcpy(cause, inquiry->errand.fault, sizeof cause);
        return inquiry_fail(inquiry, MESSAGE_SIGN_ON_AWAY, "%s: %s", what, cause);
    }
    if (fetch->status >= 500 || fetch->status == 429) {
        return inquiry_fail(inquiry, MESSAGE_SIGN_ON_AWAY, "%s answered %ld", what, fetch->status);
    }
    return 0;
}
