// What one branch does to a class, in two stages:
//
//   parent's size i --thin--> s kept --grow--> child's size j
//
// Each copy leaves descendants with probability 1 - p. The s that do, and the
// gains, then add a negative binomial number of copies:
//
//   P(s, j | i) = C(i, s) p^(i-s) w^s
//                 * none * prod_{k=s}^{j-1} (r + q k) / (j-s)!
//
// with w = (1 - p)(1 - q), and `none` the chance that gains leave nothing. The
// root's law is a branch from an empty parent, unless it is a `RootLaw`.
//
// A history's branch may start with a collapse, which takes from i, and end
// with a burst, which adds to j.
//
// A branch may double in place of growing. A genome duplication is such a
// branch without loss. So is a genome's surplus, and there the loss is what a
// draft lacks.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "core/tree/burst_law.h"
#include "core/tree/collapse.h"
#include "core/tree/root.h"

namespace domainome::tree {

// Rates times the branch's length, and the two numbers of a `BurstLaw`; or
// derivatives by their logarithms. The three parameters of a `RootLaw` take the
// first places.
struct Amounts {
  static Amounts of(const RootLaw::Scores& three) {
    return {three[0], three[1], three[2]};
  }

  double gain = 0;
  double duplication = 0;
  double loss = 0;
  double burst = 0;
  double burst_ratio = 0;

  // Adds the amounts that a `Law` has.
  template <class Law>
  void add_to(double* sums, double weight) const {
    const std::array<double, 5> all{gain, duplication, loss, burst,
                                    burst_ratio};
    for (std::size_t k = 0; k < Law::amount_count; ++k)
      sums[k] += weight * all[k];
  }
};

// Expected numbers of what happened on a branch, summed over classes.
struct Events {
  double classes = 0;
  double kept = 0;
  double lost = 0;
  double gains = 0;
  double duplications = 0;
  BurstLaw::ByScale bursts{};
};

// The constants of bursts and collapses. Only a branch that has bursts has
// collapses.
struct Jumps {
  BurstLaw::ByScale burst_means{};
  CollapseLaw collapse;
};

// Each copy makes `extra` more, and each of those stays with the chance
// `retention`, which is 1 - exp(-amount).
struct Doubling {
  Doubling(int copies, double given)
      : extra(given > 0 ? copies - 1 : 0),
        amount(extra > 0 ? std::min(given, 100.0) : 0),
        retention(-std::expm1(-amount)),
        log_retention(std::log(retention)),
        odds(std::expm1(amount)) {}

  explicit operator bool() const { return extra > 0; }
  int copies() const { return extra + 1; }
  int fewest() const { return retention < 1 ? 1 : copies(); }
  double growth() const { return 1 + extra * retention; }

  Window sizes_from(int size) const {
    return {fewest() * size, copies() * size};
  }
  Window sizes_to(const Window& sizes) const {
    return {(sizes.lo + extra) / copies(), sizes.hi / fewest()};
  }

  // The derivative by the logarithm of the amount.
  double score(const Events& events) const {
    return amount * (events.duplications / retention - extra * events.kept);
  }

  int extra;
  double amount;
  double retention;
  double log_retention;
  double odds;
};

struct Branch {
  static constexpr std::size_t amount_count = 5;

  // With `copies` above 1, the amount of duplication is that of a doubling, and
  // there must be no gain.
  Branch(Amounts given, int copies, const Jumps& jumps = {})
      : doubling(copies, given.duplication),
        burst(given.burst, given.burst_ratio, jumps.burst_means),
        collapse(burst ? jumps.collapse : CollapseLaw{}) {
    if (doubling) given.duplication = 0;
    amounts = given;
    // G = expm1(drift) / drift and 1 + duplication G, as logarithms: on a long
    // branch both overflow.
    const double drift = given.duplication - given.loss;
    const double pace = std::abs(drift);
    const double log_g =
        pace == 0 ? 0
                  : std::max(drift, 0.0) + std::log(-std::expm1(-pace) / pace);
    const double log_odds = std::log(given.duplication) + log_g;
    log_calm =
        -std::max(log_odds, 0.0) - std::log1p(std::exp(-std::abs(log_odds)));
    const double unit = std::exp(log_g + log_calm);
    p = given.loss * unit;
    q = given.duplication * unit;
    r = given.gain * unit;
    log_survive = std::min(drift + log_calm, 0.0);
    log_none = q > 0 ? r / q * log_calm : -r;
    // Below this, w matters only through the copies that must be kept.
    w = std::max(std::exp(log_w()), 1e-60);
    log_w_rest = w > 1e-60 ? 0 : log_w() - std::log(w);
  }

  explicit Branch(std::shared_ptr<const RootLaw> law) : Branch(Amounts{}, 1) {
    root = std::move(law);
    log_none = -std::log1p(root->present() / root->chances()[0]);
  }

  double log_w() const { return log_survive + log_calm; }

  // The numbers kept that can lead to some of `sizes`.
  Window sources(const Window& sizes) const {
    if (doubling) return doubling.sizes_to(sizes);
    return {r > 0 ? 0 : q > 0 ? std::min(sizes.lo, 1) : sizes.lo, sizes.hi};
  }

  // The log-likelihood's derivatives by the logarithms of the amounts: the
  // posterior mean of those of log P(s, j | i).
  Amounts score(const Events& events) const {
    if (doubling) {
      return {0, doubling.score(events),
              (p > 0 ? events.lost * amounts.loss * (1 - p) / p : 0) -
                  events.kept * amounts.loss};
    }
    const double drift = amounts.duplication - amounts.loss;
    const double slope = std::abs(drift) < 1e-3
                             ? 0.5 + drift / 12 * (1 - drift * drift / 60)
                             : -1 / std::expm1(-drift) - 1 / drift;
    const double moves = events.lost + events.gains + events.duplications;
    const double pull = (moves + 2 * events.kept) * q + events.classes * r;
    const double by_drift = (moves - pull) * slope + events.kept;
    const double unborn = events.classes * log_none;
    return {
        events.gains + unborn,
        events.duplications - pull - unborn + amounts.duplication * by_drift,
        events.lost - amounts.loss * by_drift,
        burst.odds_score(events.bursts, events.classes),
        burst.ratio_score(events.bursts)};
  }

  std::shared_ptr<const RootLaw> root;  // null for any other branch
  Doubling doubling;
  BurstLaw burst;
  CollapseLaw collapse;
  Amounts amounts;
  double p, q, r, w;
  double log_survive;  // log(1 - p)
  double log_calm;     // log(1 - q)
  double log_none;
  double log_w_rest;  // what `w` lacks of its true value
};

// One category of classes: its share, and the branch to each node.
template <class Law>
struct CategoryOf {
  double weight;
  std::vector<Law> branches;
};

using Category = CategoryOf<Branch>;
using Mixture = std::vector<Category>;

}  // namespace domainome::tree
