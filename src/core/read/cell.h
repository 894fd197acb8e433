#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/count.h"
#include "core/read/text.h"

namespace domainome {

// In the order of `cell_faults` in R/read-scan.R.
enum class CellKind : std::uint8_t {
  count,
  blank,
  word,
  failed,  // a formula, a spreadsheet error or a missing value
  fraction,
  negative,
  huge,
  grouped,    // 1,234
  ambiguous,  // 1,000: one or a thousand
};

struct Cell {
  CellKind kind;
  double value = 0;
};

struct Fault {
  Count line;
  Count field;
  CellKind kind;
  std::string text;
};

inline bool is_failure(std::string_view text) {
  const std::string lower = lower_case(text.substr(0, 10));
  return text[0] == '=' || lower == "na" || lower == "nan" || lower == "n/a" ||
         lower == "#n/a" || lower == "inf" ||
         (text[0] == '#' && (text.back() == '!' || text.back() == '?'));
}

// Whether text such as 12,345 could have a thousands separator.
inline bool may_be_grouped(std::string_view text) {
  const std::size_t mark = text.find_first_of(".,");
  return mark >= 1 && mark <= 3 && text.size() == mark + 4 && text[0] != '0' &&
         std::count_if(text.begin(), text.end(), is_digit) == length(text) - 1;
}

// A number in any usual spelling, with a decimal point or comma.
inline Cell parse_number(std::string_view text) {
  if (!is_number(text)) {
    return {is_failure(text) ? CellKind::failed : CellKind::word};
  }
  const double value = to_number(text);
  const double whole = std::round(value);
  if (value >= 0x1p53) return {CellKind::huge};
  if (value < -1e-8) return {CellKind::negative};
  if (std::abs(value - whole) > std::clamp(1e-15 * value, 1e-8, 0.01)) {
    return {may_be_grouped(text) ? CellKind::grouped : CellKind::fraction};
  }
  return {may_be_grouped(text) ? CellKind::ambiguous : CellKind::count, whole};
}

inline Cell parse_count(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  if (text.empty()) return {CellKind::blank};
  text.remove_suffix(text.size() - 1 - text.find_last_not_of(' '));
  if (text.size() > 15 || !std::all_of(text.begin(), text.end(), is_digit)) {
    return parse_number(text);
  }
  double value = 0;
  for (const char digit : text) value = 10 * value + (digit - '0');
  return {CellKind::count, value};
}

// The words, in lower case, that a table of presence has in place of 1 and 0.
struct PresenceMarks {
  std::vector<std::string> present, absent;

  Cell parse(std::string_view text) const {
    if (present.empty()) return parse_count(text);
    const std::string lower = lower_case(text);
    const auto is_among = [&](const std::vector<std::string>& words) {
      return std::find(words.begin(), words.end(), lower) != words.end();
    };
    if (is_among(present)) return {CellKind::count, 1};
    return is_among(absent) ? Cell{CellKind::count, 0} : parse_count(text);
  }
};

// The characters between the names in a list of genes.
struct MemberMarks {
  std::string copies;
  std::string fragments;  // of one gene
};

struct Members {
  double genes = 0;
  double joined = 0;  // names that are further fragments of a gene
};

inline Members count_members(std::string_view text, const MemberMarks& marks) {
  Members members;
  split(text, marks.copies, [&](std::string_view gene) {
    double names = 0;
    split(gene, marks.fragments, [&](std::string_view /*name*/) { ++names; });
    members.genes += std::min(names, 1.0);
    members.joined += std::max(names - 1, 0.0);
  });
  return members;
}

}  // namespace domainome
