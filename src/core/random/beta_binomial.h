#pragma once

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

#include "core/random/stream.h"

namespace domainome {

// Gamma with shape >= 1, by Marsaglia and Tsang's method. Boost's own is
// slower, and its acceptance test loses digits at shapes near 1e12.
inline double draw_gamma(Stream& stream, double shape) {
  const double centre = shape - 1.0 / 3;
  const double scale = 1 / std::sqrt(9 * centre);
  boost::random::normal_distribution<double> normal;
  for (;;) {
    const double x = normal(stream);
    const double y = scale * x;
    if (y <= -1) continue;
    const double u = stream.uniform();
    if (u < 1 - 0.0331 * (x * x) * (x * x) ||
        std::log(u) < 0.5 * x * x + centre * (3 * std::log1p(y) -
                                              y * (3 + y * (3 + y)))) {
      return centre * (1 + y) * (1 + y) * (1 + y);
    }
  }
}

// p / (1 - p) for p ~ beta(a, b). A gamma of shape s < 1 is one of shape s + 1
// times exp(-E/s); the two exponents are joined, so 0/0 cannot arise.
inline double draw_beta_odds(Stream& stream, double a, double b) {
  boost::random::exponential_distribution<double> exponential;
  double exponent = 0;
  if (a < 1) exponent -= exponential(stream) / a++;
  if (b < 1) exponent += exponential(stream) / b++;
  const double numerator = draw_gamma(stream, a);
  return numerator / draw_gamma(stream, b) * std::exp(exponent);
}

// Binomial with odds <= 1. Small means are inverted here because Boost starts
// from pow(1 - p, trials), which is inexact for p near 1e-12.
inline Count draw_binomial(Stream& stream, Count trials, double odds) {
  const double size = as_real(trials);
  if (size * odds > 40) {
    return boost::random::binomial_distribution<Count, double>(
        trials, odds / (1 + odds))(stream);
  }
  for (;;) {
    double u = stream.uniform();
    // The chance of none is at least 1 - size * odds.
    if (u < 1 - size * odds) return 0;
    double chance = std::exp(-size * std::log1p(odds));
    for (Count k = 0; chance > 0; ++k) {
      if (u < chance) return k;
      u -= chance;
      chance *= odds * as_real(trials - k) / as_real(k + 1);
    }
  }
}

// How many of `trials` balls go to the first colour of a Polya urn with
// weights a and b, not both zero.
inline Count draw_beta_binomial(Stream& stream, Count trials, double a,
                                double b) {
  if (trials == 0 || a <= 0) return 0;
  if (b <= 0) return trials;
  const double odds = draw_beta_odds(stream, a, b);
  return odds <= 1 ? draw_binomial(stream, trials, odds)
                   : trials - draw_binomial(stream, trials, 1 / odds);
}

}  // namespace domainome
