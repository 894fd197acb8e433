// A burst: at the end of a branch, a class may get many copies at once. Their
// number is geometric, with one of four means. Each mean is `ratio` times as
// likely as the one before, so together they come near a power law.
#pragma once

#include <array>
#include <cmath>

#include "core/count.h"

namespace domainome::tree {

struct BurstLaw {
  static constexpr std::size_t scales = 4;
  using ByScale = std::array<double, scales>;

  BurstLaw(double odds, double ratio, const ByScale& means)
      : chance(odds / (1 + odds)), calm(1 / (1 + odds)) {
    if (odds == 0) return;
    double weight = 1;
    double total = 0;
    for (std::size_t k = 0; k < scales; ++k, weight *= ratio) {
      total += chances[k] = weight;
    }
    for (std::size_t k = 0; k < scales; ++k) {
      mean_rank += static_cast<double>(k) * chances[k] / total;
      chances[k] *= chance / total;
      of_one[k] = chances[k] / means[k];
      goes_on[k] = 1 - 1 / means[k];
    }
  }

  explicit operator bool() const { return chance > 0; }

  // The chance of a burst of `copies` or more, which need not be whole.
  double at_least(double copies) const {
    double sum = 0;
    for (std::size_t k = 0; k < scales; ++k) {
      sum += chances[k] * std::pow(goes_on[k], std::fmax(copies - 1, 0));
    }
    return sum;
  }

  // The log-likelihood's derivatives by the logarithms of the odds and the
  // ratio, if so many `classes` had so many `bursts`.
  double odds_score(const ByScale& bursts, double classes) const {
    double score = -chance * classes;
    for (const double number : bursts) score += number;
    return score;
  }
  double ratio_score(const ByScale& bursts) const {
    double score = 0;
    for (std::size_t k = 0; k < scales; ++k) {
      score += bursts[k] * (static_cast<double>(k) - mean_rank);
    }
    return score;
  }

  double chance;
  double calm;        // that of no burst
  ByScale chances{};  // of a burst of each scale
  ByScale of_one{};   // of one that adds a single copy
  ByScale goes_on{};  // that one adds another copy
  double mean_rank = 0;
};

}  // namespace domainome::tree
