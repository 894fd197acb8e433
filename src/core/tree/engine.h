// A table on a tree. The engine keeps its patterns and bounds from one set of
// rates to the next, and spreads the blocks over threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "core/tree/any_sweep.h"
#include "core/tree/results.h"

namespace domainome::tree {

// A run that would take more work than it was allowed.
struct OverBudget {};

// For a run that wants the classes' likelihoods alone. Other collectors are
// built on it, and may change its two properties.
struct NoCollector {
  // May it be told to take_sums(node, sums), in place of single patterns?
  static constexpr bool sums_suffice = false;
  // Does it wait until the bounds hold? That takes one more pass, but spares it
  // the passes that fail, and the weights that serve only to check bounds.
  static constexpr bool waits = false;

  void start(std::size_t /*block*/) {}
  void open(std::size_t /*category*/) {}
  void take(const Posterior& /*posterior*/) {}
  void finish_node(int /*node*/) {}
  void finish() {}
};

class Engine {
 public:
  // With `share`, collectors get sums over classes; without, single profiles.
  // An engine that is `for_scores` cuts its blocks to suit those.
  Engine(Shape shape, const Table& table, bool share, bool for_scores,
         double tolerance)
      : shape_(std::move(shape)),
        table_(table),
        share_(share),
        tolerance_(tolerance),
        blocks_(cut_blocks(table, share ? shared_room(shape_) : 4, for_scores)),
        bounds_(blocks_.size()),
        widths_(blocks_.size()) {}

  const Shape& shape() const { return shape_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  double tolerance() const { return tolerance_; }
  int classes() const { return table_.classes; }
  // The work of the last run. Like its results, it does not depend on threads.
  double effort() const { return as_real(effort_); }
  void set_budget(double effort) { budget_ = effort; }

  // Calls make_collector() on each thread. A collector is told to start(block),
  // then for each category open(category), take(posterior) and
  // finish_node(node) from the root down. A block is started again if its
  // bounds fail; at last comes finish().
  template <class MakeCollector>
  void run(const Mixture& mixture, int threads, const Report& report,
           const ClassResults& results, MakeCollector make_collector) {
    std::vector<Guess> guesses;
    if (bounded_ != mixture.size()) {
      for (const Category& category : mixture) {
        guesses.emplace_back(shape_, category.branches);
      }
    }
    // A run that is cut short leaves bounds that are no guide.
    bounded_ = 0;
    effort_ = 0;
    sweeps_.resize(as_index(available_threads()));
    run_tasks(
        length(blocks_), threads, report, [&](TaskQueue& queue, Pulse& pulse) {
          std::vector<AnySweep>& sweeps = sweeps_[as_index(thread_number())];
          sweeps.resize(mixture.size());
          for (AnySweep& sweep : sweeps) sweep.take_effort();
          auto collector = make_collector();
          queue.drain(pulse, [&](Count index) {
            prepare(as_index(index), guesses);
            solve(as_index(index), mixture, sweeps, pulse, results, collector);
          });
        });
    bounded_ = mixture.size();
  }

 private:
  // A block should fit the cache. But a node without genomes costs as much for
  // a block as for one class, so where those are most, blocks are larger.
  static int shared_room(const Shape& shape) {
    const int seen = shape.nodes_seen();
    return std::clamp(32768 / seen, 192, 512) * (shape.nodes() / seen);
  }

  void prepare(std::size_t index, const std::vector<Guess>& guesses) {
    Block& block = blocks_[index];
    if (!block.built()) block.build(shape_, table_, share_);
    if (guesses.empty()) return;
    widths_[index].assign(guesses.size(), SmallSweep::width_for(block.largest));
    bounds_[index].clear();
    for (const Guess& guess : guesses) {
      bounds_[index].push_back(guess.bounds(block, tolerance_));
    }
  }

  template <class Collector>
  void solve(std::size_t index, const Mixture& mixture,
             std::vector<AnySweep>& sweeps, Pulse& pulse,
             const ClassResults& results, Collector& collector) {
    if constexpr (Collector::waits) {
      NoCollector none;
      settle(index, mixture, sweeps, pulse, results, none);
      weigh(blocks_[index], mixture, sweeps, results, 0);
      collector.start(index);
      for (std::size_t k = 0; k < sweeps.size(); ++k) {
        collector.open(k);
        sweeps[k].collect(collector);
      }
    } else {
      settle(index, mixture, sweeps, pulse, results, collector);
    }
    collector.finish();
  }

  // Sweeps a block until its bounds hold in every category.
  template <class Collector>
  void settle(std::size_t index, const Mixture& mixture,
              std::vector<AnySweep>& sweeps, Pulse& pulse,
              const ClassResults& results, Collector& collector) {
    const Block& block = blocks_[index];
    const std::size_t count = mixture.size();
    std::vector<char> held(count);
    std::vector<char> opened(count);
    std::vector<char> tried;
    for (int round = 0;; ++round) {
      for (std::size_t k = 0; k < count; ++k) {
        if (held[k] != 0) continue;
        mark_tried(block, results.tried, k, count, tried);
        std::vector<Bounds>& bounds = bounds_[index][k];
        int* width = Collector::sums_suffice ? &widths_[index][k] : nullptr;
        const SweepTask task{&shape_,    &block,        &mixture[k].branches,
                             &tried,     bounds.data(), width,
                             tolerance_, &pulse};
        sweeps[k].up(task);
        // Where a rate is zero, narrow windows can make data look impossible.
        if (opened[k] != 0 || all_possible(tried, sweeps[k])) continue;
        opened[k] = 1;
        for (Bounds& each : bounds) {
          each.include({0, as_bound(block.largest + 1), 0});
        }
        sweeps[k].up(task);
      }
      // A category that seems to have no share may owe that to its bounds.
      weigh(block, mixture, sweeps, results, std::min(30 * tolerance_, 1e-5));
      collector.start(index);
      const std::size_t failed = send_down(sweeps, round == 0, held, collector);
      for (AnySweep& sweep : sweeps) effort_ += sweep.take_effort();
      if (effort() > budget_) throw OverBudget{};
      if (failed == count) return;
      if (round == max_rounds_) throw sweeps[failed].unsettled();
    }
  }

  // Gives the first category whose bounds did not hold, or else their number.
  // Those that held before wait until the others do. Bounds that narrow and
  // widen by turns need never settle, so they narrow in the first round alone.
  template <class Collector>
  static std::size_t send_down(std::vector<AnySweep>& sweeps, bool first_round,
                               std::vector<char>& held, Collector& collector) {
    const std::vector<char> before = held;
    std::size_t failed = held.size();
    for (const char waits : {char{0}, char{1}}) {
      const bool void_already = failed < held.size();
      for (std::size_t k = 0; k < held.size(); ++k) {
        if (before[k] != waits) continue;
        if (void_already) {
          sweeps[k].unweigh();
          continue;
        }
        collector.open(k);
        held[k] = static_cast<char>(sweeps[k].down(collector, first_round));
        if (held[k] == 0) failed = std::min(failed, k);
      }
    }
    return failed;
  }

  static void mark_tried(const Block& block, const int* by_class,
                         std::size_t category, std::size_t count,
                         std::vector<char>& tried) {
    tried.assign(as_index(block.profiles()), 1);
    if (by_class == nullptr) return;
    for (int profile = 0; profile < block.profiles(); ++profile) {
      tried[as_index(profile)] = static_cast<char>(
          by_class[as_index(block.example(profile)) * count + category]);
    }
  }

  static bool all_possible(const std::vector<char>& tried,
                           const AnySweep& sweep) {
    for (int profile = 0; profile < length(tried); ++profile) {
      if (tried[as_index(profile)] != 0 && !sweep.possible(profile)) {
        return false;
      }
    }
    return true;
  }

  // Mixes the categories, and gives each sweep its classes' posterior weights.
  void weigh(const Block& block, const Mixture& mixture,
             std::vector<AnySweep>& sweeps, const ClassResults& results,
             double least_share) const {
    const std::size_t count = mixture.size();
    std::vector<double> shares(count);
    double log_likelihood = 0;
    for (std::size_t at = 0; at < block.columns.size(); ++at) {
      const int profile = block.profile_of[at];
      const int column = block.columns[at];
      const bool fresh = column == block.example(profile);
      if (fresh) {
        for (std::size_t k = 0; k < count; ++k) {
          shares[k] = sweeps[k].log_likelihood(profile);
        }
        log_likelihood = mix_categories(mixture, shares);
      }
      results.put(column, log_likelihood, shares);
      if (!fresh && !share_) continue;
      const double weight = results.weight(column);
      for (std::size_t k = 0; k < count; ++k) {
        sweeps[k].weigh(profile, weight * std::max(shares[k], least_share));
      }
    }
  }

  // Turns a class's log-likelihood in each category into its posterior
  // `shares`, and gives its log-likelihood.
  static double mix_categories(const Mixture& mixture,
                               std::vector<double>& shares) {
    for (const double log_likelihood : shares) {
      if (std::isnan(log_likelihood) || log_likelihood > 1) {
        throw std::range_error("These rates are too extreme to compute with.");
      }
    }
    const double most = *std::max_element(shares.begin(), shares.end());
    if (shares.size() == 1 || std::isinf(most)) {
      std::fill(shares.begin(), shares.end(), 1);
      return most;
    }
    double total = 0;
    for (std::size_t k = 0; k < shares.size(); ++k) {
      total += shares[k] = mixture[k].weight * std::exp(shares[k] - most);
    }
    for (double& share : shares) share /= total;
    return most + std::log(total);
  }

  // Doubling takes a window to the largest size in under twenty.
  static constexpr int max_rounds_ = 100;
  Shape shape_;
  Table table_;
  bool share_;
  double tolerance_;
  double budget_ = 0;
  std::atomic<Count> effort_{0};
  std::size_t bounded_ = 0;  // the categories that have bounds
  std::vector<Block> blocks_;
  std::vector<std::vector<std::vector<Bounds>>>
      bounds_;                                 // by block and category
  std::vector<std::vector<int>> widths_;       // likewise
  std::vector<std::vector<AnySweep>> sweeps_;  // by thread and category
};

}  // namespace domainome::tree
