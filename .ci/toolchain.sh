# shellcheck shell=bash
# Finds or installs the tools that `dev` runs: those already there, then rustup's, then Debian's.

CACHE=${ALPAGA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/alpaga}
WASM=wasm32-unknown-unknown
LEAST_RUST_MINOR=88
PYTHON_TOOLS=$CACHE/python/bin
MYPY=mypy==2.5.0
GYMNASIUM=gymnasium==1.4.0
PATH=$CACHE/tools/bin:$CACHE/node/node_modules/.bin:$PATH:$HOME/.cargo/bin

say() { printf 'dev: %s\n' "$*" >&2; }
die() { say "$*" && exit 1; }
has() { command -v "$1" >/dev/null; }
as_root() { if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi; }

apt_install() {
  has apt-get || die "please install what Debian calls: $*"
  say "installing Debian packages: $*"
  [[ -n ${apt_updated:-} ]] || as_root apt-get update -qq
  apt_updated=yes
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

# need_command COMMAND PACKAGE...
need_command() { has "$1" || apt_install "${@:2}"; }

# is_recent RUSTC
is_recent() { [[ $("$1" --version 2>/dev/null) =~ ^rustc\ 1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= LEAST_RUST_MINOR)); }

# builds_wasm RUSTC
builds_wasm() { is_recent "$1" && compgen -G "$("$1" --print target-libdir --target $WASM)/libstd-*.rlib" >/dev/null; }

# Puts Debian's Rust, and nothing else of /usr/bin, ahead of rustup's.
use_debian_rust() {
  mkdir -p "$CACHE/debian"
  ln -sf /usr/bin/{rustc,rustdoc,rustfmt,cargo,cargo-fmt,cargo-clippy,clippy-driver} "$CACHE/debian"
  PATH=$CACHE/debian:$PATH
}

# Debian's recent Rust comes with the source of its library, but not built for WebAssembly.
install_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  use_debian_rust
  say "building Rust's standard library for $WASM, once"
  local crate=$CACHE/std library
  library=$(rustc --print target-libdir --target $WASM)
  rm -rf "$crate"
  (
    cd "$CACHE" && cargo new --quiet --lib --vcs none --name empty std && cd std || exit
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
      cargo build --release --target-dir target -Zbuild-std=std,panic_abort,test --target $WASM
  )
  rm "$crate/target/$WASM/release/deps/"libempty-*
  as_root mkdir -p "$library"
  as_root cp "$crate/target/$WASM/release/deps/"*.rlib "$library"
  rm -rf "$crate"
}

try_rustup() {
  has rustup && is_recent rustc || return 1
  say "adding the target $WASM with rustup"
  rustup target add $WASM && builds_wasm rustc
}

need_rust() {
  need_command cc build-essential
  if builds_wasm rustc; then
    :
  elif builds_wasm /usr/bin/rustc; then
    use_debian_rust
  elif ! try_rustup; then
    has apt-get || die "please install Rust 1.$LEAST_RUST_MINOR or later with the target $WASM, for instance with rustup"
    install_debian_rust
  fi
  # Debian ships no rust-lld.
  if [[ $(rustc --print sysroot) == /usr ]] && has wasm-ld-22; then
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  fi
}

# need_crate COMMAND CRATE VERSION [OPTION...]: these tools run briefly, so to optimise them would cost more than it saves.
need_crate() {
  ! has "$1" || [[ $2 == wasm-bindgen-cli && $("$1" --version) != *" $3" ]] || return 0
  say "installing $2 $3 into $CACHE/tools; this takes some minutes, once"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=false CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --root "$CACHE/tools" "$2" --version "$3" "${@:4}"
  hash -r
}

need_node() {
  need_command npm nodejs npm
  if [[ ! $(node --version) =~ ^v([0-9]+) ]] || ((BASH_REMATCH[1] < 20)); then
    say "installing Node 22 into $CACHE/node"
    npm install --silent --prefix "$CACHE/node" node@22
    hash -r
  fi
  if [[ ! -f node_modules/.package-lock.json || package-lock.json -nt node_modules/.package-lock.json ]]; then
    say "installing the npm packages of package-lock.json"
    npm ci --no-audit --no-fund
  fi
}

# Trunk takes longer to compile than any other tool, so conda-forge's build is taken where micromamba can fetch it.
need_trunk() {
  local version=0.21.14
  if ! has trunk && has micromamba; then
    say "installing trunk $version from conda-forge into $CACHE/conda"
    if micromamba create --yes --quiet --prefix "$CACHE/conda" --override-channels --channel conda-forge "trunk=$version"; then
      mkdir -p "$CACHE/tools/bin" && ln -sf "$CACHE/conda/bin/trunk" "$CACHE/tools/bin"
    fi
  fi
  need_crate trunk trunk $version --locked
}

# All that it takes to show the playground.
need_page_tools() {
  need_rust
  need_node
  # The tool and the crate must be the same version.
  need_crate wasm-bindgen wasm-bindgen-cli "$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)"
  need_trunk
}

# A site that is published also needs the licences of what it bundles.
need_site_tools() {
  need_page_tools
  need_crate cargo-bundle-licenses cargo-bundle-licenses 5.0.0 --locked
}

# need_browser VARIABLE PACKAGE CANDIDATE...: sets the variable to the browser's path, unless it is set.
need_browser() {
  local candidate
  for candidate in "${!1:-}" "${@:3}"; do
    has "$candidate" && export "$1=$(command -v "$candidate")" && return
  done
  apt_install "$2" fonts-dejavu-core
  export "$1=$(command -v "$2")"
}

need_chromium() {
  need_browser CHROMIUM chromium chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

# WebKitGTK, a screen for it, and a pointer and a window with which to drag a file into Firefox.
need_desktop() {
  if [[ $OSTYPE != linux* ]]; then
    say "the tests in WebKitGTK and of a dragged file need Linux, so they will be reported as skipped"
    return
  fi
  need_command WebKitWebDriver webkit2gtk-driver
  need_command Xvfb xvfb
  need_command xdotool xdotool
  /usr/bin/python3 -c 'import gi; gi.require_version("Gtk", "3.0")' 2>/dev/null || apt_install python3-gi gir1.2-gtk-3.0
}

need_browser_test_tools() {
  need_command chromedriver chromium-driver
  need_browser FIREFOX firefox-esr firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox
  need_desktop
  need_crate wasm-pack wasm-pack 0.15.1 --locked
}

need_venv() {
  need_command python3 python3
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
}

# need_python_tools PACKAGE==VERSION...: they share one virtual environment, whose commands are in $PYTHON_TOOLS.
need_python_tools() {
  need_venv
  [[ -x $PYTHON_TOOLS/pip ]] || python3 -m venv "$CACHE/python"
  "$PYTHON_TOOLS/pip" install --quiet --disable-pip-version-check "$@"
}

need_linters() {
  need_command shellcheck shellcheck
  need_python_tools ruff==0.17.8 "$MYPY" "$GYMNASIUM"
  need_crate cargo-semver-checks cargo-semver-checks 0.51.0 --locked
  if ! cargo clippy --version >/dev/null 2>&1 || ! cargo fmt --version >/dev/null 2>&1; then
    say "adding clippy and rustfmt with rustup"
    rustup component add clippy rustfmt
  fi
}
