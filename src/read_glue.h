// Conversions that the readers share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/read/cell.h"
#include "core/read/scanner.h"
#include "glue.h"

namespace domainome {

inline std::string_view as_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), as_index(bytes.size())};
}

inline Rcpp::RawVector as_bytes(std::string_view text) {
  Rcpp::RawVector bytes = Rcpp::no_init(length(text));
  std::copy(text.begin(), text.end(), reinterpret_cast<char*>(bytes.begin()));
  return bytes;
}

inline std::string text_field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<std::string>(list[name]);
}

inline std::vector<std::string> texts_field(const Rcpp::List& list,
                                            const char* name) {
  return Rcpp::as<std::vector<std::string>>(list[name]);
}

inline bool flag_field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<bool>(list[name]);
}

inline Dialect as_dialect(const Rcpp::List& dialect) {
  return {text_field(dialect, "separator").at(0),
          count_field(dialect, "width")};
}

// A scanner at some line, or else at the dialect's first.
inline Scanner as_scanner(const Rcpp::RawVector& bytes,
                          const Rcpp::List& dialect, Count line = 0) {
  Scanner scanner(as_text(bytes), as_dialect(dialect),
                  [] { check_interrupt(); });
  if (line == 0) line = count_field(dialect, "first_line");
  while (!scanner.done() && scanner.line() < line) scanner.whole_line();
  return scanner;
}

template <class Texts>
Rcpp::CharacterVector as_strings(const Texts& texts) {
  Rcpp::CharacterVector strings(length(texts));
  Count at = 0;
  for (const std::string_view text : texts) {
    SET_STRING_ELT(strings, at++,
                   Rf_mkCharLenCE(text.empty() ? "" : text.data(),
                                  static_cast<int>(text.size()), CE_UTF8));
  }
  return strings;
}

inline Rcpp::CharacterVector as_string(std::string_view text) {
  return as_strings(Record{text});
}

inline Rcpp::NumericVector as_reals(const std::vector<Count>& counts) {
  return {counts.begin(), counts.end()};
}

inline Rcpp::List as_list(const std::optional<Fault>& fault) {
  if (!fault) return {};
  return Rcpp::List::create(
      Rcpp::Named("line") = as_real(fault->line),
      Rcpp::Named("field") = as_real(fault->field + 1),
      Rcpp::Named("kind") = static_cast<int>(fault->kind) + 1,
      Rcpp::Named("text") = as_string(fault->text));
}

}  // namespace domainome
