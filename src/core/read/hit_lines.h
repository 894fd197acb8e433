#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/read/hit_layout.h"
#include "core/read/scanner.h"

namespace domainome {

struct LineFault {
  Count line;
  Count field;  // that is wrong, or the first that is missing
  bool is_short;
  bool is_last;
  std::string text;
};

// What a file held beside its hits.
struct Surroundings {
  std::optional<LineFault> fault;
  bool has_header = false;
  std::vector<bool> signs;  // which of the layout's are in comments
  Count titles = 0;
  std::vector<Count> filtered;  // by each filter
  Count marked = 0;             // hits that start with #
};

// Gives the lines of an annotation file that are sound hits, until a fault.
class HitLines {
 public:
  HitLines(std::string_view text, const HitLayout& layout,
           std::function<void()> poll)
      : layout_(layout),
        scanner_(text, layout.dialect, std::move(poll)),
        open_ended_(!ends_with(text, "\n") && !ends_with(text, "\r")) {
    seen_.signs.resize(layout.signs.size());
    seen_.filtered.resize(layout.filters.size());
  }

  const Record& record() const { return record_; }
  Count line() const { return line_; }
  const Surroundings& surroundings() const { return seen_; }

  bool next() {
    while (!scanner_.done() && !seen_.fault) {
      line_ = scanner_.line();
      if (scanner_.read(record_) && is_data() && is_kept()) return true;
    }
    // Several lines, and all of them titles, are a file of some other kind.
    if (!seen_.fault && !started_ && !seen_.has_header && seen_.titles > 1) {
      seen_.fault = first_title_;
    }
    return false;
  }

 private:
  bool is_data() {
    if (layout_.is_header(record_)) {
      seen_.has_header = true;
      return false;
    }
    if (starts_with(record_[0], "#")) {
      const bool named = names_a_protein();
      seen_.marked += named ? 1 : 0;
      if (!named) find_signs();
      return named;
    }
    if (!layout_.sequences) return true;
    in_sequences_ =
        starts_with(record_[0], ">") || (in_sequences_ && filled_cells() == 1);
    return !in_sequences_;
  }

  bool is_kept() {
    const Count width = length(record_);
    const bool cut_off = open_ended_ && scanner_.done();
    const bool is_short = width < layout_.least && (!layout_.ragged || cut_off);
    if (!is_short && !passes(true)) return false;
    const auto fault = is_short ? fault_at(width, true) : find_fault();
    if (is_title(fault.has_value())) {
      if (seen_.titles++ == 0) first_title_ = fault;
      return false;
    }
    seen_.fault = fault;
    if (fault) return false;
    started_ = true;
    return passes(false);
  }

  bool passes(bool by_words) {
    const Count failed = layout_.failed_filter(record_, by_words);
    if (failed >= 0) ++seen_.filtered[as_index(failed)];
    return failed < 0;
  }

  std::optional<LineFault> find_fault() const {
    for (Count at = layout_.most; at > 0 && at < length(record_); ++at) {
      if (!record_[as_index(at)].empty()) return fault_at(at, false);
    }
    const Field* field = layout_.misfit(record_, layout_.dashes);
    if (field == nullptr) return std::nullopt;
    return fault_at(field->at, field->at >= length(record_));
  }

  std::optional<LineFault> fault_at(Count field, bool is_short) const {
    return LineFault{line_, field, is_short, scanner_.done(),
                     is_short ? "" : std::string(record_[as_index(field)])};
  }

  // A title stands at the top, and has none of a hit's numbers. A header that
  // the layout does not know may stand anywhere, with words in place of them
  // all.
  bool is_title(bool is_faulty) const {
    const bool at_top = !started_ && !seen_.has_header;
    if (at_top && filled_cells() < std::min<Count>(3, length(layout_.header))) {
      return true;
    }
    if (!is_faulty) return false;
    Count numbers = 0;
    for (const Field& field : layout_.checked) {
      if (!field.is_numeric()) continue;
      const std::string_view text = field.in(record_);
      const bool is_word =
          !is_absent(text) && std::none_of(text.begin(), text.end(), is_digit);
      if (at_top && seen_.titles < 5 ? field.fits(record_) : !is_word)
        return false;
      ++numbers;
    }
    return numbers > 1 || (numbers == 1 && at_top && filled_cells() < 3);
  }

  bool names_a_protein() const {
    const std::string_view first = record_[0];
    const auto finds = [&](const ClassRule& rule) {
      return rule.finds_any(record_);
    };
    return first.size() > 1 && first[1] != ' ' && first[1] != '#' &&
           layout_.is_hit(record_) &&
           std::any_of(layout_.rules.begin(), layout_.rules.end(), finds);
  }

  void find_signs() {
    std::string words;
    for (const std::string_view cell : record_) (words += cell) += ' ';
    for (std::size_t i = 0; i < layout_.signs.size(); ++i) {
      if (words.find(layout_.signs[i]) != std::string::npos)
        seen_.signs[i] = true;
    }
  }

  Count filled_cells() const {
    return length(record_) -
           std::count(record_.begin(), record_.end(), std::string_view());
  }

  const HitLayout& layout_;
  Scanner scanner_;
  bool open_ended_;
  Record record_;
  Count line_ = 0;
  bool started_ = false;
  bool in_sequences_ = false;
  std::optional<LineFault> first_title_;
  Surroundings seen_;
};

}  // namespace domainome
