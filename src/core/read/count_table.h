#pragma once

#include <array>
#include <deque>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "core/read/cell.h"
#include "core/read/scanner.h"

namespace domainome {

struct TableLayout {
  std::vector<int> column;     // of the result, for each field; -1 for text
  Count key = -1;              // the field that may name a row "Total"
  MemberMarks members;         // cells list genes if it has marks for copies
  PresenceMarks marks;         // empty unless cells say present or absent
  bool may_be_absent = false;  // do NA, - and * stand for 0?
  Count max_rows = 0;
  std::string_view header;  // its line, which joined files repeat
};

// The body of a table, read straight into sparse form.
class CountTable {
 public:
  // What each field has held, other than numbers.
  std::vector<Count> words, failures, blanks;
  std::vector<Count> faults;  // cells that are neither counts nor blank
  // Signs that a field describes and lists no genes: its words without a digit,
  // and its cells that repeat a recent one.
  std::vector<Count> digitless, repeats;
  std::vector<Count> joined;  // for each row, fragments beyond a gene's first
  std::vector<std::vector<std::string>> texts;  // of the text fields, in order
  std::vector<Count> lines;                     // of the rows
  std::vector<Count> total_lines;
  Count comments = 0, headers = 0;
  bool plain_digits = false;       // some count has no decimals
  std::optional<Fault> fault;      // the first bad count
  std::optional<Fault> ambiguity;  // the first 1,000
  std::optional<Fault> misfit;     // the record with too few or many fields

  CountTable(Scanner& scanner, TableLayout layout)
      : layout_(std::move(layout)) {
    const std::size_t width = layout_.column.size();
    words = failures = blanks = faults = digitless = repeats =
        std::vector<Count>(width);
    row_places_.resize(width);
    row_values_.resize(width);
    if (layout_.may_be_absent) recent_.resize(width);
    texts.resize(
        as_index(std::count(layout_.column.begin(), layout_.column.end(), -1)));
    while (!scanner.done() && !misfit && length(lines) < layout_.max_rows) {
      if (scanner.at_line(layout_.header)) {
        scanner.whole_line();
        ++headers;
      } else {
        read_row(scanner);
      }
    }
  }

  Count cells() const { return length(values_); }
  Count columns() const { return length(layout_.column) - length(texts); }

  // Writes the slots of a column-compressed matrix: of the table as it stands,
  // or of its transpose. `starts` is all zeros.
  void compress(bool transpose, int* starts, int* indices,
                double* values) const {
    if (transpose) {
      std::copy(row_ends_.begin(), row_ends_.end(), starts + 1);
      std::copy(places_.begin(), places_.end(), indices);
      std::copy(values_.begin(), values_.end(), values);
      return;
    }
    for (const int place : places_) ++starts[place + 1];
    std::partial_sum(starts, starts + columns() + 1, starts);
    std::vector<int> next(starts, starts + columns());
    auto value = values_.begin();
    int row = 0;
    int cell = 0;
    for (const int place : places_) {
      while (cell == row_ends_[as_index(row)]) ++row;
      const int at = next[as_index(place)]++;
      indices[at] = row;
      values[at] = *value++;
      ++cell;
    }
  }

 private:
  // A row's text and oddities, held until it is known to be a row.
  struct Pending {
    std::vector<std::string> texts;
    std::vector<std::pair<Count, CellKind>> odd;
    std::optional<Fault> fault, ambiguity, extra;
    bool total = false;
    bool plain_digits = false;
    Count blanks = 0;
    double joined = 0;
  };

  void read_row(Scanner& scanner) {
    const Count line = scanner.line();
    const bool marked = scanner.at_comment();
    filled_ = 0;
    const Count width = length(layout_.column);
    const int* column = layout_.column.data();
    const bool numbers = layout_.members.copies.empty();
    Pending row;
    const Count fields =
        scanner.record([&](Count field, std::string_view text) {
          if (text.size() == 1 && field < width && column[field] >= 0 &&
              numbers && is_digit(text[0])) {
            add(column[field], text[0] - '0');
            row.plain_digits = true;
          } else {
            read_cell(row, line, field, text);
          }
        });
    const bool fits = fields >= width && !row.extra;
    // A spreadsheet's error, such as #REF!, is a faulty cell and no comment.
    const bool failed = row.fault && row.fault->field == 0 &&
                        row.fault->kind == CellKind::failed;
    if (marked && !failed && (!fits || row.fault || row.blanks >= fields - 1)) {
      ++comments;
    } else if (row.total) {
      total_lines.push_back(line);
    } else if (row.blanks < fields && !fits) {
      misfit = row.extra.value_or(Fault{line, fields, CellKind::blank, ""});
    } else if (row.blanks < fields) {
      keep(row, line);
    }
  }

  [[gnu::noinline]] void read_cell(Pending& row, Count line, Count field,
                                   std::string_view text) {
    if (text.empty()) ++row.blanks;
    if (field >= length(layout_.column)) {
      if (!text.empty() && !row.extra) {
        row.extra = Fault{line, field, CellKind::word, std::string(text)};
      }
      return;
    }
    const int place = layout_.column[as_index(field)];
    const bool absent = layout_.may_be_absent && is_absent(text);
    const Cell cell =
        absent ? Cell{CellKind::blank} : layout_.marks.parse(text);
    if (cell.kind != CellKind::count) row.odd.emplace_back(field, cell.kind);
    const bool is_zero = cell.kind == CellKind::count && cell.value == 0;
    if (layout_.may_be_absent && !absent && !is_zero) watch(field, text);
    if (place < 0) {
      row.texts.emplace_back(text);
      // The word may stand in the first column, and the key be left empty.
      if (field == layout_.key) {
        row.total = names_total(text.empty() ? row.texts.front() : text);
      }
      return;
    }
    if (layout_.members.copies.empty()) {
      add(place, cell.value);
      judge_count(row, {line, field, cell.kind, ""}, text);
    } else if (!absent && !is_zero) {
      const Members members = count_members(text, layout_.members);
      add(place, members.genes);
      row.joined += members.joined;
    }
  }

  static void judge_count(Pending& row, Fault cell, std::string_view text) {
    if (cell.kind == CellKind::count) {
      row.plain_digits |= text.find_first_of(".,") == std::string_view::npos;
    } else if (cell.kind != CellKind::blank) {
      auto& first =
          cell.kind == CellKind::ambiguous ? row.ambiguity : row.fault;
      cell.text = text;
      if (!first) first = std::move(cell);
    }
  }

  void watch(Count field, std::string_view text) {
    const std::size_t at = as_index(field);
    if (std::none_of(text.begin(), text.end(), is_digit)) ++digitless[at];
    auto& recent = recent_[at];
    const std::size_t hash = std::hash<std::string_view>{}(text);
    if (std::find(recent.begin(), recent.end(), hash) != recent.end()) {
      ++repeats[at];
    } else {
      std::rotate(recent.begin(), recent.end() - 1, recent.end());
      recent.front() = hash;
    }
  }

  static bool names_total(std::string_view text) {
    const std::string name =
        lower_case(text.substr(0, text.find_last_not_of(": ") + 1));
    return name == "total" || name == "totals" || name == "sum" ||
           name == "grand total";
  }

  // The next cell overwrites a 0: a branch here would be mispredicted.
  void add(int place, double value) {
    row_places_[as_index(filled_)] = place;
    row_values_[as_index(filled_)] = value;
    filled_ += static_cast<int>(value > 0);
  }

  void keep(Pending& row, Count line) {
    for (const auto& [field, kind] : row.odd) {
      if (kind == CellKind::word) ++words[as_index(field)];
      if (kind == CellKind::failed) ++failures[as_index(field)];
      ++(kind == CellKind::blank ? blanks : faults)[as_index(field)];
    }
    for (std::size_t i = 0; i < texts.size(); ++i) {
      texts[i].push_back(std::move(row.texts[i]));
    }
    if (!fault) fault = row.fault;
    if (!ambiguity) ambiguity = row.ambiguity;
    plain_digits |= row.plain_digits;
    lines.push_back(line);
    joined.push_back(static_cast<Count>(row.joined));
    places_.insert(places_.end(), row_places_.begin(),
                   row_places_.begin() + filled_);
    values_.insert(values_.end(), row_values_.begin(),
                   row_values_.begin() + filled_);
    row_ends_.push_back(static_cast<int>(values_.size()));
  }

  TableLayout layout_;
  // Deques grow without copying, which keeps the peak of memory low.
  std::deque<int> places_;
  std::deque<double> values_;
  std::vector<int> row_ends_;
  // The cells of the current row that are not 0.
  std::vector<int> row_places_;
  std::vector<double> row_values_;
  Count filled_ = 0;
  std::vector<std::array<std::size_t, 16>> recent_;
};

}  // namespace domainome
