/* The addresses from which a single sign-on header is believed. Pure. */
#ifndef HANDLERS_AUTH_PROXIES_H
#define HANDLERS_AUTH_PROXIES_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#include "base/result.h"

#define PROXIES_MAX 64

typedef struct {
    int family;
    unsigned char address[16];
    unsigned bits;
} address_range_t;

typedef struct {
    address_range_t ranges[PROXIES_MAX];
    size_t count;
} proxies_t;

/* Reads a list such as "127.0.0.1, 10.1.0.0/16, ::1"; NULL is an empty one. Returns 0, or -1 with
 * one line in `error`. */
MUST_CHECK int proxies_parse(proxies_t *proxies, const char *list, char *error, size_t error_size);

/* Whether the address is in one of the ranges. NULL is not. */
bool proxies_contain(const proxies_t *proxies, const struct sockaddr *peer);

#endif
