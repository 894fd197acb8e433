# Installs what the scripts in tools/ need into .rlib/, inside the checkout.

#' Put the checkout's own library first, for this process and its children
#' @return String: the library's path.
use_local_library <- function() {
  local <- file.path(normalizePath("."), ".rlib", format(getRversion()[, 1:2]))
  dir.create(local, showWarnings = FALSE, recursive = TRUE)
  .libPaths(c(local, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  local
}

#' @return Number of the machine's cores.
all_cores <- function() max(1, parallel::detectCores(), na.rm = TRUE)

#' Let make compile on all cores, unless the user has flags of their own for it
#' @return `NULL`.
compile_on_all_cores <- function() {
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = paste0("-j", all_cores()))
  invisible()
}

#' The packages that DESCRIPTION names
#' @param fields Character vector of its fields.
#' @return Character vector of the least versions, named by package.
declared <- function(fields) {
  entries <- unlist(strsplit(read.dcf("DESCRIPTION", fields), ","))
  entries <- trimws(entries[!is.na(entries)])
  versions <- ifelse(grepl(">=", entries), gsub(".*>=|[ )]", "", entries), "0.0")
  stats::setNames(versions, sub("[ (].*", "", entries))
}

#' @param wanted Character vector of least versions, named by package.
#' @return Character vector: the packages that are absent or too old.
lacking <- function(wanted) {
  Filter(function(name) {
    !nzchar(system.file(package = name)) ||
      utils::packageVersion(name) < wanted[[name]]
  }, names(wanted))
}

#' Pick a CRAN mirror, unless the user has one
#' @return `NULL`.
use_cran <- function() {
  repos <- getOption("repos")
  if (length(repos) == 0 || "@CRAN@" %in% repos) utils::chooseCRANmirror(ind = 1)
}

#' Let the package fs build with a compiler alone, if some package needs it
#'
#' From version 2 it needs the system's libuv, or cmake to build its own.
#' @param packages Character vector: those that are about to be installed.
#' @return `NULL`.
provide_fs <- function(packages) {
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  is_built <- .Platform$pkgType == "source" && !nzchar(system.file(package = "fs"))
  if (!is_built || nzchar(Sys.which("cmake"))) {
    return(invisible())
  }
  needed <- tools::package_dependencies(
    packages, utils::available.packages(), recursive = TRUE
  )
  if ("fs" %in% unlist(needed)) {
    old <- file.path(utils::contrib.url(getOption("repos")), "Archive/fs/fs_1.6.3.tar.gz")
    for (url in old) {
      if (nzchar(system.file(package = "fs"))) break
      try(utils::install.packages(url, .libPaths()[1], repos = NULL))
    }
  }
}

#' Install from CRAN whatever is absent or too old
#' @param wanted Character vector of least versions, named by package.
#' @param required Logical: is a failure an error?
#' @return `NULL`.
provide <- function(wanted, required = TRUE) {
  if (length(lacking(wanted)) == 0) {
    return(invisible())
  }
  use_cran()
  compile_on_all_cores()
  provide_fs(lacking(wanted))
  utils::install.packages(lacking(wanted), .libPaths()[1], Ncpus = all_cores())
  if (length(lacking(wanted)) > 0) {
    complain <- if (required) stop else message
    complain("Could not install ", toString(lacking(wanted)), ".")
  }
}

#' Install the checkout and what it needs, unless it is installed as it stands
#' @return `NULL`.
install_checkout <- function() {
  local <- use_local_library()
  provide(declared(c("Imports", "LinkingTo")))
  sources <- c(
    "DESCRIPTION", "NAMESPACE",
    dir(c("R", "src", "data", "inst", "man"), recursive = TRUE, full.names = TRUE)
  )
  sums <- unname(tools::md5sum(sources[!grepl("\\.(o|so|dll)$", sources)]))
  stamp <- file.path(local, "domainome", "sources.md5")
  if (file.exists(stamp) && identical(readLines(stamp), sums)) {
    return(invisible())
  }
  compile_on_all_cores()
  status <- system2(
    file.path(R.home("bin"), "R"),
    c("CMD", "INSTALL", "--preclean", "--clean", "-l", shQuote(local), ".")
  )
  if (status != 0) stop("Could not install domainome.")
  writeLines(sums, stamp)
}
