#include "core/read/count_table.h"
#include "core/read/file.h"
#include "core/read/links.h"
#include "core/read/sparse.h"
#include "read_glue.h"

using namespace domainome;

// The first line that holds a NUL, and the first that is too long; 0 for none.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_check_text(const Rcpp::RawVector& bytes,
                                   double longest) {
  const TextFaults faults = check_text(
      as_text(bytes), static_cast<std::size_t>(std::min(longest, 4e9)));
  return {as_real(faults.nul_line), as_real(faults.long_line)};
}

// [[Rcpp::export(rng = false)]]
double cpp_checksum(const Rcpp::RawVector& bytes) {
  return static_cast<double>(
      crc32(0, bytes.begin(), static_cast<uInt>(bytes.size())));
}

// The content of a gzip archive, or somewhat over `most` bytes of it. NULL if
// it is damaged.
// [[Rcpp::export(rng = false)]]
SEXP cpp_gunzip(const Rcpp::RawVector& archive, double most) {
  std::string text;
  const Unpacked state =
      gunzip(as_text(archive), static_cast<std::size_t>(most), text,
             [] { check_interrupt(); });
  if (state == Unpacked::damaged) return R_NilValue;
  return as_bytes(text);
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
    Record fields;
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

// Every field that holds text, outside comments, with its line and column.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_fields(const Rcpp::RawVector& bytes,
                           const Rcpp::List& dialect) {
  Scanner scanner = as_scanner(bytes, dialect);
  Record texts;
  std::vector<int> lines;
  std::vector<int> columns;
  while (!scanner.done()) {
    const Count line = scanner.line();
    const bool comment = scanner.at_comment();
    scanner.record([&](Count field, std::string_view text) {
      if (comment || text.empty()) return;
      texts.push_back(text);
      lines.push_back(static_cast<int>(line));
      columns.push_back(static_cast<int>(field + 1));
    });
  }
  return Rcpp::List::create(Rcpp::Named("text") = as_strings(texts),
                            Rcpp::Named("line") = lines,
                            Rcpp::Named("column") = columns);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_table(const Rcpp::RawVector& bytes,
                          const Rcpp::List& dialect, const Rcpp::List& layout) {
  const Count header = count_field(layout, "header_line");
  Scanner scanner = as_scanner(bytes, dialect);
  const CountTable table(
      scanner,
      {Rcpp::as<std::vector<int>>(layout["column"]),
       count_field(layout, "key") - 1,
       {text_field(layout, "copies"), text_field(layout, "fragments")},
       {texts_field(layout, "present"), texts_field(layout, "absent")},
       flag_field(layout, "may_be_absent"),
       count_field(layout, "max_rows"),
       header > 0 ? as_scanner(bytes, dialect, header).whole_line() : ""});
  const bool transpose = flag_field(layout, "transpose");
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
      Rcpp::Named("faults") = as_reals(table.faults),
      Rcpp::Named("digitless") = as_reals(table.digitless),
      Rcpp::Named("repeats") = as_reals(table.repeats),
      Rcpp::Named("joined") = as_reals(table.joined),
      Rcpp::Named("comments") = as_real(table.comments),
      Rcpp::Named("headers") = as_real(table.headers),
      Rcpp::Named("fault") = as_list(
          table.fault || !table.plain_digits ? table.fault : table.ambiguity),
      Rcpp::Named("misfit") = as_list(table.misfit),
      Rcpp::Named("at_end") = scanner.done());
}

// The slots of a sparse matrix, from its cells' rows and columns, counted
// from 1. NULL unless each column's cells come with rising rows, and none is 0.
// [[Rcpp::export(rng = false)]]
SEXP cpp_ordered_slots(const Rcpp::IntegerVector& rows,
                       const Rcpp::IntegerVector& columns,
                       const Rcpp::NumericVector& counts, int width) {
  Rcpp::IntegerVector starts(width + 1);
  Rcpp::IntegerVector indices = Rcpp::no_init(counts.size());
  Rcpp::NumericVector values = Rcpp::no_init(counts.size());
  if (!compress_cells(
          {rows.begin(), columns.begin(), counts.begin(), counts.size()}, width,
          starts.begin(), indices.begin(), values.begin())) {
    return R_NilValue;
  }
  return Rcpp::List::create(Rcpp::Named("p") = starts,
                            Rcpp::Named("i") = indices,
                            Rcpp::Named("x") = values);
}

// The terms that each start reaches by links. Terms and starts are counted
// from 1, and `overflow` is 0 unless some start reaches over `most`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_follow_links(const std::vector<int>& from,
                            const std::vector<int>& to, int terms,
                            const std::vector<int>& starts, int most) {
  std::vector<std::vector<int>> links(as_index(terms) + 1);
  for (std::size_t i = 0; i < from.size(); ++i) {
    links.at(as_index(from[i])).push_back(to.at(i));
  }
  Reached reached =
      follow_links(links, starts, most, [] { check_interrupt(); });
  for (int& start : reached.start) ++start;
  return Rcpp::List::create(
      Rcpp::Named("start") = reached.start, Rcpp::Named("term") = reached.term,
      Rcpp::Named("overflow") = as_real(reached.overflow + 1));
}
