# shellcheck shell=bash
# Set-up shared by the scripts in this folder. Everything it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${NS3_CDN_BUILD:-$root/build}

# Debian's Python sees Debian's Python packages, which another one on the PATH may not.
# shellcheck disable=SC2034
python=$([[ -x /usr/bin/python3 ]] && echo /usr/bin/python3 || echo python3)

# Lists the packages of packages.txt that the given steps need.
packages_for() {
    awk -v steps=" $* " '!/^#/ && index(steps, " " $1 " ") { print $2 }' "$root/utils/packages.txt"
}

# Installs the missing packages of the given steps.
install_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        if [[ ! -f $build/build.ninja ]]; then
            echo "This system has no apt, so nothing is installed for you. You need its" \
                "equivalents of these Debian packages: $(packages_for "$@" | xargs)" >&2
        fi
        return
    fi
    local package missing=() as_root=()
    while read -r package; do
        if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
            missing+=("$package")
        fi
    done < <(packages_for "$@")
    ((${#missing[@]} > 0)) || return 0

    echo "Installing: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. Have them installed, then try again." >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Configures the build folder the first time, and whenever CMake options are given.
# shellcheck disable=SC2120
configure() {
    if [[ ! -f $build/build.ninja ]] || (($# > 0)); then
        cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "$@" >&2
    fi
}

# Builds the given targets, and says nothing when they are up to date.
build_targets() {
    configure
    # More compilers than cores only cost memory.
    cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@" |
        { grep --line-buffered -vE 'no work to do|Re-checking globbed' || true; } >&2
}
