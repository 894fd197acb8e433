// What one branch does to a class that is only absent or present. With the
// amounts g of gain and l of loss, and h = (1 - exp(-g - l)) / (g + l),
//
//   P(absent -> present) = g h        P(present -> absent) = l h
//
// A genome's completeness is such a branch without gain. The root's law is a
// branch from an absent parent.
#pragma once

#include <cmath>
#include <vector>

#include "core/tree/branch.h"

namespace domainome::tree {

// A number for each way along a branch: its chance, or its posterior mass.
template <class Number>
struct Ways {
  Number absent;  // at both ends
  Number gained;
  Number lost;
  Number kept;
};

struct PresenceBranch {
  static constexpr std::size_t amount_count = 3;

  explicit PresenceBranch(const Amounts& amounts) {
    const double gain = amounts.gain;
    const double loss = amounts.loss;
    const double both = gain + loss;
    if (both == 0) return;
    const double unchanged = std::exp(-both);
    const double unit = -std::expm1(-both) / both;
    chances = {(loss + gain * unchanged) / both, gain * unit, loss * unit,
               (gain + loss * unchanged) / both};
    note_odds();
    // The derivative of log h by g + l.
    const double bend = both < 1e-3 ? both / 12 * (1 - both * both / 60) - 0.5
                                    : (unchanged / unit - 1) / both;
    gained_slopes_ = {1 + gain * bend, 0, loss * bend};
    lost_slopes_ = {gain * bend, 0, 1 + loss * bend};
  }

  // Its score by the logarithm of the odds stands where that of gain would.
  static PresenceBranch root(double odds) {
    PresenceBranch branch{Amounts{}};
    branch.chances = {1 / (1 + odds), odds / (1 + odds), 0, 1};
    branch.note_odds();
    branch.gained_slopes_ = {branch.chances.absent, 0, 0};
    return branch;
  }

  // The derivatives by the logarithms of the amounts, from those by the
  // logarithms of the chances of a gain and of a loss.
  Amounts chain(double by_gained, double by_lost) const {
    return {by_gained * gained_slopes_.gain + by_lost * lost_slopes_.gain, 0,
            by_gained * gained_slopes_.loss + by_lost * lost_slopes_.loss};
  }

  // The log-likelihood's derivatives by the logarithms of the amounts.
  Amounts score(const Ways<double>& mass) const {
    return chain(mass.gained - mass.absent * gain_odds_,
                 mass.lost - mass.kept * loss_odds_);
  }

  Ways<double> chances{1, 0, 0, 1};

 private:
  void note_odds() {
    gain_odds_ = chances.absent > 0 ? chances.gained / chances.absent : 0;
    loss_odds_ = chances.kept > 0 ? chances.lost / chances.kept : 0;
  }

  double gain_odds_ = 0;
  double loss_odds_ = 0;
  Amounts gained_slopes_;
  Amounts lost_slopes_;
};

using PresenceMixture = std::vector<CategoryOf<PresenceBranch>>;

}  // namespace domainome::tree
