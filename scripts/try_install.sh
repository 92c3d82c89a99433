#!/usr/bin/env bash
# Installs the package into a clean environment, and uses it in an empty folder.
# Usage: scripts/try_install.sh wheel|sdist|git [Snakemake targets; default: all]
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PIP_CONSTRAINT="$checkout/constraints.txt"

case "${1:-}" in
    wheel | sdist)
        "$checkout/.venv/bin/python" -m build --no-isolation "--$1" --outdir "$work/dist" "$checkout" > "$work/log" 2>&1 ||
            { cat "$work/log"; exit 1; }
        package=$(echo "$work"/dist/*)
        ;;
    git) package="git+file://$checkout" ;;
    *) echo "usage: $0 wheel|sdist|git [targets]" >&2; exit 2 ;;
esac
shift

"$checkout/.venv/bin/python" -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet "$package"
mkdir "$work/empty folder"
cd "$work/empty folder"
"$work/venv/bin/phy" simulate "$checkout/examples/chatue.yaml" --out chatue.csv --plot chatue.png
"$work/venv/bin/phy" reproduce "${@:-all}" --config effort=quick > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }
test -s chatue.png
echo "The installed package made $(find results/quick/figures -name '*.png' | wc -l) figures."
