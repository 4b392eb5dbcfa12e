/* Dates, times of day and instants. Every function is safe on any thread.
 *
 * A date counts days since 1970-01-01, a time of day counts minutes since midnight, and an
 * instant counts milliseconds since the epoch. For dates and instants, 0 means "not set". */
#ifndef REGISTRY_MODEL_CALENDAR_H
#define REGISTRY_MODEL_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

#include "base/result.h"

#define CALENDAR_TEXT_SIZE 40
#define CALENDAR_MINUTES_PER_DAY 1440
#define CALENDAR_MS_PER_DAY INT64_C(86400000)

/* "mon" to "sun". Bit n of a set of days stands for calendar_day_names[n]. */
extern const char *const calendar_day_names[7];

/* Call before the process has a second thread; term_create does. Later calls do nothing.
 * It takes over the TZ variable. Returns -1 when out of memory. */
MUST_CHECK int calendar_init(void);

/* The server's clock. */
int64_t calendar_now(void);

/* The date, or 0 unless it exists and falls in the years 1971 to 2199. */
int32_t calendar_date(int year, int month, int day);

/* 0 for Monday to 6 for Sunday. */
MUST_CHECK int calendar_weekday(int32_t date);

/* Reads YYYY-MM-DD; 0 if `text` is anything else. */
int32_t calendar_parse_date(const char *text);

/* Reads HH:MM, up to 24:00; -1 if `text` is anything else. */
int32_t calendar_parse_time(const char *text);

/* Reads YYYY-MM-DD[(T| )HH:MM[:SS[.fff]]][Z|+HH:MM|-HH:MM]; 0 if `text` is anything else.
 * Without an offset the time is local to `zone`. */
int64_t calendar_parse_instant(const char *zone, const char *text);

/* The instant at which clocks in `zone` show this date and time. A time that occurs twice is the
 * first; one that is skipped is read with the offset in force before the change (RFC 5545). */
int64_t calendar_instant(const char *zone, int32_t date, int32_t minutes);

/* Seconds that `zone` is ahead of UTC at `instant`. */
int32_t calendar_offset(const char *zone, int64_t instant);

/* Whether `zone` is "UTC" or a name in the system's time zone database. Reads the disk. */
bool calendar_zone_exists(const char *zone);

/* Each of these fills `text` and returns it. */

/* YYYY-MM-DD. */
char *calendar_format_date(int32_t date, char text[CALENDAR_TEXT_SIZE]);

/* HH:MM. */
char *calendar_format_time(int32_t minutes, char text[CALENDAR_TEXT_SIZE]);

/* RFC 3339 in UTC, with milliseconds only if there are any. */
char *calendar_format_instant(int64_t instant, char text[CALENDAR_TEXT_SIZE]);

/* For people: "2027-01-11 09:00 EST". */
char *calendar_format_local(const char *zone, int64_t instant, char text[CALENDAR_TEXT_SIZE]);

#endif
