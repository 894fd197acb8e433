#pragma once

#include <array>
#include <cstddef>

namespace domainome {

// The linearly implicit Euler method, extrapolated (Deuflhard). A step is made
// in 8, 7, ... 1 substeps, and the results are extrapolated to substeps of
// length 0. The order holds for any approximate Jacobian, so only its stiff,
// tridiagonal part is used. The repeats are independent, and run side by side
// as lanes.
constexpr std::size_t lanes = 8;
using Lanes = std::array<double, lanes>;

constexpr std::size_t substeps(std::size_t lane) { return lanes - lane; }

// Lagrange's weights at length 0, for the first `used` lanes.
constexpr Lanes extrapolation_weights(std::size_t used) {
  Lanes weights{};
  for (std::size_t lane = 0; lane < used; ++lane) {
    const auto own = static_cast<double>(substeps(lane));
    weights[lane] = 1;
    for (std::size_t other = 0; other < used; ++other) {
      if (other == lane) continue;
      weights[lane] *= own / (own - static_cast<double>(substeps(other)));
    }
  }
  return weights;
}

struct Estimate {
  double value;
  double error;  // the difference from the order below
};

inline Estimate extrapolate(const double* results) {
  static constexpr Lanes best = extrapolation_weights(lanes);
  static constexpr Lanes next = extrapolation_weights(lanes - 1);
  Estimate sum{0, 0};
  for (std::size_t lane = 1; lane < lanes; ++lane) {
    const double offset = results[lane] - results[0];
    sum.value += best[lane] * offset;
    sum.error += (best[lane] - next[lane]) * offset;
  }
  sum.value += results[0];
  return sum;
}

}  // namespace domainome
