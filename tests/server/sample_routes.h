/* A small application that shows what the server made of a request, for tests and the fuzzer. */
#ifndef TESTS_SERVER_SAMPLE_ROUTES_H
#define TESTS_SERVER_SAMPLE_ROUTES_H

#include "server/server.h"

/* The query parameter as a number of at most `most`, or `otherwise` if it is missing. */
size_t sample_number(const request_t *request, const char *name, size_t otherwise, size_t most);

/* The application. No reply is larger than `largest_reply`, nor waits longer than `longest_ms`. */
server_app_t sample_app(size_t largest_reply, size_t longest_ms);

#endif
