/*
 * bench-visits PORT VISITORS < INPUT
 *
 * Plays visits against a server on 127.0.0.1, so many at a time, and prints counts and latencies as
 * JSON. The input's first line is the script, in JSON, with the members of script_t and step_t.
 * Each further line is one visit: the values, between tabs, of the script's blanks $a, $b and so
 * on. $C is the visit's latest cookie, $E its latest ETag, and $S the latest seq that any stream
 * gave. A reply other than 200, 304, or 409 to a change, fails the run.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/visits/visitor.h"

#define DEADLINE_MS 1800000

static int read_number(const char *text, long most)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (*end != '\0' || number < 1 || number > most) {
        die("\"%s\" is not a number from 1 to %ld", text, most);
    }
    return (int)number;
}

static char *read_input(void)
{
    char *input = NULL;
    size_t size = 0;
    if (getdelim(&input, &size, '\0', stdin) <= 1) {
        die("there is no script on standard input");
    }
    return input;
}

static size_t most_visits(const char *rows)
{
    size_t count = 1;
    for (; rows != NULL && *rows != '\0'; rows++) {
        count += *rows == '\n';
    }
    return count;
}

static void on_deadline(uv_timer_t *timer)
{
    (void)timer;
    die("not done after %d seconds", DEADLINE_MS / 1000);
}

static int compare_latencies(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static double percentile_ms(const crowd_t *crowd, size_t percent)
{
    uint32_t microseconds = crowd->latencies[crowd->replies * percent / 100];
    return microseconds / 1e3;
}

static void report(const crowd_t *crowd, uint64_t elapsed_ns)
{
    if (crowd->replies == 0) {
        die("the script is empty");
    }
    qsort(crowd->latencies, crowd->replies, sizeof *crowd->latencies, compare_latencies);
    printf("{\"seconds\":%.6f,\"requests\":%zu,\"accepted\":%zu,\"refused\":%zu,"
           "\"second_tries\":%zu,\"second_accepted\":%zu,\"bytes\":%llu,"
           "\"p50\":%.3f,\"p99\":%.3f}\n",
           (double)elapsed_ns / 1e9, crowd->replies, crowd->accepted, crowd->refused,
           crowd->second_tries, crowd->second_accepted, (unsigned long long)link_bytes,
           percentile_ms(crowd, 50), percentile_ms(crowd, 99));
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: bench-visits PORT VISITORS < INPUT\n", stderr);
        return 2;
    }
    int port = read_number(argv[1], 65535);
    int count = read_number(argv[2], 65535);
    char *input = read_input();
    crowd_t crowd = {.rows = input};
    crowd.script = script_read(strsep(&crowd.rows, "\n"));
    crowd.latencies = must_allocate(most_visits(crowd.rows) * (crowd.script.step_count + 1),
                                    sizeof *crowd.latencies);
    snprintf(crowd.seq, sizeof crowd.seq, "%s", crowd.script.seq);
    visitor_t *visitors = must_allocate((size_t)count, sizeof *visitors);
    uv_loop_t *loop = uv_default_loop();
    uv_timer_t deadline;
    if (loop == NULL || uv_ip4_addr("127.0.0.1", port, &crowd.server) < 0 ||
        uv_timer_init(loop, &deadline) < 0 ||
        uv_timer_start(&deadline, on_deadline, DEADLINE_MS, 0) < 0 ||
        signal(SIGPIPE, SIG_IGN) == SIG_ERR) {
        die("cannot start");
    }
    uv_unref((uv_handle_t *)&deadline);

    uint64_t began = uv_hrtime();
    for (int i = 0; i < count; i++) {
        visitor_start(&visitors[i], &crowd);
    }
    uv_run(loop, UV_RUN_DEFAULT);
    report(&crowd, uv_hrtime() - began);
    free(crowd.latencies);
    free(crowd.script.steps);
    free(visitors);
    free(input);
    return 0;
}
