// Tests every pair of classes, and keeps only those that may be discoveries.
#pragma once

#include <cmath>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "core/links/coincidence.h"
#include "core/links/neighbours.h"
#include "core/links/panels.h"

namespace domainome::links {

struct Pair {
  std::uint32_t first;
  std::uint32_t second;
  float correlation;
  float expected;
  int shared;
  double p_value;
};

struct PairSettings {
  double level;              // pairs with a larger p-value are dropped
  double least_correlation;  // whose size has a p-value of `level`
  double freedom;            // 1 / variance of a correlation's Fisher transform
  std::size_t neighbours;
  std::optional<std::size_t> focus;  // the only class whose pairs are tested
  Count part;                        // this call takes one band in `parts`
  Count parts;
};

struct PairScan {
  std::vector<std::deque<Pair>> pairs;  // by band
  Neighbours neighbours;
};

class PairScanner {
 public:
  // The vectors in `panels` have unit length, or are 0. The first of the
  // `views` has the changes of copies. A second may have those of presence.
  PairScanner(const Panels& panels, const std::vector<TableChanges>& views,
              const PairSettings& settings)
      : panels_(&panels), views_(&views), settings_(settings) {
    for (std::uint32_t a = 0; a < panels.vectors(); ++a) {
      testable_.push_back(views.front().classes[a].testable() ? 1 : 0);
      least_p_.push_back(test(a, a, 1).p_value);
    }
  }

  // Each class's p-value with a perfect copy of itself. None of its pairs is
  // given a smaller one.
  const std::vector<double>& least_p() const { return least_p_; }

  PairScan run(int threads, const Report& report) const {
    const Count tasks =
        (bands(*panels_) - settings_.part + settings_.parts - 1) /
        settings_.parts;
    const Neighbours none(panels_->vectors(), settings_.neighbours);
    PairScan scan{std::vector<std::deque<Pair>>(as_index(tasks)), none};
    std::mutex merging;
    run_tasks(tasks, threads, report, [&](TaskQueue& queue, Pulse& pulse) {
      Neighbours own = none;
      queue.drain(pulse, [&](Count task) {
        for_each_tile(
            *panels_, *panels_, task * settings_.parts + settings_.part, pulse,
            [&](std::size_t left, std::size_t right, const Tile& tile) {
              read(left, right, tile, own, scan.pairs[as_index(task)]);
            });
      });
      const std::scoped_lock lock(merging);
      scan.neighbours.add(own);
    });
    return scan;
  }

 private:
  void read(std::size_t left, std::size_t right, const Tile& tile,
            Neighbours& neighbours, std::deque<Pair>& pairs) const {
    for (std::size_t i = 0; i < panels_->used(left); ++i) {
      const auto a = static_cast<std::uint32_t>(left * Strip::width + i);
      // A profile against itself stands for any two classes that have it.
      if (left == right && wanted(a, a)) pairs.push_back(test(a, a, 1));
      for (std::size_t j = left == right ? i + 1 : 0; j < panels_->used(right);
           ++j) {
        const auto b = static_cast<std::uint32_t>(right * Strip::width + j);
        const float correlation = std::clamp(tile[i][j], -1.0F, 1.0F);
        if (testable_[a] != 0 && testable_[b] != 0) {
          neighbours.offer(a, {correlation, b});
          neighbours.offer(b, {correlation, a});
        }
        if (std::abs(correlation) < settings_.least_correlation) continue;
        const double least = std::max(least_p_[a], least_p_[b]);
        if (least > settings_.level || !wanted(a, b)) continue;
        Pair pair = test(a, b, correlation);
        pair.p_value = std::max(pair.p_value, least);
        if (pair.p_value <= settings_.level) pairs.push_back(pair);
      }
    }
  }

  bool wanted(std::size_t a, std::size_t b) const {
    return !settings_.focus || a == *settings_.focus || b == *settings_.focus;
  }

  // The larger of two p-values: the correlation's, and that of the changes.
  Pair test(std::uint32_t a, std::uint32_t b, float correlation) const {
    const int sign = correlation < 0 ? -1 : 1;
    Coincidence found = views_->front().test(a, b, sign);
    for (std::size_t view = 1; view < views_->size(); ++view) {
      const Coincidence other = (*views_)[view].test(a, b, sign);
      if (other.p_value < found.p_value) found = other;
    }
    // Bonferroni's factor, for two directions in each view.
    const double of_changes = 2 * as_real(length(*views_)) * found.p_value;
    const double of_correlation =
        std::erfc(std::atanh(std::abs(static_cast<double>(correlation))) *
                  std::sqrt(settings_.freedom / 2));
    return {a,
            b,
            correlation,
            static_cast<float>(found.expected),
            found.shared,
            std::min(1.0, std::max(of_changes, of_correlation))};
  }

  const Panels* panels_;
  const std::vector<TableChanges>* views_;
  PairSettings settings_;
  std::vector<char> testable_;
  std::vector<double> least_p_;
};

}  // namespace domainome::links
