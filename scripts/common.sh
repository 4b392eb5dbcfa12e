# shellcheck shell=bash
# What the scripts in this folder share. Source it.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
cores=$(getconf _NPROCESSORS_ONLN)

# Debian's python3-* packages serve this interpreter, which need not be the first on PATH.
export PYTHON=${PYTHON:-/usr/bin/python3}

# forget_if_stale BUILD PACKAGES: discards what the build compiled and found, if it did so among other
# packages. Make cannot tell: a header that was missing is no dependency, and an upgraded one keeps
# the old time that it has in its package.
forget_if_stale() {
    local build=$1 packages=$2
    if [[ -e $build/CMakeCache.txt && $(cat "$build/packages.txt" 2>/dev/null) != "$packages" ]]; then
        find "$build" -name '*.o' -delete
        sed -i -E '/^(HAVE_|__pkg_config_checked_)[^=]*:INTERNAL=/s/^/#/' "$build/CMakeCache.txt"
    fi
    mkdir -p "$build"
    echo "$packages" >"$build/packages.txt"
}

# configure PRESET [CMAKE_OPTION...]: prepares build/PRESET, and keeps the options it already has.
configure() {
    local preset=$1 generator=()
    shift
    if [[ ! -e $root/build/$preset/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        generator=(-G Ninja)
    fi
    forget_if_stale "$root/build/$preset" "$("$root/scripts/packages" --installed build test bench)"
    (cd "$root" && cmake --preset "$preset" "${generator[@]}" --log-level=WARNING "$@" >/dev/null)
}

# compile PRESET [TARGET...]: builds all of build/PRESET, or only the given targets.
compile() {
    local preset=$1
    shift
    cmake --build "$root/build/$preset" --parallel "$cores" --target "${@:-all}" |
        sed -E '/^\[[ 0-9]+(%|\/[0-9]+)\] |^ninja: no work/d'
}

# install_node_modules: the packages of package-lock.json, unless they are there already.
install_node_modules() {
    if [[ ! $root/node_modules/.package-lock.json -nt $root/package-lock.json ]]; then
        (cd "$root" && npm ci --no-audit --no-fund --ignore-scripts)
    fi
}

# run_steps PREFIX NAME...: runs the function PREFIX_NAME for each name, going on after a failure,
# and ends with each one's result and time. Call it as a plain command: inside `if`, `&&` or `||`
# the shell would ignore failures within a step.
run_steps() {
    local prefix=$1 name started status result summary=() failed=0
    shift
    for name in "$@"; do
        printf '\n== %s %s\n' "$prefix" "$name"
        started=$SECONDS
        set +e
        (
            set -e
            "${prefix}_$name"
        )
        status=$?
        set -e
        result=ok
        if ((status != 0)); then
            result=FAILED
            failed=1
        fi
        summary+=("$(printf '%s %-12s %4d s  %s' "$prefix" "$name" $((SECONDS - started)) $result)")
    done
    printf '\n'
    printf '%s\n' "${summary[@]}"
    return $failed
}

# require_steps USAGE PREFIX NAME...: exits with the usage unless each name has a function.
require_steps() {
    local usage=$1 prefix=$2 name
    shift 2
    for name in "$@"; do
        if [[ $name == --help || $name == -h ]]; then
            echo "$usage"
            exit 0
        elif ! declare -F "${prefix}_$name" >/dev/null; then
            printf 'unknown %s "%s"\n%s\n' "$prefix" "$name" "$usage" >&2
            exit 2
        fi
    done
}
