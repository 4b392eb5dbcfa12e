#!/usr/bin/env bash
# compare.sh POOL_URL MALLOC_URL: reads one section from each server in turn, for ROUNDS rounds of
# DURATION seconds, and prints the rates side by side. bench/ has the careful comparison.
set -euo pipefail
shopt -s inherit_errexit

if (($# != 2)); then
    echo "usage: compare.sh POOL_URL MALLOC_URL" >&2
    exit 2
fi

# rate URL DEPTH: prints requests a second, and fails if any request did.
rate() {
    local section report
    section=$(curl -fsS "$1/api/v1/sections?limit=1" | jq -r '.sections[0].id | @uri')
    report=$(wrk -t1 -c64 -d"${DURATION:-5}s" -s "$(dirname "$0")/pipeline.lua" \
        "$1/api/v1/sections/$section" -- "$2")
    if grep -E 'Non-2xx|Socket errors' <<<"$report" >&2; then
        return 1
    fi
    awk '/^Requests\/sec/ { printf "%d", $2 }' <<<"$report"
}

printf '%5s %5s %10s %10s %6s\n' depth round pool/s malloc/s ratio
for depth in 1 16; do
    for round in $(seq "${ROUNDS:-3}"); do
        pool=$(rate "$1" $depth)
        malloc=$(rate "$2" $depth)
        echo "$depth $round $pool $malloc" |
            awk '{ printf "%5d %5d %10d %10d %6.2f\n", $1, $2, $3, $4, $3 / $4 }'
    done
done
