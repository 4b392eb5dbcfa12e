#include "server/date.h"

#include <stdio.h>

/* strftime() would name days and months in the locale's language. */
void date_render(date_t *date, time_t second)
{
    static const char days[][4] = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    struct tm utc;
    if (gmtime_r(&second, &utc) == NULL) {
        return;
    }
    date->second = second;
    snprintf(date->http, sizeof date->http, "%.3s, %02d %.3s %04d %02d:%02d:%02d GMT",
             days[utc.tm_wday], utc.tm_mday, months[utc.tm_mon], utc.tm_year + 1900, utc.tm_hour,
             utc.tm_min, utc.tm_sec);
    snprintf(date->log, sizeof date->log, "%02d/%.3s/%04d:%02d:%02d:%02d +0000", utc.tm_mday,
             months[utc.tm_mon], utc.tm_year + 1900, utc.tm_hour, utc.tm_min, utc.tm_sec);
}
