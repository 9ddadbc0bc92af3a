#!/usr/bin/env bash
# Installs a wheel into a new virtual environment outside the checkout, and runs the package's tests on it there.
set -euo pipefail
wheel=$(realpath "${1:?which wheel?}")
cd "$(dirname "$0")/.."
# shellcheck source=.ci/toolchain.sh
source .ci/toolchain.sh
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

need_venv
cd "$scratch"
python3 -m venv python
python/bin/pip install --quiet --disable-pip-version-check "${wheel}[gym]" "$GYMNASIUM" "$MYPY" pytest==9.2.0
PYTHONDONTWRITEBYTECODE=1 python/bin/pytest -p no:cacheprovider --quiet "$checkout/solver/python/tests" "${@:2}"
