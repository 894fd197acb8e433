// What a burst does to the generating function of a class's total. If a copy at
// the end of the branch has the function x(z), that is multiplied by
//
//   B(x) = 1 - sum over the scales of chance * (1 - x) / (1 - goes_on * x)
#pragma once

#include <cmath>

#include "core/tree/burst_law.h"
#include "core/tree/series.h"

namespace domainome::tree {

struct BurstTotals {
  // `seen` is 1 - x(0), with all its digits.
  BurstTotals(const BurstLaw& law, const Series& x, double seen)
      : log(x.terms.size(), 0), by_odds(log), by_ratio(log), by_copy(log) {
    const std::size_t order = x.terms.size();
    Series rest = x * -1;
    rest.terms[0] = seen;
    Series inverse = log;
    Series taken = log;
    for (std::size_t scale = 0; scale < BurstLaw::scales; ++scale) {
      const double goes_on = law.goes_on[scale];
      inverse.set_geometric(x, goes_on, 1 - goes_on + goes_on * seen);
      const double chance = law.chances[scale];
      taken.add_product(rest, inverse, chance);
      by_ratio.add_product(
          rest, inverse, chance * (law.mean_rank - static_cast<double>(scale)));
      by_copy.add_product(inverse, inverse, law.of_one[scale]);
    }
    Series value = taken * -1;
    value.terms[0] += 1;
    inverse = value.inverse();
    log.terms[0] = std::log1p(-taken.terms[0]);
    for (std::size_t k = 1; k < order; ++k) {
      log.terms[k] = value.integral_term(inverse, k);
    }
    by_odds.add_product(taken, inverse, -law.calm);
    by_ratio = by_ratio * inverse;
    by_copy = by_copy * inverse;
  }

  // log B, and its derivatives by the logarithms of the odds and the ratio, and
  // by x.
  Series log;
  Series by_odds;
  Series by_ratio;
  Series by_copy;
};

}  // namespace domainome::tree
