# shellcheck shell=bash
# What .ci/run and tools/release.sh share. Source it from the checkout's root.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export MAKEFLAGS="-j$(nproc)" LANG=C.UTF-8

# The package is installed several times. With ccache, and with no debug symbols to tie
# an object to its folder, it is compiled only once.
export R_MAKEVARS_USER="$scratch/Makevars"
printf 'CXX17 = ccache g++\nCXX17FLAGS = -O2\n' >"$R_MAKEVARS_USER"

# Runs a function, and records whether it passed.
step() {
  local start=$SECONDS outcome=passed
  printf '\n== %s\n' "$1"
  "$1" || outcome=FAILED
  printf '== %s %s in %d s\n' "$1" "$outcome" $((SECONDS - start)) |
    tee -a "$scratch/outcomes"
}

# Prints the total of the steps and the tests together, and fails if any of them did.
finish() {
  local passed failed tests_passed tests_failed
  passed=$(grep -c ' passed in ' "$scratch/outcomes")
  failed=$(grep -c ' FAILED in ' "$scratch/outcomes")
  read -r tests_passed _ tests_failed _ < <(grep -sE '^[0-9]+ passed, ' "$scratch/tests")
  passed=$((passed + ${tests_passed:-0})) failed=$((failed + ${tests_failed:-0}))
  printf '\n%s\nIn all: %d s\n\n' "$(cat "$scratch/outcomes")" "$SECONDS"
  printf '%d passed, %d failed\n' "$passed" "$failed"
  [ "$failed" -eq 0 ]
}

install_system_packages() {
  local missing=() name sudo=
  while read -r name; do
    dpkg -s "$name" >/dev/null 2>&1 || missing+=("$name")
  done < <(grep -v '^#' .ci/debian-packages)
  [ ${#missing[@]} -eq 0 ] && return
  [ "$(id -u)" -eq 0 ] || sudo=sudo
  $sudo apt-get update -qq &&
    $sudo env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_r_packages() {
  R_LIBS=$(Rscript -e 'source("tools/setup.R"); cat(use_local_library())')
  export R_LIBS
  # Debian's BH has no headers of its own, which R CMD check remarks on.
  Rscript -e 'source("tools/setup.R"); local <- use_local_library(); use_cran()' \
    -e 'if (system.file("include", package = "BH") == "") install.packages("BH", local)' \
    -e 'install_checkout()' \
    -e 'provide(declared("Suggests"))'
}

# Runs a command on each source file that is not generated, with the flags last.
for_each_cpp() {
  local includes
  includes=$(Rscript -e 'p <- sapply(c("Rcpp", "RcppArmadillo", "BH"), function(p)
    system.file("include", package = p))
    cat(paste0("-isystem", c(R.home("include"), p[nzchar(p)])))')
  # shellcheck disable=SC2086
  find src -name '*.cpp' ! -name RcppExports.cpp -print0 |
    xargs -0 -P "$(nproc)" -I{} "$@" -std=c++17 -I"$PWD/src" $includes
}

# Compiles each source file with warnings as errors, and with any further flags given.
compile_strictly() {
  for_each_cpp g++ -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Werror {} "$@"
}
