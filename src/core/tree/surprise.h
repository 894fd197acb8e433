// How unlikely a change along a branch is, given the size that it starts from.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tree/ancestors.h"

namespace domainome::tree {

// Minus the logarithm of a tail probability, in two parts. Along a branch of
// several legs the rates add up, and the widest leg stands for all.
struct Surprise {
  void add(const Surprise& leg) {
    rate += leg.rate;
    log_width = std::max(log_width, leg.log_width);
  }

  double rate = 0;
  double log_width = 0;
};

// That of the chance that `from` copies become `to`, or go further from
// their mean, by the saddle-point method. Neither need be whole. The generating
// function is A(z) f(z)^from, with f(z) = p + w z / (1 - q z) and
// A(z) = none (1 - q z)^(-r / q); it is convenient in y = z / (1 - q z).
// Whatever a class keeps of a doubling is no surprise.
inline Surprise surprise(const Branch& branch, double from, double to) {
  const double p = branch.p;
  const double q = branch.q;
  const double r = branch.r;
  const double w = branch.w;
  if (branch.doubling || p + q + r == 0 || from + to < 1e-9) return {};
  // The tilted mean, r y + from w y (1 + q y) / (p + w y), equals `to`.
  const double a = w * (r + from * q);
  const double b = r * p + w * (from - to);
  const double root = std::sqrt(b * b + 4 * a * to * p);
  const double y = std::clamp(
      b > 0 ? 2 * to * p / (b + root) : (root - b + 1e-300) / (2 * a + 1e-300),
      1e-100, 1e100);
  const double log_z = std::log(y / (1 + q * y));
  const double log_a =
      branch.log_none + (q > 0 ? r / q * std::log1p(q * y) : r * y);
  const double rate = to * log_z - log_a - from * std::log(p + w * y);
  const double kept = w * y / (p + w * y);
  const double variance =
      (1 + q * y) * (r * y + from * kept * (q * y + (1 + q * y) * (1 - kept)));
  const double width =
      -std::expm1(-std::abs(log_z)) * std::sqrt(2 * M_PI * variance);
  return {std::max(rate, 0.0), std::log(std::max(width, 1.0))};
}

// Collects, for each class and node, the posterior mean change and its
// surprise. A change that is extreme for a slow category would hide by making a
// fast one likely. So categories are weighed as if the branch had not been
// seen, and the mixed tail is then 1 / sum(posterior / tail). A class of a
// table has arisen somewhere, so its first origin is judged given that:
// `chances` are the categories' chances of reaching the table.
//
// The posterior allows for bursts and collapses, so with b the chance of one
// that is large enough, the categories' weights are posterior / (tail + b).
// Such a jump is what the test looks for, and is not in the tail. But in the
// last and fastest category, bursts also stand for classes that are faster
// still, as far as it duplicates at all. With an amount d of duplication, the
// share d / (1 + d) of them is in its tail. That is not so for a class that had
// yet to arise, since it had nothing to duplicate.
class SurpriseCollector : public NodeCollector {
 public:
  static constexpr std::array<const char*, 2> names{"change", "surprise"};

  SurpriseCollector(const Engine& engine, const Mixture& mixture,
                    const double* chances, const double* shares, double* array)
      : NodeCollector(engine, names.size(), array),
        shape_(&engine.shape()),
        mixture_(&mixture),
        chances_(chances),
        shares_(shares) {}

  void start(std::size_t index) {
    NodeCollector::start(index);
    sums_.assign(as_index(block().patterns()), {});
    journeys_.resize(as_index(block().profiles()));
    totals_.assign(as_index(block().patterns()), 0);
    for (int node = 0; node < shape_->nodes(); ++node) {
      for (int at = block().begin(node); at < block().end(node); ++at) {
        Count& total = totals_[as_index(at)];
        if (shape_->observed(node)) total = block().count(node, at);
        block().for_children(*shape_, node, at, [&](int, int below) {
          total += totals_[as_index(below)];
        });
      }
    }
  }

  void open(std::size_t category) { category_ = category; }

  void take(const Posterior& posterior) {
    const Moments parent(posterior.parent, posterior.passage->parents());
    const double from = parent.sum / parent.total;
    const double to =
        Moments(posterior.size, posterior.passage->sizes()).sum / parent.total;
    const double share =
        shares_[as_index(column(posterior)) * mixture_->size() + category_];
    const Branch& branch =
        (*mixture_)[category_].branches[as_index(posterior.node)];
    Journey& journey = journeys_[as_index(posterior.index)];
    if (posterior.node == shape_->root() ||
        !shape_->midway(shape_->parent(posterior.node))) {
      const bool origin =
          holds_all(posterior) && posterior.passage->parents().lo == 0;
      journey = {from, origin ? posterior.parent[0] / parent.total : 0, {}};
    }
    journey.surprise.add(surprise(branch, from, to));
    const double burst = to > from ? branch.burst.at_least(to - from) : 0;
    journey.jump += burst + branch.collapse.at_most(from, to);
    if (category_ + 1 == mixture_->size()) {
      const double duplication = branch.amounts.duplication;
      if (journey.absent < 0.5)
        journey.usual_burst += burst * duplication / (1 + duplication);
    }
    const double tail = -journey.surprise.rate - journey.surprise.log_width;
    const double either = log_sum(tail, std::log(journey.jump));
    const double usual = log_sum(tail, std::log(journey.usual_burst));
    double own = -either;
    if (journey.absent > 0)
      own += journey.absent * std::log(chances_[category_]);
    double* out = fields(posterior);
    out[0] += share * (to - journey.from);
    if (share == 0) return;
    Sums& sums =
        sums_[as_index(block().begin(posterior.node) + posterior.index)];
    sums.weights = log_sum(sums.weights, std::log(share) + std::max(own, 0.0));
    sums.tails = log_sum(sums.tails, std::log(share) + usual - either);
    out[1] = sums.weights - sums.tails;
  }

 private:
  // A class's way from the start of a branch, whose legs come one after
  // another.
  struct Journey {
    double from = 0;
    double absent = 0;  // the chance that the class had yet to arise
    Surprise surprise;
    double jump = 0;  // the chance that a burst or a collapse makes the change
    double usual_burst = 0;  // the part of it that is no surprise
  };
  // Logarithms of sums over the categories so far.
  struct Sums {
    double weights = -HUGE_VAL;
    double tails = -HUGE_VAL;
  };

  static double log_sum(double one, double other) {
    return std::max(one, other) + std::log1p(std::exp(-std::abs(one - other)));
  }

  bool holds_all(const Posterior& posterior) const {
    const int own = block().begin(posterior.node) + posterior.index;
    return totals_[as_index(own)] ==
           totals_[as_index(block().top(posterior.index))];
  }

  const Shape* shape_;
  const Mixture* mixture_;
  const double* chances_;
  const double* shares_;
  std::size_t category_ = 0;
  std::vector<Sums> sums_;         // by pattern
  std::vector<Count> totals_;      // the copies seen below each pattern
  std::vector<Journey> journeys_;  // by profile
};

}  // namespace domainome::tree
