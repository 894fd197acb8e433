// A likelihood over sizes is held as its value at the lowest size, and the
// ratio of each size's value to the one before. It can span any number of
// powers of ten that way, as it does for 1 beside 300 in sister tips.
#pragma once

#include <cmath>

#include "core/tree/shape.h"

namespace domainome::tree {

// A positive number of any size, which takes logarithms only when it must.
class Level {
 public:
  void times(double x) {
    const double product = value_ * x;
    if (product > 1e-150 && product < 1e150) {
      value_ = product;
    } else {
      log_ += std::log(value_) + std::log(x);
      value_ = 1;
    }
  }
  void times(const Level& other) {
    times(other.value_);
    log_ += other.log_;
  }
  void times(const double* ratios, int count) {
    for (int k = 0; k < count; ++k) times(ratios[k]);
  }
  void times_exp(double x) { log_ += x; }
  double log() const { return log_ + std::log(value_); }

 private:
  double value_ = 1;
  double log_ = 0;
};

struct Likelihood {
  Window sizes;
  Level level;
  double* ratios = nullptr;

  Level at(int size) const {
    Level value = level;
    value.times(ratios, size - sizes.lo);
    return value;
  }
};

}  // namespace domainome::tree
