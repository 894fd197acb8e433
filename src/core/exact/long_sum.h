#pragma once

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "core/count.h"

namespace domainome {

// Calls visit(i, weight) at O(log last) points, such that the weighted sum of
// h(i) is h(first) + ... + h(last) to about 14 digits, for any h that is smooth
// beyond i = 1. Differences of lgamma or digamma would cancel when alpha is
// tiny or theta huge; a sum of the terms themselves does not.
//
// Terms below 32 are taken one by one. The rest is the integral from a - 1/2 to
// b + 1/2, by Gauss's rule in log i, with Euler-Maclaurin corrections at both
// ends written as central differences.
template <class Visit>
void for_each_node(Count first, Count last, Visit visit) {
  const Count smooth_from = std::max<Count>(first, 32);
  const bool is_short = last - smooth_from < 26;
  for (Count i = first; i <= (is_short ? last : smooth_from - 1); ++i) {
    visit(as_real(i), 1.0);
  }
  if (is_short) return;

  constexpr double d1 = -1.0 / 24;
  constexpr double d3 = 17.0 / 5760;
  constexpr double d5 = -367.0 / 967680;
  constexpr double d7 = 27859.0 / 464486400;
  constexpr std::array<double, 4> stencil{
      d1 - 3 * d3 + 10 * d5 - 35 * d7, d3 - 5 * d5 + 21 * d7, d5 - 7 * d7, d7};
  const double from = as_real(smooth_from) - 0.5;
  const double to = as_real(last) + 0.5;
  double offset = 0.5;
  for (const double weight : stencil) {
    visit(to + offset, weight);
    visit(to - offset, -weight);
    visit(from + offset, -weight);
    visit(from - offset, weight);
    ++offset;
  }

  using Gauss = boost::math::quadrature::gauss<double, 10>;
  const double range = std::log1p((to - from) / from);
  const int panels = static_cast<int>(std::ceil(range / 2));
  const double half = range / (2 * panels);
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t k = 0; k < Gauss::abscissa().size(); ++k) {
      for (const double side : {-1.0, 1.0}) {
        const double i =
            from *
            std::exp(half * (2 * panel + 1 + side * Gauss::abscissa()[k]));
        visit(i, half * Gauss::weights()[k] * i);
      }
    }
  }
}

// term(first) + ... + term(last); 0 if last < first.
template <class Term>
double long_sum(Count first, Count last, Term term) {
  double sum = 0;
  for_each_node(first, last,
                [&](double i, double weight) { sum += weight * term(i); });
  return sum;
}

}  // namespace domainome
