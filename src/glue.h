// Conversions between R's objects and the core's. Arguments are checked in R.
#pragma once

// A file that uses Armadillo includes RcppArmadillo.h first.
#include <Rcpp/Lightest>
#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/runner.h"

namespace domainome {

inline double real_field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<double>(list[name]);
}

inline Count count_field(const Rcpp::List& list, const char* name) {
  return static_cast<Count>(real_field(list, name));
}

inline SEXP optional_field(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) ? SEXP{list[name]} : R_NilValue;
}

inline std::vector<Count> as_counts(const Rcpp::NumericVector& values) {
  std::vector<Count> counts(as_index(values.size()));
  std::transform(values.begin(), values.end(), counts.begin(),
                 [](double value) { return static_cast<Count>(value); });
  return counts;
}

inline std::optional<double> unless_missing(double value) {
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

// An interrupt or a time limit unwinds the C++ stack as an exception, and then
// goes on in R as the condition that it was.
inline void check_interrupt(double /*share*/ = 0) {
  Rcpp::unwindProtect([] {
    R_CheckUserInterrupt();
    return R_NilValue;
  });
}

inline Report as_report(const Rcpp::Function& progress) {
  return [progress](double share) {
    check_interrupt();
    progress(share);
  };
}

// Calls task(i) for i below `tasks`, on this thread, open to interrupts.
template <class Task>
void interruptible_for(Count tasks, Task task) {
  for (Count i = 0; i < tasks; ++i) {
    if (i % 1024 == 1023) check_interrupt();
    task(i);
  }
}

}  // namespace domainome
