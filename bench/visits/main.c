/*
 * bench-visits PORT CONNECTIONS HEADERS < SCRIPT
 *
 * Plays a script against a server on 127.0.0.1, and prints counts and latencies as JSON. Each line
 * is one student's visit: tab-separated steps of the form "METHOD PATH BODY", made in order. The
 * first signs in, and the rest carry its token. A reply other than 200, or 409 after signing in,
 * fails the run.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/visits/client.h"

#define DEADLINE_MS 120000

static int read_number(const char *text, long most)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (*end != '\0' || number < 1 || number > most) {
        die("\"%s\" is not a number from 1 to %ld", text, most);
    }
    return (int)number;
}

static char *read_script(void)
{
    char *script = NULL;
    size_t size = 0;
    if (getdelim(&script, &size, '\0', stdin) <= 1) {
        die("there is no script on standard input");
    }
    return script;
}

static size_t most_steps(const char *script)
{
    size_t count = 1;
    for (; *script != '\0'; script++) {
        count += *script == '\t' || *script == '\n';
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
           "\"p50\":%.3f,\"p99\":%.3f}\n",
           (double)elapsed_ns / 1e9, crowd->replies, crowd->accepted, crowd->refused,
           percentile_ms(crowd, 50), percentile_ms(crowd, 99));
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: bench-visits PORT CONNECTIONS HEADERS < SCRIPT\n", stderr);
        return 2;
    }
    int port = read_number(argv[1], 65535);
    int connections = read_number(argv[2], 65535);
    char *script = read_script();
    crowd_t crowd = {
        .headers = argv[3],
        .script = script,
        .latencies = calloc(most_steps(script), sizeof *crowd.latencies),
    };
    client_t *clients = calloc((size_t)connections, sizeof *clients);
    uv_loop_t *loop = uv_default_loop();
    uv_timer_t deadline;
    if (clients == NULL || crowd.latencies == NULL || loop == NULL ||
        uv_ip4_addr("127.0.0.1", port, &crowd.address) < 0 || uv_timer_init(loop, &deadline) < 0 ||
        uv_timer_start(&deadline, on_deadline, DEADLINE_MS, 0) < 0 ||
        signal(SIGPIPE, SIG_IGN) == SIG_ERR) {
        die("cannot start");
    }
    uv_unref((uv_handle_t *)&deadline);

    uint64_t began = uv_hrtime();
    for (int i = 0; i < connections; i++) {
        client_start(&clients[i], &crowd);
    }
    uv_run(loop, UV_RUN_DEFAULT);
    report(&crowd, uv_hrtime() - began);
    free(crowd.latencies);
    free(clients);
    free(script);
    return 0;
}
