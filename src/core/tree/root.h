// The law of a class's size at the root of a history. The class is there with
// the given odds. It then has one copy and a Poisson number more, of the mean
// `scale`. Or else its size j is from a tail in proportion to
//
//   j^-exponent * exp(-j / cutoff)
//
// That is a power law with a finite-size cutoff. So nearly all classes may be
// single, and yet a large one stays possible.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "core/tree/factorials.h"
#include "core/tree/shape.h"

namespace domainome::tree {

struct PowerTail {
  PowerTail(double power, double last) : exponent(power), cutoff(last) {
    for (int extra = 0; extra < max_size; ++extra) {
      const double weight = std::exp(log_weight(extra));
      // The rest of the tail is less than `cutoff` such terms.
      if (weight * cutoff < 1e-15 * total) break;
      total += weight;
      weights.push_back(weight);
    }
  }

  double log_weight(int extra) const {
    return -exponent * std::log1p(extra) - extra / cutoff;
  }

  double exponent;
  double cutoff;
  std::vector<double> weights;  // from one copy, as far as they add to `total`
  double total = 0;
};

class RootLaw {
 public:
  // Derivatives by the logarithms of the odds, the scale and the tail's odds.
  using Scores = std::array<double, 3>;

  RootLaw(double odds, double scale, double tail_odds,
          std::shared_ptr<const PowerTail> tail)
      : present_(odds / (1 + odds)),
        scale_(scale),
        tail_share_(tail_odds / (1 + tail_odds)),
        tail_(std::move(tail)),
        log_body_unit_(std::log(present_ / (1 + tail_odds)) - scale),
        chances_{1 / (1 + odds)},
        scores_{Scores{-present_, 0, 0}} {
    const double body_end = scale + 10 * std::sqrt(scale) + 20;
    const double tail_unit = present_ * tail_share_ / tail_->total;
    log_tail_unit_ = std::log(tail_unit);
    const Count known = length(tail_->weights);
    const auto end = static_cast<int>(
        std::clamp<double>(body_end, as_real(known), max_size));
    chances_.reserve(as_index(end + 1));
    scores_.reserve(as_index(end + 1));
    for (int extra = 0; extra < end; ++extra) {
      const double body = extra > 10 * body_end ? 0 : std::exp(log_body(extra));
      const double weight = extra < known ? tail_->weights[as_index(extra)]
                                          : std::exp(tail_->log_weight(extra));
      const double chance = body + tail_unit * weight;
      chances_.push_back(chance);
      scores_.push_back(mixed_scores(extra, chance > 0 ? body / chance : 0));
    }
  }

  double present() const { return present_; }
  // From size 0, as far as they add anything to a sum.
  const std::vector<double>& chances() const { return chances_; }

  double log_chance(int size) const {
    if (size == 0) return std::log(chances_[0]);
    const double body = log_body(size - 1);
    const double tail = log_tail_unit_ + tail_->log_weight(size - 1);
    return std::max(body, tail) + std::log1p(std::exp(-std::abs(body - tail)));
  }

  // The chance of one copy more, over that of `size`.
  double ratio(int size) const {
    return size + 1 < length(chances_) && chances_[as_index(size + 1)] > 1e-300
               ? chances_[as_index(size + 1)] / chances_[as_index(size)]
               : std::exp(log_chance(size + 1) - log_chance(size));
  }

  // Those of the logarithm of the chance of `size`.
  Scores scores(int size) const {
    if (size < length(scores_)) return scores_[as_index(size)];
    return mixed_scores(size - 1,
                        std::exp(log_body(size - 1) - log_chance(size)));
  }

  // Their sum over a posterior.
  Scores scores(const double* mass, const Window& sizes) const {
    Scores sums{};
    for (int size = sizes.lo; size <= sizes.hi; ++size) {
      const Scores own = scores(size);
      for (std::size_t k = 0; k < 3; ++k) {
        sums[k] += mass[size - sizes.lo] * own[k];
      }
    }
    return sums;
  }

 private:
  double log_body(int extra) const {
    return log_body_unit_ + extra * std::log(scale_) - log_factorials()[extra];
  }

  // `body` is the Poisson law's share of the chance of this size.
  Scores mixed_scores(int extra, double body) const {
    return {chances_[0], body * (extra - scale_), 1 - body - tail_share_};
  }

  double present_;
  double scale_;
  double tail_share_;
  std::shared_ptr<const PowerTail> tail_;
  double log_body_unit_;
  double log_tail_unit_ = 0;
  std::vector<double> chances_;
  std::vector<Scores> scores_;
};

}  // namespace domainome::tree
