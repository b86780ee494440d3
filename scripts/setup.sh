# shellcheck shell=bash
# Set-up that scripts/run, scripts/test and .ci/run source. Each step is skipped once it is done.
# Messages go to standard error, so that `scripts/run track FILE > out.csv` stays clean.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
VENV=$ROOT/.venv
PYTHONS=(python3 python3.15 python3.14 python3.13 python3.12 python3.11)

QT_PACKAGES=(
    libgl1 libegl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 fonts-dejavu-core
    # QtMultimedia
    libpulse0 libva2 libva-drm2 libxext6 libxrandr2 libgssapi-krb5-2
)
X11_PACKAGES=(
    libx11-xcb1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-randr0
    libxcb-shape0 libxcb-sync1 libxcb-xfixes0
)
WAYLAND_PACKAGES=(libwayland-client0 libwayland-cursor0 libwayland-egl1)

say() { echo "morphviz: $*" >&2; }

# A failure is not fatal: much works without these, and morphviz names what it lacks.
install_system_packages() {
    [[ -f /etc/debian_version ]] && command -v apt-get >/dev/null || return 0
    local installed package missing=()
    # Provided names count, because later releases rename libglib2.0-0 to libglib2.0-0t64.
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
        grep '^installed' | tr ',\n' '  ')
    for package; do
        [[ $installed == *" $package "* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    say "installing system packages: ${missing[*]}"
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    if command -v "${apt[0]}" >/dev/null; then
        "${apt[@]}" update >&2 || true # one unreachable source must not stop the rest
        "${apt[@]}" install -y --no-install-recommends --no-remove "${missing[@]}" >/dev/null &&
            return 0
    fi
    say "going on without them. To install them, run as root: apt-get install ${missing[*]}"
}

# Prints the first Python that is new enough and can import the given module.
find_python() {
    local python
    for python in "${PYTHONS[@]}"; do
        if "$python" -c "import sys, $1; sys.exit(sys.version_info < (3, 11))" 2>/dev/null; then
            echo "$python"
            return 0
        fi
    done
    return 1
}

# Prints a Python that can make an environment, and installs one if it must.
require_python() {
    find_python ensurepip && return 0
    install_system_packages python3 python3-venv ca-certificates
    find_python ensurepip && return 0
    say "Python 3.11 or later with its venv module is needed. Install it and run this again."
    return 1
}

create_environment() {
    local python
    python=$(require_python) || exit 1
    say "creating the environment $VENV"
    "$python" -m venv --clear "$VENV"
}

# Installs the checkout into .venv, with the extra that is named, if any.
install_project() {
    local extra=${1:-} stamp wanted
    stamp=$VENV/.installed${extra:+-$extra}
    wanted="$ROOT $(cksum <"$ROOT/pyproject.toml")"
    [[ -x $VENV/bin/python && -f $stamp && $(<"$stamp") == "$wanted" ]] && return 0

    "$VENV/bin/python" -c 'import pip' 2>/dev/null || create_environment
    say "installing morphviz and its ${extra:+$extra }libraries into $VENV (minutes, the first time)"
    (cd "$ROOT" && "$VENV/bin/python" -m pip install --disable-pip-version-check \
        --editable ".${extra:+[$extra]}") | sed -n '/^Collecting/p; /^Installing coll/p' >&2
    echo "$wanted" | tee "$VENV/.installed" >"$stamp"
}
