#include <boost/crc.hpp>

#include "core/read/count_table.h"
#include "core/read/overlaps.h"
#include "glue.h"

using namespace domainome;

namespace {

std::string_view as_text(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), as_index(bytes.size())};
}

// A scanner at the dialect's first line.
Scanner as_scanner(const Rcpp::RawVector& bytes, const Rcpp::List& dialect) {
  std::string_view text = as_text(bytes);
  if (text.substr(0, 3) == "\xEF\xBB\xBF") text.remove_prefix(3);
  Scanner scanner(text,
                  {Rcpp::as<std::string>(dialect["separator"]).at(0),
                   count_field(dialect, "width")},
                  [] { check_interrupt(); });
  const Count first = count_field(dialect, "first_line");
  while (!scanner.done() && scanner.line() < first) scanner.skip_line();
  return scanner;
}

Rcpp::CharacterVector as_strings(const std::vector<std::string>& texts) {
  Rcpp::CharacterVector strings(length(texts));
  for (Count i = 0; i < length(texts); ++i) {
    SET_STRING_ELT(strings, i,
                   Rf_mkCharCE(texts[as_index(i)].c_str(), CE_UTF8));
  }
  return strings;
}

Rcpp::NumericVector as_reals(const std::vector<Count>& counts) {
  return {counts.begin(), counts.end()};
}

Rcpp::List as_list(const std::optional<Fault>& fault) {
  if (!fault) return {};
  return Rcpp::List::create(
      Rcpp::Named("line") = as_real(fault->line),
      Rcpp::Named("field") = as_real(fault->field + 1),
      Rcpp::Named("kind") = static_cast<int>(fault->kind) + 1,
      Rcpp::Named("text") = as_strings({fault->text}));
}

}  // namespace

// The first line that holds a NUL, and the first that is too long; 0 for none.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_check_text(const Rcpp::RawVector& bytes,
                                   double longest) {
  const std::string_view text = as_text(bytes);
  const auto line_at = [&](std::size_t at) {
    return as_real(std::count(text.begin(), text.begin() + at, '\n') + 1);
  };
  const std::size_t nul = text.find('\0');
  if (nul != std::string_view::npos) return {line_at(nul), 0};
  const auto window = static_cast<std::size_t>(longest) + 1;
  for (std::size_t at = 0; at + window <= text.size();) {
    const std::size_t end = text.substr(at, window).find_last_of("\r\n");
    if (end == std::string_view::npos) return {0, line_at(at)};
    at += end + 1;
  }
  return {0, 0};
}

// The CRC-32 of the last `count` bytes.
// [[Rcpp::export(rng = false)]]
double cpp_tail_checksum(const Rcpp::RawVector& bytes, double count) {
  boost::crc_32_type crc;
  crc.process_block(bytes.end() - static_cast<Count>(count), bytes.end());
  return static_cast<double>(crc.checksum());
}

// The first records that are not blank, comments included, each with all its
// fields. Comments beyond the first thousand are passed over.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_first_records(const Rcpp::RawVector& bytes,
                             const Rcpp::List& dialect, int wanted) {
  Scanner scanner = as_scanner(bytes, dialect);
  std::vector<Rcpp::CharacterVector> records;
  std::vector<Count> lines;
  std::vector<Count> ends;
  std::vector<bool> comments;
  Count cells = 0;
  for (int found = 0;
       !scanner.done() && found < wanted && (found < 8 || cells < 50000);) {
    const Count line = scanner.line();
    const bool comment = scanner.at_comment();
    std::vector<std::string> fields;
    bool blank = true;
    scanner.record([&](Count field, std::string_view text) {
      if (field >= 2000000)
        throw std::length_error("A line has over two million fields.");
      fields.emplace_back(text);
      blank = blank && text.empty();
    });
    if (blank || (comment && length(lines) > 1000)) continue;
    records.push_back(as_strings(fields));
    lines.push_back(line);
    ends.push_back(scanner.line());
    comments.push_back(comment);
    cells += length(fields);
    if (!comment) ++found;
  }
  return Rcpp::List::create(
      Rcpp::Named("records") = Rcpp::List(records.begin(), records.end()),
      Rcpp::Named("line") = as_reals(lines),
      Rcpp::Named("next_line") = as_reals(ends),
      Rcpp::Named("comment") = comments);
}

// Some fields, counted from 1, of every record that is neither blank nor a
// comment; and each record's line and number of fields.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_fields(const Rcpp::RawVector& bytes,
                           const Rcpp::List& dialect,
                           const Rcpp::IntegerVector& wanted) {
  Scanner scanner = as_scanner(bytes, dialect);
  std::vector<Count> place(
      as_index(*std::max_element(wanted.begin(), wanted.end())), -1);
  for (Count i = 0; i < wanted.size(); ++i)
    place.at(as_index(wanted[i] - 1)) = i;
  std::vector<std::vector<std::string>> columns(as_index(wanted.size()));
  std::vector<Count> lines;
  std::vector<Count> widths;
  while (!scanner.done()) {
    if (scanner.at_comment()) {
      scanner.skip_line();
      continue;
    }
    const Count line = scanner.line();
    for (auto& column : columns) column.resize(lines.size() + 1);
    bool blank = true;
    const Count width = scanner.record([&](Count field, std::string_view text) {
      blank = blank && text.empty();
      if (field < length(place) && place[as_index(field)] >= 0) {
        columns[as_index(place[as_index(field)])].back() = text;
      }
    });
    if (blank) continue;
    lines.push_back(line);
    widths.push_back(width);
  }
  Rcpp::List fields(wanted.size());
  for (Count i = 0; i < wanted.size(); ++i) {
    columns[as_index(i)].resize(lines.size());
    fields[i] = as_strings(columns[as_index(i)]);
  }
  return Rcpp::List::create(Rcpp::Named("fields") = fields,
                            Rcpp::Named("line") = as_reals(lines),
                            Rcpp::Named("width") = as_reals(widths));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_table(const Rcpp::RawVector& bytes,
                          const Rcpp::List& dialect, const Rcpp::List& layout) {
  Scanner scanner = as_scanner(bytes, dialect);
  const CountTable table(scanner, {Rcpp::as<std::vector<int>>(layout["column"]),
                                   count_field(layout, "key") - 1,
                                   Rcpp::as<std::string>(layout["members"]),
                                   count_field(layout, "max_rows")});
  const bool transpose = Rcpp::as<bool>(layout["transpose"]);
  Rcpp::IntegerVector starts(
      (transpose ? length(table.lines) : table.columns()) + 1);
  Rcpp::IntegerVector indices = Rcpp::no_init(table.cells());
  Rcpp::NumericVector values = Rcpp::no_init(table.cells());
  table.compress(transpose, starts.begin(), indices.begin(), values.begin());
  Rcpp::List texts(length(table.texts));
  for (Count i = 0; i < texts.size(); ++i)
    texts[i] = as_strings(table.texts[as_index(i)]);
  return Rcpp::List::create(
      Rcpp::Named("p") = starts, Rcpp::Named("i") = indices,
      Rcpp::Named("x") = values, Rcpp::Named("texts") = texts,
      Rcpp::Named("line") = as_reals(table.lines),
      Rcpp::Named("total_lines") = as_reals(table.total_lines),
      Rcpp::Named("words") = as_reals(table.words),
      Rcpp::Named("failures") = as_reals(table.failures),
      Rcpp::Named("blanks") = as_reals(table.blanks),
      Rcpp::Named("comments") = as_real(table.comments),
      Rcpp::Named("fault") = as_list(
          table.fault || !table.plain_digits ? table.fault : table.ambiguity),
      Rcpp::Named("misfit") = as_list(table.misfit),
      Rcpp::Named("at_end") = scanner.done());
}

// Which hits stand. They come protein by protein, the best first.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_resolve_overlaps(const Rcpp::IntegerVector& protein,
                                         const Rcpp::NumericVector& from,
                                         const Rcpp::NumericVector& to) {
  Rcpp::LogicalVector stands(protein.size());
  KeptHits kept;
  interruptible_for(protein.size(), [&](Count i) {
    if (i > 0 && protein[i] != protein[i - 1]) kept.clear();
    stands[i] = static_cast<int>(kept.offer(from[i], to[i]));
  });
  return stands;
}
