// A table of the logarithms of factorials.
#pragma once

#include <cmath>
#include <vector>

#include "core/count.h"
#include "core/tree/shape.h"

namespace domainome::tree {

inline const double* log_factorials() {
  static const std::vector<double> table = [] {
    // A triplication makes two copies of each.
    std::vector<double> values(2 * max_size + 2);
    for (int k = 2; k < length(values); ++k) {
      values[as_index(k)] = std::lgamma(k + 1.0);
    }
    return values;
  }();
  return table.data();
}

}  // namespace domainome::tree
