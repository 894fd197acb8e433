// The fields of an annotation file, and what each may hold.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/read/scanner.h"
#include "core/read/text.h"

namespace domainome {

// In the order of `field_kinds` in R/read-plan.R.
enum class FieldKind : std::uint8_t {
  any,
  name,
  position,
  number,
  region,
  date
};

// As in 256-433,536-611.
inline bool is_region(std::string_view text) {
  for (;;) {
    if (take_digits(text) == 0 || !take_one(text, "-")) return false;
    if (take_digits(text) == 0) return false;
    if (!take_one(text, ",")) return text.empty();
    take_one(text, " ");
  }
}

inline bool is_date(std::string_view text) {
  if (take_digits(text) == 0) return false;
  const std::string_view mark = text.substr(0, 1);
  if (!take_one(text, "-/.")) return false;
  if (take_while(text, is_alphanumeric) == 0 || !take_one(text, mark)) {
    return false;
  }
  const std::size_t last = take_digits(text);
  return text.empty() && (last == 2 || last == 4);
}

inline bool is_position(std::string_view text) {
  std::string_view rest = text;
  if (take_digits(rest) == 0) return false;
  return rest.empty() ||
         (is_number(text) && std::fmod(to_number(text), 1) == 0);
}

// The value of `key`, which ends in =, among GFF3's attributes.
inline std::string_view attribute(std::string_view text, std::string_view key) {
  std::string_view value;
  split(text, ";", [&](std::string_view pair) {
    if (value.empty() && starts_with(pair, key))
      value = pair.substr(key.size());
  });
  return value;
}

struct Field {
  Count at = -1;  // -1 if the format has no such field
  FieldKind kind = FieldKind::any;
  std::string key;  // if not empty, the field is this attribute of the cell

  bool exists() const { return at >= 0; }
  bool is_numeric() const { return kind > FieldKind::name; }

  std::string_view in(const Record& record) const {
    if (at < 0 || at >= length(record)) return {};
    const std::string_view cell = record[as_index(at)];
    return key.empty() ? cell : attribute(cell, key);
  }

  bool fits(const Record& record) const {
    const std::string_view text = in(record);
    switch (kind) {
      case FieldKind::name:
        return !text.empty();
      case FieldKind::position:
        return is_position(text);
      case FieldKind::number:
        return is_number(text);
      case FieldKind::region:
        return is_region(text);
      case FieldKind::date:
        return is_date(text);
      default:
        return true;
    }
  }
};

}  // namespace domainome
