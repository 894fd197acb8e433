# From a path to the bytes of UTF-8 or ASCII-compatible text.

file_signatures <- list(
  gzip = c(0x1f, 0x8b), bzip2 = c(0x42, 0x5a, 0x68), xz = c(0xfd, 0x37, 0x7a, 0x58),
  zip = c(0x50, 0x4b, 0x03, 0x04), hdf5 = c(0x89, 0x48, 0x44, 0x46),
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

#' @param bytes Raw vector: the start of a file.
#' @return String: the name of its signature, or `""`.
#' @noRd
signature_of <- function(bytes) {
  starts <- function(signature) identical(bytes[seq_along(signature)], as.raw(signature))
  c(names(Filter(starts, file_signatures)), "")[1]
}

max_file_bytes <- function(...) min(getOption("domainome.max_file_bytes", 2e9), 2e9, ...)
max_line_bytes <- function() getOption("domainome.max_line_bytes", 2e7)

#' @param source Environment from `new_source()`.
#' @return `source`, with the `bytes` of its text.
#' @noRd
open_source <- function(source) {
  # file.access() denies readable files on some network drives, so try the file.
  connection <- try(suppressWarnings(file(source$file, "rb", raw = TRUE)), silent = TRUE)
  if (is.character(connection)) fail_in(source, "it cannot be opened for reading.")
  on.exit(close(connection))
  bytes <- readBin(connection, "raw", check_file_size(source, file.size(source$file)))
  bytes <- switch(signature_of(bytes),
    gzip = gunzip(source, bytes), bzip2 = , xz = decompress(source, bytes),
    zip = unzip_one(source, bytes),
    hdf5 = refuse_known(source, "an HDF5 file, such as a BIOM table", from_biom),
    bytes
  )
  source$bytes <- as_text(source, bytes)
  source
}

#' @inheritParams open_source
#' @param size Number of bytes.
#' @return `size`.
#' @noRd
check_file_size <- function(source, size) {
  most <- max_file_bytes(source$settings$max_bytes)
  if (size > most) fail_in(source, "it holds over {format_bytes(most)}, the limit.")
  size
}

#' @inheritParams open_source
#' @param code Expression that reads an archive, and gives `NULL` or fails at any damage.
#' @return The value of `code`.
#' @noRd
if_sound <- function(source, code) {
  tryCatch(code, warning = function(warning) NULL, error = function(error) NULL) %||%
    fail_in(source, "the archive is cut off or damaged.")
}

#' Read a connection to its end, giving up early on what cannot be a table
#' @inheritParams open_source
#' @param connection A connection, not yet open.
#' @return Raw vector.
#' @noRd
drain <- function(source, connection) {
  withr::defer(close(connection))
  if_sound(source, c(open(connection, "rb"), TRUE))
  chunks <- list(raw())
  size <- function() min(2^(length(chunks) + 19), 2^25)
  while (length(chunk <- if_sound(source, readBin(connection, "raw", size()))) > 0) {
    chunks[[length(chunks) + 1]] <- chunk
    check_file_size(source, sum(lengths(chunks)))
    if (length(chunks) == 6) as_text(source, unlist(chunks), TRUE)
  }
  unlist(chunks)
}

#' Unpack an archive: gzip, bzip2 or xz, and zip
#' @inheritParams open_source
#' @param archive Raw vector.
#' @return Raw vector: its content.
#' @noRd
gunzip <- function(source, archive) {
  bytes <- if_sound(source, cpp_gunzip(archive, 2^25))
  if (length(bytes) > 2^25) {
    as_text(source, bytes, TRUE)
    bytes <- if_sound(source, cpp_gunzip(archive, max_file_bytes()))
  }
  check_file_size(source, length(bytes))
  bytes
}

decompress <- function(source, archive) {
  is_xz <- signature_of(archive) == "xz"
  bytes <- drain(source, (if (is_xz) xzfile else bzfile)(source$file))
  # R's connections end quietly where an archive is cut off, and in bzip2 at any damage.
  if_sound(source, if (is_xz) {
    if (identical(utils::tail(archive, 2), charToRaw("YZ"))) bytes
  } else {
    starts <- grepRaw("BZh[1-9]1AY&SY", archive, all = TRUE)
    size <- function(from, to) length(memDecompress(archive[from:to], "bzip2"))
    sizes <- mapply(size, union(1, starts), c(starts[-1] - 1, length(archive)))
    if (sum(sizes) == length(bytes)) bytes
  })
}

unzip_one <- function(source, archive) {
  entries <- if_sound(source, utils::unzip(source$file, list = TRUE, unzip = "internal"))
  check_file_size(source, sum(entries$Length))
  names <- entries$Name
  if ("xl/workbook.xml" %in% names) {
    return(workbook_text(source, entries))
  }
  names <- names[!grepl("/$|^__MACOSX/|(^|/)\\.DS_Store$", names, useBytes = TRUE)]
  if (length(names) != 1) {
    fail_in(source, "the archive holds {length(names)} files, not one.",
            hint = "Unpack it, and read the folder.")
  }
  bytes <- drain(source, unz(source$file, names))
  # R does not compare the checksum; the archive's directory holds it.
  checksum <- as.raw(cpp_checksum(bytes) %/% 256^(0:3) %% 256)
  found <- grepRaw(checksum, utils::tail(archive, 70000), fixed = TRUE)
  if_sound(source, if (length(found) > 0) bytes)
}

#' Bring UTF-16, UTF-32 or the user's encoding to UTF-8, and refuse what is no text
#' @inheritParams open_source
#' @param bytes Raw vector.
#' @param partial Logical: may the bytes end inside a character?
#' @return Raw vector.
#' @noRd
as_text <- function(source, bytes, partial = FALSE) {
  encoding <- grep("^UTF", signature_of(bytes), value = TRUE)
  # Without its mark, UTF-16 shows by a NUL in every other byte.
  nul <- utils::head(bytes, 8) == 0
  if (identical(nul, rep(c(FALSE, TRUE), 4))) encoding <- "UTF-16LE"
  if (identical(nul, rep(c(TRUE, FALSE), 4))) encoding <- "UTF-16BE"
  encoding <- c(encoding, source$settings$encoding)[1]
  if (!is.na(encoding) && length(bytes) > 0) {
    # Each byte that cannot be converted becomes a control character, 0x1A.
    bytes <- iconv(list(bytes), encoding, "UTF-8", sub = "\032", toRaw = TRUE)[[1]]
    if (!partial && length(grepRaw("\032", bytes, fixed = TRUE)) > 0) {
      fail_in(source, "it is cut off, or is not valid {encoding} text.")
    }
  }
  longest <- source$settings$max_bytes %||% max_line_bytes()
  lines <- cpp_check_text(bytes, longest)
  if (lines[1] > 0) {
    fail_in(source, "it holds a NUL byte, so it is not a text file.", lines[1],
            hint = "The only binary format that can be read is xlsx.",
            class = "domainome_unknown")
  }
  if (lines[2] > 0) {
    fail_in(source, "the line is over {format_bytes(longest)}, the limit.", lines[2])
  }
  bytes
}
