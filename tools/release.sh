#!/usr/bin/env bash
# The checks that are too slow for every change. On Debian, a release must pass these and
# .ci/run. Commit first: one of them installs from git.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
source .ci/steps.sh

analyse_cpp() {
  for_each_cpp clang-tidy --quiet --checks='-*,clang-analyzer-*' {} -- -fopenmp
}

type_check_cpp_without_openmp() { compile_strictly; }

# As CRAN does it: the tests run from the tarball, and the vignettes are built again.
check_whole_package() { Rscript .ci/check.R "$scratch"; }

# Debian's ggplot2 and future are old, so .ci/run tests that end of the range.
run_tests_with_current_packages() {
  local library="$PWD/.rlib/current"
  mkdir -p "$library"
  R_LIBS="$library:$R_LIBS" Rscript -e 'source("tools/setup.R"); use_cran()' \
    -e 'newest <- c("ggplot2", "patchwork", "future", "future.apply")' \
    -e 'provide(available.packages()[newest, "Version"])' &&
    R_LIBS="$library:$R_LIBS" Rscript tools/test.R | tee "$scratch/tests" |
    grep -v ' passed, '
}

# Runs the README's examples and a report outside the checkout, with the package in the library given.
run_readme_example() {
  sed -n '/^```r$/,/^```$/p' README.md | grep -v -e '^```' -e install_git >"$scratch/example.R"
  (cd "$scratch" && R_LIBS="$1:$R_LIBS" Rscript -e 'source("example.R", echo = TRUE)' \
    -e 'write_report(system.file("extdata", "orthofinder", package = "domainome"))' \
    -e "stopifnot(startsWith(find.package('domainome'), '$1'))")
}

install_tarball_without_openmp() {
  mkdir "$scratch/serial" && echo 'SHLIB_OPENMP_CXXFLAGS =' >"$scratch/Makevars-serial" &&
    R_MAKEVARS_USER="$scratch/Makevars-serial" \
      R CMD INSTALL -l "$scratch/serial" "$scratch"/domainome_*.tar.gz &&
    ! readelf -d "$scratch/serial/domainome/libs/domainome.so" | grep gomp &&
    run_readme_example "$scratch/serial"
}

install_from_git() {
  mkdir "$scratch/git" &&
    Rscript -e "remotes::install_git('file://$PWD', lib = '$scratch/git',
      git = 'external', upgrade = 'never', force = TRUE)" &&
    run_readme_example "$scratch/git"
}

step install_system_packages
step install_r_packages
step analyse_cpp
step type_check_cpp_without_openmp
step check_whole_package
step run_tests_with_current_packages
step install_tarball_without_openmp
step install_from_git
finish
