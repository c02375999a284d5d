# Shared by the scripts beside it. Source it from the repository's root.

target=${CARGO_TARGET_DIR:-$PWD/target}

if ! command -v cargo >/dev/null; then
    echo "labtwin needs Rust 1.95 or newer: https://rustup.rs" >&2
    exit 1
fi

# Installs those of the named Debian packages that are missing. Other systems are only told.
need_packages() {
    [ "$(uname)" = Linux ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Make sure that your system has its own form of: $*" >&2
        return 0
    fi
    local missing=() as_root=() package
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

need_window() {
    need_packages gcc libc6-dev libvulkan1 mesa-vulkan-drivers libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 libxrandr2
}

# Puts a Python with the packages of a requirements file first on the PATH.
need_python() {
    need_packages python3 python3-venv
    local python=python3 bin=bin
    case "$(uname)" in MINGW* | MSYS*) python=python bin=Scripts ;; esac
    [ -d "$target/python/$bin" ] || "$python" -m venv "$target/python"
    PATH="$target/python/$bin:$PATH"
    python -m pip install --quiet --disable-pip-version-check --requirement "$1"
}
