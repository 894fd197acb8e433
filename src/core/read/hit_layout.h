#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/read/class_rule.h"
#include "core/read/field.h"
#include "core/read/overlaps.h"

namespace domainome {

// In the order of `repeat_rules` in R/read-plan.R.
enum class Repeats : std::uint8_t {
  hit,  // the protein, its classes and the fields of `identity` are the same
  protein,  // a protein has one line
  apart,    // the line is the same, and another protein's stands between
  never,
};

// Keeps the lines whose field is, or is not, one of some words, and within
// bounds.
struct Filter {
  Field field;
  std::vector<std::string> words;  // in lower case
  bool wanted = true;
  bool within = false;  // may a word be a part of the field?
  double least = 0, most = 0;

  bool passes(const Record& record) const {
    const std::string_view text = field.in(record);
    if (words.empty()) {
      const double value = to_number(text);
      return value >= least && value <= most;
    }
    const std::string lower = lower_case(text);
    return wanted == std::any_of(words.begin(), words.end(),
                                 [&](const std::string& word) {
                                   return within ? lower.find(word) !=
                                                       std::string::npos
                                                 : lower == word;
                                 });
  }
};

// In one database, a protein's hits of a class are pieces of one match if they
// agree in a field, on the lines that pass a filter.
struct Pieces {
  std::string database;  // as database_key() gives it
  Field same;
  std::vector<Filter> when;
};

inline bool passes_all(const std::vector<Filter>& filters,
                       const Record& record) {
  return std::all_of(filters.begin(), filters.end(), [&](const Filter& filter) {
    return filter.passes(record);
  });
}

// Where a file's lines hold what. R/read-plan.R describes the members.
struct HitLayout {
  Dialect dialect;
  std::vector<std::string> header;
  Count least = 0, most = 0;
  bool ragged = false, dashes = false, sequences = false;
  std::vector<Field> checked, identity;
  Field protein, genome, database, description, length;
  Field start, end, model_start, model_end, evalue, score, clan;
  std::vector<Filter> filters;
  std::vector<Pieces> pieces;
  std::vector<ClassRule> rules;
  std::vector<std::string> wanted;  // databases, as database_key() gives them
  std::vector<std::string> signs;
  Repeats repeats = Repeats::hit;
  Overlaps overlaps = Overlaps::allowed;
  bool by_protein = false;  // give each hit with its protein, and not a tally?

  // The first field that does not hold what it should.
  const Field* misfit(const Record& record, bool allow_dashes) const {
    for (const Field& field : checked) {
      if (!field.fits(record) && !(allow_dashes && field.in(record) == "-")) {
        return &field;
      }
    }
    return nullptr;
  }

  // The first filter that a line fails, of those by words or those by bounds;
  // -1 for none. Words tell lines of another kind, whose fields go unchecked.
  Count failed_filter(const Record& record, bool by_words) const {
    for (std::size_t i = 0; i < filters.size(); ++i) {
      if (filters[i].words.empty() != by_words && !filters[i].passes(record)) {
        return static_cast<Count>(i);
      }
    }
    return -1;
  }

  bool is_hit(const Record& record) const {
    return domainome::length(record) >= least &&
           failed_filter(record, true) < 0 && misfit(record, false) == nullptr;
  }

  bool is_header(const Record& record) const {
    const auto bare = [](std::string_view text) {
      text = without_mark(text);
      take_while(text, [](char c) { return c == '#' || c == ' '; });
      return text;
    };
    return !header.empty() && record.size() >= header.size() &&
           std::equal(header.begin(), header.end(), record.begin(),
                      [&](std::string_view a, std::string_view b) {
                        return bare(a) == bare(b);
                      });
  }
};

// A database's name as database_key() in R/read-database.R gives it.
inline std::string database_key(std::string_view name) {
  std::string key = lower_case(name);
  key.erase(std::remove_if(key.begin(), key.end(),
                           [](char c) { return !is_alphanumeric(c); }),
            key.end());
  return starts_with(key, "cath") ? key.substr(4) : key;
}

}  // namespace domainome
