// Small tests and cuts of text, which no locale changes.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>

namespace domainome {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
inline bool is_letter(char c) {
  return is_capital(c) || (c >= 'a' && c <= 'z');
}
inline bool is_alphanumeric(char c) { return is_digit(c) || is_letter(c); }

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() &&
         text.substr(text.size() - end.size()) == end;
}

// A text without the byte-order mark that may start a file.
inline std::string_view without_mark(std::string_view text) {
  return text.substr(starts_with(text, "\xEF\xBB\xBF") ? 3 : 0);
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (is_capital(c)) c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

// Whether a cell says that there is nothing.
inline bool is_absent(std::string_view text) {
  return text.size() <= 4 && (text.empty() || text == "-" || text == "*" ||
                              text == "." || text == "NA" || text == "N/A" ||
                              text == "NaN" || text == "nan" || text == "None");
}

// Removes the characters at the front that pass a test, and counts them.
template <class Test>
std::size_t take_while(std::string_view& text, Test test) {
  std::size_t count = 0;
  while (count < text.size() && test(text[count])) ++count;
  text.remove_prefix(count);
  return count;
}

inline std::size_t take_digits(std::string_view& text) {
  return take_while(text, [](char c) { return is_digit(c); });
}

// Removes the first character if it is one of `choices`.
inline bool take_one(std::string_view& text, std::string_view choices) {
  const bool found = !text.empty() && std::find(choices.begin(), choices.end(),
                                                text[0]) != choices.end();
  if (found) text.remove_prefix(1);
  return found;
}

// Calls visit(piece) for each piece between any of `marks` that is not blank.
template <class Visit>
void split(std::string_view text, std::string_view marks, Visit visit) {
  while (!text.empty()) {
    const std::size_t end =
        marks.empty() ? text.size()
                      : std::min(text.find_first_of(marks), text.size());
    std::string_view piece = text.substr(0, end);
    take_while(piece, [](char c) { return c == ' '; });
    if (!piece.empty()) visit(piece.substr(0, piece.find_last_not_of(' ') + 1));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

// A number has a decimal point or comma, and perhaps a sign and an exponent.
inline bool is_number(std::string_view text) {
  take_one(text, "+-");
  std::size_t digits = take_digits(text);
  if (take_one(text, ".,")) digits += take_digits(text);
  if (take_one(text, "eE")) {
    take_one(text, "+-");
    if (take_digits(text) == 0) return false;
  }
  return digits > 0 && text.empty();
}

// The value of a number, and 0 for other text.
inline double to_number(std::string_view text) {
  if (text.size() < 16 && std::all_of(text.begin(), text.end(), is_digit)) {
    double value = 0;
    for (const char digit : text) value = 10 * value + (digit - '0');
    return value;
  }
  if (!is_number(text)) return 0;
  std::string number(text);
  std::replace(number.begin(), number.end(), ',', '.');
  return std::strtod(number.c_str(), nullptr);
}

}  // namespace domainome
