#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/models/interval.h"

namespace domainome {

// Formulas in n and the number of classes, to be evaluated at one state or
// bounded over a box of states.
//
// Values lie in numbered slots: n, the classes, and then one for each number
// and each operation. What does not depend on the state is worked out once.
// Evaluation writes to the slots, so each thread needs its own copy.
class Formulas {
 public:
  // The formulas come one after another, in postfix order. A token is "n",
  // "classes", an operation, or "number", which takes the next of `numbers`.
  Formulas(const std::vector<std::string>& tokens,
           const std::vector<double>& numbers) {
    std::size_t used = 0;
    for (const std::string& token : tokens) {
      if (token == "n" || token == "classes") {
        results_.push_back(token == "n" ? 0 : 1);
      } else if (token == "number") {
        results_.push_back(new_slot(numbers.at(used++), false));
      } else {
        add_step(operation_named(token));
      }
    }
    for (const double value : values_) ranges_.push_back({value, value});
  }

  void evaluate(double n, double classes) {
    double* slots = values_.data();
    slots[0] = n;
    slots[1] = classes;
    for (const Step& step : steps_) {
      slots[step.to] = apply(step.operation, slots[step.a], slots[step.b]);
    }
  }

  // Returns false if some formula has no known bounds.
  bool bound(Interval n, Interval classes) {
    Interval* slots = ranges_.data();
    slots[0] = n;
    slots[1] = classes;
    return std::all_of(steps_.begin(), steps_.end(), [&](const Step& step) {
      const Interval a = slots[step.a];
      const Interval b = slots[step.b];
      slots[step.to] = apply(step.operation, a, b);
      return a.finite() && b.finite() && slots[step.to].finite();
    });
  }

  // Of one formula, from the last of those calls. A constant needs no call.
  double value(std::size_t which) const { return values_[results_[which]]; }
  Interval range(std::size_t which) const { return ranges_[results_[which]]; }

 private:
  // clang-format off
  enum class Operation : std::uint8_t {
    plus, minus, times, over, power, modulo, quotient, min, max,
    exp, log, sqrt, abs, floor
  };
  // clang-format on
  static constexpr std::array<std::string_view, 14> names_{
      "+",   "-",   "*",   "/",   "^",    "%%",  "%/%",
      "min", "max", "exp", "log", "sqrt", "abs", "floor"};

  struct Step {
    Operation operation;
    std::size_t a;
    std::size_t b;  // the same as `a`, for a function of one argument
    std::size_t to;
  };

  static Operation operation_named(const std::string& name) {
    const auto* found = std::find(names_.begin(), names_.end(), name);
    if (found == names_.end()) {
      throw std::invalid_argument("There is no operation " + name + ".");
    }
    return static_cast<Operation>(found - names_.begin());
  }

  static double quotient(double a, double b) {
    return std::floor((a - modulo(a, b)) / b + 0.5);
  }

  static Interval quotient(Interval a, Interval b) {
    return floor((a - modulo(a, b)) / b + Interval{0.5, 0.5});
  }

  template <class Value>
  [[gnu::always_inline]] static Value apply(Operation operation, Value a,
                                            Value b) {
    using std::abs, std::exp, std::floor, std::log, std::pow, std::sqrt;
    // clang-format off
    switch (operation) {
      case Operation::plus:   return a + b;
      case Operation::minus:  return a - b;
      case Operation::times:  return a * b;
      case Operation::over:   return a / b;
      case Operation::power:  return pow(a, b);
      case Operation::modulo: return modulo(a, b);
      case Operation::quotient: return quotient(a, b);
      case Operation::min:    return least(a, b);
      case Operation::max:    return most(a, b);
      case Operation::exp:    return exp(a);
      case Operation::log:    return log(a);
      case Operation::sqrt:   return sqrt(a);
      case Operation::abs:    return abs(a);
      case Operation::floor:  break;
    }
    // clang-format on
    return floor(a);
  }

  std::size_t new_slot(double value, bool varies) {
    values_.push_back(value);
    varies_.push_back(varies);
    return values_.size() - 1;
  }

  std::size_t pop() {
    const std::size_t slot = results_.at(results_.size() - 1);
    results_.pop_back();
    return slot;
  }

  void add_step(Operation operation) {
    const std::size_t b = pop();
    const std::size_t a = operation < Operation::exp ? pop() : b;
    const bool varies = varies_[a] || varies_[b];
    results_.push_back(
        new_slot(apply(operation, values_[a], values_[b]), varies));
    if (varies) steps_.push_back({operation, a, b, results_.back()});
  }

  std::vector<double> values_{1, 1};
  std::vector<bool> varies_{true, true};
  std::vector<Interval> ranges_;
  std::vector<Step> steps_;
  std::vector<std::size_t> results_;  // the slot of each formula
};

}  // namespace domainome
