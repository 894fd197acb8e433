# From a path to the bytes of UTF-8 or ASCII-compatible text.

file_signatures <- list(
  gzip = c(0x1f, 0x8b), bzip2 = c(0x42, 0x5a, 0x68), xz = c(0xfd, 0x37, 0x7a, 0x58),
  zip = c(0x50, 0x4b, 0x03, 0x04), "UTF-32LE" = c(0xff, 0xfe, 0, 0),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff), hdf5 = c(0x89, 0x48, 0x44, 0x46)
)

#' @param bytes Raw vector: the start of a file.
#' @return String: the name of its signature, or `""`.
#' @noRd
signature_of <- function(bytes) {
  matches <- vapply(file_signatures, function(signature) {
    identical(bytes[seq_along(signature)], as.raw(signature))
  }, logical(1))
  c(names(which(matches)), "")[1]
}

max_file_bytes <- function(...) min(getOption("domainome.max_file_bytes", 2e9), 2e9, ...)
max_line_bytes <- function() getOption("domainome.max_line_bytes", 2e7)

#' The text of a file
#' @param source Environment from `open_source()`.
#' @param path String: an absolute path, which no connection takes for a URL.
#' @return Raw vector.
#' @noRd
read_text <- function(source, path) {
  check_file_size(source, file.size(path))
  kind <- signature_of(read_plain(path, 4))
  if (kind == "zip" && is_workbook(source, path)) {
    return(workbook_text(source, path))
  }
  bytes <- switch(kind,
    gzip = gunzip(source, read_plain(path, file.size(path))),
    bzip2 = , xz = decompress(source, path, kind),
    hdf5 = refuse_known(source, "an HDF5 file, such as a BIOM table", from_biom),
    zip = unzip_one(source, path),
    read_plain(path, file.size(path))
  )
  check_text(source, recode(source, bytes))
}

#' @param path String.
#' @param count Number of bytes.
#' @param from Number of bytes to skip.
#' @return Raw vector.
#' @noRd
read_plain <- function(path, count, from = 0) {
  if (file.size(path) == 0) {
    return(raw())
  }
  connection <- withr::local_connection(file(path, "rb", raw = TRUE))
  if (from > 0) seek(connection, from)
  readBin(connection, "raw", count)
}

#' @param source Environment from `open_source()`.
#' @param bytes Number.
#' @return `NULL`.
#' @noRd
check_file_size <- function(source, bytes) {
  most <- max_file_bytes(source$settings$max_bytes)
  if (bytes > most) fail_in(source, "it holds over {format_bytes(most)}, the limit.")
}

#' Read a connection to its end, giving up early on what cannot be a table
#' @param source Environment from `open_source()`.
#' @param connection A connection, not yet open.
#' @return Raw vector.
#' @noRd
drain <- function(source, connection) {
  withr::defer(close(connection))
  chunks <- list(raw())
  damaged <- function(condition) fail_damaged(source)
  tryCatch(open(connection, "rb"), warning = damaged, error = damaged)
  repeat {
    size <- min(2^(length(chunks) + 19), 2^25)
    chunk <- tryCatch(
      readBin(connection, "raw", size), warning = damaged, error = damaged
    )
    if (length(chunk) == 0) break
    chunks[[length(chunks) + 1]] <- chunk
    check_file_size(source, sum(lengths(chunks)))
    if (length(chunks) == 6) check_text(source, recode(source, unlist(chunks), TRUE))
  }
  unlist(chunks)
}

#' @param source Environment from `open_source()`.
#' @return Does not return.
#' @noRd
fail_damaged <- function(source) fail_in(source, "the archive is cut off or damaged.")

#' @inheritParams fail_damaged
#' @param archive Raw vector.
#' @return Raw vector: the content of all its members.
#' @noRd
gunzip <- function(source, archive) {
  # What cannot be a table shows early.
  bytes <- cpp_gunzip(archive, 2^25) %||% fail_damaged(source)
  if (length(bytes) > 2^25) {
    check_text(source, recode(source, bytes, TRUE))
    bytes <- cpp_gunzip(archive, max_file_bytes()) %||% fail_damaged(source)
  }
  check_file_size(source, length(bytes))
  bytes
}

#' @inheritParams zip_entries
#' @param kind String: `"bzip2"` or `"xz"`.
#' @return Raw vector.
#' @noRd
decompress <- function(source, path, kind) {
  bytes <- drain(source, switch(kind, bzip2 = bzfile, xz = xzfile)(path))
  # R's connections end quietly where an archive is cut off, and in bzip2 at any damage.
  archive <- read_plain(path, file.size(path))
  is_whole <- length(archive) > 11 && identical(utils::tail(archive, 2), charToRaw("YZ"))
  if (kind == "bzip2") {
    starts <- grepRaw("BZh[1-9]1AY&SY", archive, all = TRUE)
    size <- function(from, to) tryCatch(length(memDecompress(archive[from:to], kind)), error = function(e) NA)
    is_whole <- length(starts) > 0 &&
      isTRUE(sum(mapply(size, starts, c(starts[-1] - 1, length(archive)))) == length(bytes))
  }
  if (is_whole) bytes else fail_damaged(source)
}

#' The files in a zip archive, without folders and macOS's additions
#' @param source Environment from `open_source()`.
#' @param path String.
#' @return Data frame: `Name`, `Length`.
#' @noRd
zip_entries <- function(source, path) {
  entries <- tryCatch(
    utils::unzip(path, list = TRUE, unzip = "internal"),
    error = function(error) fail_damaged(source)
  )
  check_file_size(source, sum(entries$Length))
  entries[!grepl("/$|^__MACOSX/|(^|/)\\.DS_Store$", entries$Name, useBytes = TRUE), ]
}

#' @inheritParams zip_entries
#' @return Raw vector: the archive's one file.
#' @noRd
unzip_one <- function(source, path) {
  entries <- zip_entries(source, path)
  if (nrow(entries) != 1) {
    fail_in(source, "the archive holds {nrow(entries)} files, not one.",
            hint = "Unpack it, and read the folder.")
  }
  bytes <- drain(source, unz(path, entries$Name))
  # R does not compare the checksum; the archive's directory holds it.
  size <- file.size(path)
  directory <- read_plain(path, 70000, max(size - 70000, 0))
  checksum <- as.raw(cpp_checksum(bytes) %/% 256^(0:3) %% 256)
  if (length(grepRaw(checksum, directory, fixed = TRUE)) == 0) fail_damaged(source)
  bytes
}

#' Bring UTF-16, UTF-32 or the user's encoding to UTF-8
#' @param source Environment from `open_source()`.
#' @param bytes Raw vector.
#' @param partial Logical: may the bytes end inside a character?
#' @return Raw vector.
#' @noRd
recode <- function(source, bytes, partial = FALSE) {
  encoding <- grep("^UTF", signature_of(bytes), value = TRUE)
  # Without its mark, UTF-16 shows by a NUL in every other byte.
  nul <- bytes[seq_len(min(length(bytes), 8))] == 0
  if (identical(nul, rep(c(FALSE, TRUE), 4))) encoding <- "UTF-16LE"
  if (identical(nul, rep(c(TRUE, FALSE), 4))) encoding <- "UTF-16BE"
  encoding <- c(encoding, source$settings$encoding)[1]
  if (is.na(encoding) || length(bytes) == 0) {
    return(bytes)
  }
  # Each byte that cannot be converted becomes a control character, 0x1A.
  text <- iconv(list(bytes), encoding, "UTF-8", sub = "\032", toRaw = TRUE)[[1]]
  if (!partial && length(grepRaw("\032", text, fixed = TRUE)) > 0) {
    fail_in(source, "it is cut off, or is not valid {encoding} text.")
  }
  text
}

#' Refuse binary files and endless lines
#' @param source Environment from `open_source()`.
#' @param bytes Raw vector.
#' @return `bytes`.
#' @noRd
check_text <- function(source, bytes) {
  lines <- cpp_check_text(bytes, source$settings$max_bytes %||% max_line_bytes())
  if (lines[1] > 0) {
    fail_in(source, "it holds a NUL byte, so it is not a text file.", line = lines[1],
            hint = "Of binary formats, only xlsx can be read.",
            class = "domainome_unknown")
  }
  if (lines[2] > 0) {
    fail_in(source, "the line is over {format_bytes(max_line_bytes())}, the limit.",
            line = lines[2])
  }
  bytes
}
