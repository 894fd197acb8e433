#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UndefinedBehaviorSanitizer, with GCC
# on Linux. Any finding stops R and fails the run.
#
#   tools/sanitize.sh [PATTERN]
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

R_LIBS=$(Rscript -e 'source("tools/setup.R"); cat(use_local_library())')
export R_LIBS="$scratch:$R_LIBS"
Rscript -e 'source("tools/setup.R"); provide(declared(c("Imports", "LinkingTo")))'

sanitizers="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
cat >"$scratch/Makevars" <<END
CXX17FLAGS = -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS $sanitizers
LDFLAGS = $sanitizers
END
R_MAKEVARS_USER="$scratch/Makevars" \
  R CMD INSTALL --preclean --clean --no-test-load -l "$scratch" .

# R itself is not instrumented, and keeps memory until it exits.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 NOT_CRAN=true \
  Rscript -e 'filter <- c(commandArgs(trailingOnly = TRUE), ".")[1]' \
  -e 'testthat::test_dir("tests/testthat", filter, "summary", package = "domainome",
        load_package = "installed")' "$@"
