#pragma once

#include <algorithm>
#include <cmath>

#include "core/exact/long_sum.h"
#include "core/models/crp.h"

namespace domainome {

// log1p(x) / x and expm1(x) / x, with their limits at 0.
inline double log1p_ratio(double x) { return x == 0 ? 1 : std::log1p(x) / x; }
inline double expm1_ratio(double x) { return x == 0 ? 1 : std::expm1(x) / x; }

// log(a / b), where a - b is known without rounding.
inline double log_quotient(double a, double b, double difference) {
  return std::abs(difference) < 0.5 * b ? std::log1p(difference / b)
                                        : std::log(a / b);
}

struct Moments {
  double mean;
  double variance;
};

// The classes gained in growing from `start` domains in `classes` classes to n
// domains. With G = theta + alpha f, a move at size i multiplies E[G] by
// 1 + alpha / (theta + i), and E[G (G + alpha)] by 1 + 2 alpha / (theta + i).
// Each sum below has its power of alpha taken out.
inline Moments gained_classes(const Crp& crp, Count start, Count classes,
                              Count n) {
  const double alpha = crp.alpha;
  const double theta = crp.theta;
  if (alpha == 1 && classes == start) return {as_real(n - start), 0};
  const auto growth = [&](double shift) {
    return long_sum(start, n - 1, [&](double i) {
      return log1p_ratio(alpha / (shift + i)) / (shift + i);
    });
  };
  const double novelty = theta + alpha * as_real(classes);
  const double first = growth(theta);
  const double mean = novelty * first * expm1_ratio(alpha * first);
  if (as_real(n) < 3e-8 * theta) {
    // Duplications are so rare that they are Poisson; the rest would cancel.
    const double moves = as_real(n - start);
    const double mean_weight = as_real(start) - alpha * as_real(classes) +
                               (1 - alpha) * (moves - 1) / 2;
    return {mean, moves * mean_weight / theta};
  }
  const double second = growth(theta + alpha);
  const double squares = long_sum(start, n - 1, [&](double i) {
    const double inverse = 1 / (theta + alpha + i);
    return log1p_ratio(-alpha * inverse * alpha * inverse) * inverse * inverse;
  });
  const double weight = novelty * std::exp(alpha * first);
  const double variance =
      weight * (second * expm1_ratio(alpha * second) -
                weight * squares * expm1_ratio(-alpha * alpha * squares));
  return {mean, std::max(variance, 0.0)};
}

// log[(1 - alpha)_{size - 1} / (size - 1)!]
inline double log_class_weight(double alpha, Count size) {
  if (alpha == 1) return size > 1 ? -HUGE_VAL : 0;
  return long_sum(1, size - 1,
                  [&](double i) { return std::log1p(-alpha / i); });
}

// The mean number of classes of one size: n / size times the beta-binomial
// chance that the first class has that size, as three products of ratios.
inline double mean_classes_of_size(const Crp& crp, Count n, Count size) {
  if (size > n) return 0;
  if (crp.theta + crp.alpha == 0) return size == n ? 1 : 0;
  const Count rest = n - size;
  const double outside = long_sum(1, rest, [&](double i) {
    return log_quotient(crp.theta + crp.alpha + (i - 1), crp.theta + i,
                        crp.alpha - 1);
  });
  const double inside = long_sum(
      rest + 1, n - 1, [&](double i) { return std::log1p(crp.theta / i); });
  return as_real(n) / as_real(size) *
         std::exp(log_class_weight(crp.alpha, size) + outside - inside);
}

// The mean number of classes of size + 1, over that of `size`, for size < n.
inline double next_size_ratio(const Crp& crp, Count n, Count size) {
  return as_real(n - size) / as_real(size + 1) * (as_real(size) - crp.alpha) /
         (crp.theta + crp.alpha + as_real(n - size - 1));
}

}  // namespace domainome
