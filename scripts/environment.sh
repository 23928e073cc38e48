# Sourced by `run` and `test`. Sets $root and $venv.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=${FAIRSEATS_VENV:-$root/.venv}

find_python() {
    for python in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            return
        fi
    done
    echo "fairseats needs Python 3.11 or later. Install it, or set PYTHON to its path." >&2 || true
    exit 2
}

# Installs this checkout with the given extras, unless that is done for this pyproject.toml.
install() {
    local stamp=$venv/installed$1
    cmp -s "$root/pyproject.toml" "$stamp" && return
    echo "Setting up $venv …" >&2 || true
    if [ ! -x "$venv/bin/pip" ]; then
        find_python
        "$python" -m venv "$venv" >&2 || exit 2
    fi
    # Exit 1 would read as "blocked".
    "$venv/bin/pip" install --quiet --disable-pip-version-check -e "$root$1" >&2 || exit 2
    cp "$root/pyproject.toml" "$stamp"
}
