#pragma once

#include <cmath>

#include "core/count.h"

namespace domainome {

// The sum and the sum of squares of whole numbers, without rounding. Tallies
// therefore add up to the same bits in any order, on any number of workers.
class Tally {
 public:
  void add(Count value) {
    sum_ += value;
    squares_ += static_cast<Wide>(value) * value;
  }

  void add(const Tally& other) {
    sum_ += other.sum_;
    squares_ += other.squares_;
  }

  // Over `count` values, of which those never added are 0.
  double mean(Count count) const {
    return static_cast<double>(sum_) / as_real(count);
  }

  // The same, for count > 1.
  double deviation(Count count) const {
    // Squares are taken about a whole number near the mean, so nothing cancels.
    const Wide centre = sum_ / count;
    const auto rest = static_cast<double>(sum_ - centre * count);
    const auto squares =
        static_cast<double>(squares_ - centre * (2 * sum_ - centre * count));
    return std::sqrt((squares - rest * rest / as_real(count)) /
                     as_real(count - 1));
  }

 private:
  __extension__ using Wide = __int128;
  Wide sum_ = 0;
  Wide squares_ = 0;
};

}  // namespace domainome
