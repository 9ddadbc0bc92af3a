#!/usr/bin/env bash
# The command must work when installed from Git, and from its crate unpacked outside the checkout. So must the Python
# package from Git.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A repository of the files as they are now, so that uncommitted changes are tested too.
mkdir "$scratch/repository"
cp -R Cargo.toml Cargo.lock LICENSE README.md "$scratch/repository"
tar -c --exclude fuzz solver web/Cargo.toml web/src | tar -x -C "$scratch/repository"
cd "$scratch/repository"
git init --quiet
git add .
git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit --quiet --message snapshot
cargo package --quiet --no-verify -p alpaga --target-dir "$scratch/packaged"
tar -xzf "$scratch"/packaged/package/alpaga-*.crate -C "$scratch"

cd "$scratch"
export CARGO_TARGET_DIR=$checkout/target/install
# Debian's cargo does not fit its libgit2, and can check out no repository.
cargo=$(rustup which cargo 2>/dev/null || command -v cargo)
origin=(--git "file://$scratch/repository")
if [[ -f /etc/debian_version && $(realpath "$cargo") == /usr/bin/cargo ]]; then
  echo "warning: Debian's cargo has no working --git, so the command is installed from a clone" >&2
  git clone --quiet repository clone
  origin=(--path clone/solver)
fi
"$cargo" install --quiet --debug --locked --root from-git "${origin[@]}"
cargo install --quiet --debug --locked --root from-crate --path alpaga-*/
for root in from-git from-crate; do
  verdict=$("$root/bin/alpaga" --generate cerny 4 | "$root/bin/alpaga" - | tail -n 1)
  [[ $verdict == "The initial set is winning" ]] || { echo "$root: $verdict" >&2 && exit 1; }
done
echo "The command works, installed from Git and from its crate."

python3 -m venv python
MATURIN_PEP517_ARGS="--profile dev" python/bin/pip install --quiet --disable-pip-version-check \
  "alpaga[gym] @ git+file://localhost$scratch/repository#subdirectory=solver/python"
python/bin/python repository/solver/python/examples/q_learning.py | grep "With the shield: 400 crossings, 0 falls"
echo "The Python package works, installed from Git."
