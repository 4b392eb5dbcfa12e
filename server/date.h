/* The time of day as text, rendered once a second. */
#ifndef SERVER_DATE_H
#define SERVER_DATE_H

#include <time.h>

#define DATE_HTTP_LENGTH (sizeof "Sun, 06 Nov 1994 08:49:37 GMT" - 1)

/* For one thread. A zeroed date_t is ready to use. */
typedef struct {
    time_t second;
    char http[80]; /* For the Date header. */
    char log[80];  /* "06/Nov/1994:08:49:37 +0000" */
} date_t;

/* Renders `second` into `date`. */
void date_render(date_t *date, time_t second);

/* Brings `date` up to the present and returns it. */
static inline const date_t *date_now(date_t *date)
{
    time_t now = time(NULL);
    if (now != date->second) {
        date_render(date, now);
    }
    return date;
}

#endif
