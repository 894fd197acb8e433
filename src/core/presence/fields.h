// What a posterior of two states gives for each request. The fields are those
// of the collectors in core/tree/, in the same order.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/presence/sweep.h"
#include "core/tree/information.h"
#include "core/tree/surprise.h"

namespace domainome::tree {

// Those of `ScoreCollector` without bursts, by node and category.
struct PresenceScores {
  static constexpr std::array<const char*, 5> names{
      "gain", "duplication", "loss", "copies", "classes"};
};

inline void write_scores(const PresenceMixture& mixture,
                         const WayTable& posterior, double* out) {
  for (int category = 0; category < posterior.categories(); ++category) {
    int node = 0;
    for (const PresenceBranch& branch : mixture[as_index(category)].branches) {
      const Ways<double> mass = posterior.at(node++, category);
      const Amounts score = branch.score(mass);
      const double present = mass.gained + mass.kept;
      for (const double field : {score.gain, 0.0, score.loss, present, present})
        *out++ = field;
    }
  }
}

// Those of `ChangeCollector`, for one node. Gives the place after them.
inline double* write_changes(const Ways<double>& mass, double* out) {
  const double present = mass.gained + mass.kept;
  for (const double field :
       {present, present, mass.gained, mass.lost, 0.0, 0.0})
    *out++ = field;
  return out;
}

// Those of `AncestorCollector`, likewise. `tail` is beyond each quantile.
inline double* write_ancestor(const Ways<double>& mass, double tail,
                              double* out) {
  out = write_changes(mass, out);
  *out++ = mass.absent + mass.lost < tail ? 1 : 0;
  *out++ = mass.gained + mass.kept > tail ? 1 : 0;
  return out;
}

// That of `ClassScoreCollector`. `shares` is the posterior of the categories,
// and one with next to none is passed over.
inline void write_gradient(const PresenceMixture& mixture,
                           const WayTable& posterior, const double* shares,
                           const double* seen, const Slopes& slopes,
                           double* gradient) {
  const Count nodes = length(mixture[0].branches);
  for (int category = 0; category < posterior.categories(); ++category) {
    const double share = shares[category];
    if (share < 1e-4) continue;
    Count cell = 3 * nodes * category;
    int node = 0;
    for (const PresenceBranch& branch : mixture[as_index(category)].branches) {
      const Amounts score = branch.score(posterior.at(node++, category));
      slopes.add(cell, score.gain - share * seen[cell], gradient);
      slopes.add(cell + 2, score.loss - share * seen[cell + 2], gradient);
      cell += 3;
    }
  }
}

// That of a change in the probability of presence, which counts in proportion.
inline Surprise surprise(const PresenceBranch& branch, double from, double to) {
  const double chance = to > from ? branch.chances.gained : branch.chances.lost;
  return {chance > 0 ? -std::abs(to - from) * std::log(chance) : 0, 0};
}

// Those of `SurpriseCollector`, which says how categories are mixed and a first
// origin is judged. A change's tail probability is its own chance.
class PresenceSurprise {
 public:
  PresenceSurprise(const Shape& shape, const PresenceMixture& mixture,
                   const double* chances_seen)
      : shape_(&shape) {
    const auto surprise = [](double chance) {
      return chance > 0 ? std::max(-std::log(chance), 0.0) : 0;
    };
    for (int node = 0; node < shape.nodes(); ++node) {
      for (std::size_t k = 0; k < mixture.size(); ++k) {
        const Ways<double> way = mixture[k].branches[as_index(node)].chances;
        events_.push_back({surprise(way.gained),
                           surprise(way.gained / chances_seen[k]),
                           surprise(way.lost)});
      }
    }
  }

  void write(const SingleProfile& profile, const WayTable& posterior,
             const double* shares, double* out) const {
    const std::vector<int> carriers = carriers_below(profile);
    const Events* events = events_.data();
    for (int node = 0; node < shape_->nodes(); ++node) {
      const bool origin = carriers[as_index(node)] == carriers.back();
      double change = 0;
      double inverse_tail = 0;
      for (int k = 0; k < posterior.categories(); ++k, ++events) {
        if (shares[k] < 1e-200) continue;
        const Ways<double> mass = posterior.at(node, k);
        const double own =
            (mass.gained * (origin ? events->origin : events->gain) +
             mass.lost * events->loss) /
            shares[k];
        change += mass.gained - mass.lost;
        inverse_tail += shares[k] * (own < 1e-6 ? 1 + own : std::exp(own));
      }
      *out++ = change;
      *out++ = std::log(inverse_tail);
    }
  }

 private:
  struct Events {
    double gain;
    double origin;
    double loss;
  };

  std::vector<int> carriers_below(const SingleProfile& profile) const {
    std::vector<int> carriers(as_index(shape_->nodes()));
    for (int node = 0; node < shape_->root(); ++node) {
      int& own = carriers[as_index(node)];
      if (shape_->observed(node)) own = profile.count(node, node);
      carriers[as_index(shape_->parent(node))] += own;
    }
    return carriers;
  }

  const Shape* shape_;
  std::vector<Events> events_;  // by category and node
};

}  // namespace domainome::tree
