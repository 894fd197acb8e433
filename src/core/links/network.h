// How closely a network joins two classes: G = (I - W)^-1, the weight of all
// walks between them, scaled to a unit diagonal.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "core/classes/table.h"
#include "core/links/panels.h"

namespace domainome::links {

class Network {
 public:
  // `weights` is symmetric, and its eigenvalues are at most `radius` in size.
  Network(const classes::Table& weights, double radius)
      : weights_(weights),
        single_(weights.count, weights.count + weights.start[weights.classes]),
        radius_(radius) {}

  Count effort() const { return length(single_); }

  // The columns of G for up to 24 classes, by Chebyshev's iteration, which
  // treats each column alike whatever is beside it.
  std::vector<Strip> columns(const std::vector<std::size_t>& sources,
                             Pulse& pulse) const {
    std::vector<Strip> previous(as_index(weights_.classes));
    std::vector<Strip> current = previous;
    const auto add_sources = [&](std::vector<Strip>& to, double amount) {
      for (std::size_t i = 0; i < sources.size(); ++i) {
        to[sources[i]].set(i, to[sources[i]][i] + static_cast<float>(amount));
      }
    };
    add_sources(current, 1);
    const double shrinks = radius_ / (1 + std::sqrt(1 - radius_ * radius_));
    const auto steps =
        static_cast<int>(std::log(tolerance_) / std::log(shrinks));
    double relaxation = 2;
    for (int step = 0; step < steps; ++step) {
      relaxation = 1 / (1 - radius_ * radius_ * relaxation / 4);
      vectorised(
          [&] { relax(previous, current, static_cast<float>(relaxation)); });
      add_sources(previous, relaxation);
      std::swap(previous, current);
      pulse.spend(effort());
    }
    return current;
  }

 private:
  static constexpr double tolerance_ = 1e-4;

  // previous = relaxation * W current + (1 - relaxation) * previous
  DOMAINOME_INLINE void relax(std::vector<Strip>& previous,
                              const std::vector<Strip>& current,
                              float relaxation) const {
    for (std::size_t node = 0; node < current.size(); ++node) {
      Strip sum{};
      for (int k = weights_.start[node]; k < weights_.start[node + 1]; ++k) {
        sum.add_scaled(current[as_index(weights_.genome[k])],
                       single_[as_index(k)]);
      }
      Strip next{};
      next.add_scaled(sum, relaxation);
      next.add_scaled(previous[node], 1 - relaxation);
      previous[node] = next;
    }
  }

  classes::Table weights_;
  std::vector<float> single_;
  double radius_;
};

// The scaled element of G for each pair. Only the columns of the classes that
// are in some pair are found, and none is kept.
inline std::vector<double> network_scores(const Network& network,
                                          std::size_t classes,
                                          const std::vector<int>& first,
                                          const std::vector<int>& second,
                                          int threads, const Report& report) {
  std::vector<std::vector<std::size_t>> pairs_of(classes);
  std::vector<bool> needed(classes);
  for (std::size_t pair = 0; pair < first.size(); ++pair) {
    pairs_of[as_index(first[pair])].push_back(pair);
    needed[as_index(first[pair])] = needed[as_index(second[pair])] = true;
  }
  std::vector<std::vector<std::size_t>> batches;
  for (std::size_t node = 0; node < classes; ++node) {
    if (!needed[node]) continue;
    if (batches.empty() || batches.back().size() == Strip::width) {
      batches.emplace_back();
    }
    batches.back().push_back(node);
  }
  std::vector<double> scores(first.size());
  std::vector<double> diagonal(classes);
  const auto solve = [&](const std::vector<std::size_t>& batch, Pulse& pulse) {
    const std::vector<Strip> found = network.columns(batch, pulse);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      diagonal[batch[i]] = found[batch[i]][i];
      for (const std::size_t pair : pairs_of[batch[i]]) {
        scores[pair] = found[as_index(second[pair])][i];
      }
    }
  };
  run_tasks(length(batches), threads, report,
            [&](TaskQueue& queue, Pulse& pulse) {
              queue.drain(pulse,
                          [&](Count i) { solve(batches[as_index(i)], pulse); });
            });
  for (std::size_t pair = 0; pair < first.size(); ++pair) {
    const double scale = std::sqrt(diagonal[as_index(first[pair])] *
                                   diagonal[as_index(second[pair])]);
    scores[pair] = std::clamp(scores[pair] / scale, 0.0, 1.0);
  }
  return scores;
}

}  // namespace domainome::links
