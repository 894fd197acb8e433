#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/count.h"
#include "core/read/text.h"

namespace domainome {

struct Dialect {
  // A space stands for any run of blanks, with no quoting, and a line feed for
  // no separator at all.
  char separator = '\t';
  Count width = 0;  // the fields of a record, if known
};

using Record = std::vector<std::string_view>;

// Splits text into records and fields. Lines may end in LF, CRLF or CR. A quote
// that is not closed just before a separator is ordinary text.
class Scanner {
 public:
  // `poll` is called now and then, and may throw.
  Scanner(std::string_view text, Dialect dialect, std::function<void()> poll)
      : at_(text.data()),
        end_(at_ + text.size()),
        polled_(at_),
        dialect_(dialect),
        poll_(std::move(poll)) {
    at_ += text.size() - without_mark(text).size();
  }

  bool done() const { return at_ == end_; }
  bool at_comment() const { return at_ != end_ && *at_ == '#'; }
  Count line() const { return line_; }

  // Moves past the next line, and returns it.
  std::string_view whole_line() {
    const char* start = at_;
    at_ = std::find_if(at_, end_, ends_line);
    const std::string_view text(start, as_index(at_ - start));
    finish_line();
    return text;
  }

  // Whether the next line is this one.
  bool at_line(std::string_view line) const {
    const std::string_view rest = without_mark({at_, as_index(end_ - at_)});
    return !line.empty() && starts_with(rest, line) &&
           (rest.size() == line.size() || ends_line(rest[line.size()]));
  }

  // Reads the next record, and says whether any of its fields holds text.
  bool read(Record& fields) {
    fields.clear();
    std::size_t bytes = 0;
    record([&](Count /*index*/, std::string_view text) {
      fields.emplace_back(text.data(), text.size());
      bytes += text.size();
    });
    return bytes > 0;
  }

  // Calls visit(index, text) for each field of the next record, and returns
  // their number. The text lasts as long as the scanner.
  template <class Visit>
  Count record(Visit visit) {
    const char separator = dialect_.separator;
    if (separator == ' ') return words(visit);
    const char mark = separator == '\n' ? '\0' : separator;
    const bool comment = at_comment();
    const char* at = at_;
    const char* const end = end_;
    for (Count index = 0;; ++index) {
      // Most cells of a table of counts are one digit.
      if (end - at > 1 && at[1] == mark && at[0] >= '0' && at[0] <= '9') {
        visit(index, std::string_view(at, 1));
        at += 2;
        continue;
      }
      at_ = at;
      visit(index, field(comment));
      if (at_ == end || ends_line(*at_)) {
        finish_line();
        return index + 1;
      }
      at = at_ + 1;
    }
  }

 private:
  static bool ends_line(char c) { return c == '\n' || c == '\r'; }
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }
  bool ends_field(char c) const {
    return c == dialect_.separator || ends_line(c);
  }

  static std::string_view trimmed(std::string_view text) {
    constexpr std::string_view no_break = "\xC2\xA0";
    const auto is_plain = [](char c) { return c > ' ' && c < '\x7F'; };
    if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) {
      return text;
    }
    for (;;) {
      if (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
      } else if (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
      } else if (text.substr(0, 2) == no_break) {
        text.remove_prefix(2);
      } else if (text.size() > 2 && text.substr(text.size() - 2) == no_break) {
        text.remove_suffix(2);
      } else {
        return text;
      }
    }
  }

  void finish_line() {
    if (at_ != end_ && *at_++ == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    ++line_;
    if (at_ - polled_ > (1 << 22)) {
      polled_ = at_;
      poll_();
    }
  }

  template <class Visit>
  Count words(Visit visit) {
    Count index = 0;
    for (;; ++index) {
      const char* start = at_ = std::find_if_not(at_, end_, is_blank);
      if (at_ == end_ || ends_line(*at_)) break;
      at_ = std::find_if(at_, end_,
                         [](char c) { return is_blank(c) || ends_line(c); });
      visit(index, std::string_view(start, as_index(at_ - start)));
    }
    finish_line();
    return index;
  }

  std::string_view field(bool in_comment) {
    while (at_ != end_ && *at_ == ' ') ++at_;
    if (at_ != end_ && *at_ == '"' && unquote(in_comment)) return unquoted_;
    const char* const start = at_;
    const char* at = start;
    while (at != end_ && !ends_field(*at)) ++at;
    at_ = at;
    return trimmed({start, as_index(at - start)});
  }

  // Reads a quoted field, if it is one.
  bool unquote(bool in_comment) {
    Count lines = 0;
    bool doubled = false;
    const char* at = at_ + 1;
    for (;; ++at) {
      if (at == end_) return false;
      if (*at == '"' && (++at == end_ || *at != '"')) break;
      doubled = doubled || *at == '"';
      if (*at == '\r' || (*at == '\n' && at[-1] != '\r')) ++lines;
    }
    unquoted_ = {at_ + 1, as_index(at - at_ - 2)};
    while (at != end_ && *at == ' ') ++at;
    if (at != end_ && !ends_field(*at)) return false;
    if (lines > 0 && (in_comment || holds_a_record(unquoted_))) return false;
    if (doubled) unquoted_ = undoubled(unquoted_);
    at_ = at;
    line_ += lines;
    return true;
  }

  std::string_view undoubled(std::string_view text) {
    std::string& copy = copies_.emplace_back();
    for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) {
      copy += text[i];
    }
    return copy;
  }

  // Two stray quotes in different rows must not swallow the rows between them.
  bool holds_a_record(std::string_view text) const {
    return dialect_.width > 1 &&
           std::count(text.begin(), text.end(), dialect_.separator) >=
               dialect_.width - 1;
  }

  const char* at_;
  const char* end_;
  const char* polled_;
  Dialect dialect_;
  std::function<void()> poll_;
  Count line_ = 1;
  std::string_view unquoted_;
  std::deque<std::string> copies_;
};

}  // namespace domainome
