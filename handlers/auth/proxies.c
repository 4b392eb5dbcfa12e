#include "handlers/auth/proxies.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS ", "

static bool parse_range(address_range_t *range, const char *item, size_t length)
{
    char text[INET6_ADDRSTRLEN + sizeof "/128"];
    if (length >= sizeof text) {
        return false;
    }
    memcpy(text, item, length);
    text[length] = '\0';

    range->family = strchr(text, ':') ? AF_INET6 : AF_INET;
    range->bits = range->family == AF_INET6 ? 128 : 32;
    char *slash = strchr(text, '/');
    if (slash) {
        char *end;
        unsigned long bits = strtoul(slash + 1, &end, 10);
        if (!isdigit((unsigned char)slash[1]) || *end || bits > range->bits) {
            return false;
        }
        range->bits = (unsigned)bits;
        *slash = '\0';
    }
    return inet_pton(range->family, text, range->address) == 1;
}

int proxies_parse(proxies_t *proxies, const char *list, char *error, size_t error_size)
{
    proxies->count = 0;
    while (list && *(list += strspn(list, SEPARATORS))) {
        size_t length = strcspn(list, SEPARATORS);
        if (proxies->count == PROXIES_MAX) {
            snprintf(error, error_size, "more than %d trusted proxies: use ranges", PROXIES_MAX);
            return -1;
        }
        if (!parse_range(&proxies->ranges[proxies->count++], list, length)) {
            snprintf(error, error_size,
                     "the trusted proxy \"%.*s\" is not an address or a range such as 10.0.0.0/8",
                     (int)length, list);
            return -1;
        }
        list += length;
    }
    return 0;
}

static bool range_contains(const address_range_t *range, const unsigned char *address)
{
    unsigned whole = range->bits / 8;
    unsigned rest = range->bits % 8;
    return memcmp(range->address, address, whole) == 0 &&
           (rest == 0 || (range->address[whole] ^ address[whole]) >> (8 - rest) == 0);
}

bool proxies_contain(const proxies_t *proxies, const struct sockaddr *peer)
{
    if (!peer) {
        return false;
    }
    const void *address = &((const struct sockaddr_in *)peer)->sin_addr;
    if (peer->sa_family == AF_INET6) {
        address = &((const struct sockaddr_in6 *)peer)->sin6_addr;
    }
    for (size_t i = 0; i < proxies->count; i++) {
        const address_range_t *range = &proxies->ranges[i];
        if (range->family == peer->sa_family && range_contains(range, address)) {
            return true;
        }
    }
    return false;
}
