#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "core/read/eggnog.h"
#include "core/read/field.h"

namespace domainome {

// PF00001.21 without its version. Any other text stays whole.
inline std::string_view unversioned(std::string_view accession) {
  std::string_view rest = accession;
  if (take_while(rest, is_letter) == 0 || take_digits(rest) == 0) {
    return accession;
  }
  const std::size_t stem = accession.size() - rest.size();
  const bool versioned =
      take_one(rest, ".") && take_digits(rest) > 0 && rest.empty();
  return versioned ? accession.substr(0, stem) : accession;
}

// P53_75_260 without its first and last residue. Any other text stays whole.
inline std::string_view unranged(std::string_view name) {
  std::string_view stem = name;
  for (int number = 0; number < 2; ++number) {
    const std::size_t mark = stem.find_last_not_of("0123456789");
    if (mark == std::string_view::npos || mark + 1 == stem.size() ||
        stem[mark] != '_') {
      return name;
    }
    stem = stem.substr(0, mark);
  }
  return stem;
}

// The accession at the start of a text, or nothing. In the marker, a run of #
// stands for that many digits or more, and what comes before a < is no part of
// the accession: "COG:<COG####" finds COG0012 in "COG:COG0012".
inline std::string_view accession_at(std::string_view text,
                                     std::string_view marker) {
  std::string_view rest = text;
  while (!marker.empty()) {
    const std::size_t digits =
        take_while(marker, [](char c) { return c == '#'; });
    if (digits > 0) {
      if (take_digits(rest) < digits) return {};
    } else if (take_one(marker, "<")) {
      text = rest;
    } else if (take_one(rest, marker.substr(0, 1))) {
      marker.remove_prefix(1);
    } else {
      return {};
    }
  }
  if (!rest.empty() && is_alphanumeric(rest[0])) return {};
  return text.substr(0, text.size() - rest.size());
}

// How to find the classes in one field. R/read-plan.R describes the members.
struct CellRule {
  Field field;
  std::string separators;
  std::string cut;
  std::vector<std::string> markers;
  bool versioned = false;
  bool root = false;
  bool onward = false;
  bool ranged = false;

  // Calls visit(group) for each class, and says whether there was any.
  template <class Visit>
  bool apply(const Record& record, Visit visit) const {
    if (!in_cell(field.in(record), visit)) return false;
    std::size_t next = as_index(field.at) + 1;
    while (onward && next < record.size() &&
           record[next].find(' ') == std::string_view::npos &&
           in_cell(record[next], visit)) {
      ++next;
    }
    return true;
  }

 private:
  template <class Visit>
  bool in_cell(std::string_view cell, Visit visit) const {
    if (is_absent(cell)) return false;
    bool any = false;
    const auto found = [&](Group group) {
      if (is_absent(group.name)) return;
      any = true;
      visit(group);
    };
    if (root) {
      found(root_group(cell));
    } else if (!markers.empty()) {
      accessions(cell, found);
    } else {
      split(cell, separators, [&](std::string_view name) {
        if (!cut.empty()) name = name.substr(0, name.find_first_of(cut));
        // What is left of an EC number, or of N for none, is no class.
        if (!cut.empty() && (name.size() < 2 || is_digit(name[0]))) return;
        if (ranged) name = unranged(name);
        found({versioned ? unversioned(name) : name});
      });
    }
    return any;
  }

  template <class Visit>
  void accessions(std::string_view cell, Visit visit) const {
    for (std::size_t at = 0; at < cell.size(); ++at) {
      if (at > 0 && is_alphanumeric(cell[at - 1])) continue;
      for (const std::string& marker : markers) {
        if (cell[at] != marker[0]) continue;
        const std::string_view name = accession_at(cell.substr(at), marker);
        if (name.empty()) continue;
        visit(Group{name});
        at = as_index(name.data() - cell.data()) + name.size();
        break;
      }
    }
  }
};

// A database's classes are in the first of some fields that names any.
struct ClassRule {
  std::string database;  // empty if each line names its own
  std::vector<CellRule> cells;

  template <class Visit>
  bool apply(const Record& record, Visit visit) const {
    return std::any_of(cells.begin(), cells.end(), [&](const CellRule& cell) {
      return cell.apply(record, visit);
    });
  }

  bool finds_any(const Record& record) const {
    return apply(record, [](Group /*group*/) {});
  }
};

}  // namespace domainome
