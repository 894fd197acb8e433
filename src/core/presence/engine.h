// A table of presence and absence on a tree. As `Engine` does for counts, it
// keeps the patterns from one run to the next and spreads blocks over threads.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/presence/sweep.h"
#include "core/runner.h"
#include "core/tree/results.h"

namespace domainome::tree {

class PresenceEngine {
 public:
  // With `share`, posteriors are summed over blocks of classes. Without, a
  // block is one profile, and its posterior that of a single class.
  PresenceEngine(Shape shape, const Table& table, bool share)
      : shape_(std::move(shape)),
        table_(table),
        share_(share),
        blocks_(cut_blocks(table, share ? shared_room(shape_, table) : 1)) {}

  const Shape& shape() const { return shape_; }
  const Table& table() const { return table_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  int classes() const { return table_.classes; }

  // Fills `results` alone.
  void run(const PresenceMixture& mixture, int threads, const Report& report,
           const ClassResults& results) {
    run_blocks<false>(mixture, threads, report, results,
                      [](std::size_t, const WayTable&) {});
  }

  // Also calls collect(block, posterior), from any thread.
  template <class Collect>
  void run(const PresenceMixture& mixture, int threads, const Report& report,
           const ClassResults& results, Collect collect) {
    run_blocks<true>(mixture, threads, report, results, collect);
  }

 private:
  template <bool goes_down, class Collect>
  void run_blocks(const PresenceMixture& mixture, int threads,
                  const Report& report, const ClassResults& results,
                  Collect collect) {
    const WayTable chances(mixture);
    // A run that is cut short may leave mass in a sweep, so it keeps none.
    std::vector<PresenceSweep> sweeps = std::move(sweeps_);
    sweeps.resize(as_index(available_threads()));
    run_tasks(
        length(blocks_), threads, report, [&](TaskQueue& queue, Pulse& pulse) {
          PresenceSweep& sweep = sweeps[as_index(thread_number())];
          WayTable posterior(goes_down ? shape_.nodes() : 0,
                             chances.categories());
          const auto solve = [&](std::size_t index, const auto& patterns) {
            sweep.up(shape_, patterns, chances);
            weigh<goes_down>(blocks_[index], patterns, mixture, sweep, results);
            pulse.spend(patterns.patterns());
            if (!goes_down) return;
            sweep.down(shape_, patterns, chances, posterior);
            collect(index, posterior);
          };
          queue.drain(pulse, [&](Count index) {
            Block& block = blocks_[as_index(index)];
            if (!share_) {
              return solve(as_index(index),
                           SingleProfile(shape_, table_, block.example(0)));
            }
            if (!block.built()) block.build(shape_, table_, true);
            solve(as_index(index), block);
          });
        });
    sweeps_ = std::move(sweeps);
  }

  // Mixes the categories, and gives the sweep its classes' posterior weights.
  template <bool goes_down, class Patterns>
  void weigh(const Block& block, const Patterns& patterns,
             const PresenceMixture& mixture, PresenceSweep& sweep,
             const ClassResults& results) const {
    const auto count = static_cast<int>(mixture.size());
    std::vector<double> shares(mixture.size());
    double log_likelihood = 0;
    for (std::size_t at = 0; at < block.columns.size(); ++at) {
      const int column = block.columns[at];
      const int top = patterns.top(block.profile_of[at]);
      const bool fresh = column == block.example(block.profile_of[at]);
      if (fresh) log_likelihood = sweep.mix(top, mixture, shares);
      results.put(column, log_likelihood, shares);
      if (!goes_down || !(fresh || share_)) continue;
      for (int k = 0; k < count; ++k) {
        sweep.weigh(top, k, results.weight(column) * shares[as_index(k)]);
      }
    }
  }

  // The more profiles a block has, the more patterns they share. But two
  // threads need two blocks, and building one takes room for every cell.
  static int shared_room(const Shape& shape, const Table& table) {
    return std::clamp(
        std::min(table.classes / 2 + 64, (1 << 24) / shape.nodes()), 256, 4096);
  }

  Shape shape_;
  Table table_;
  bool share_;
  std::vector<Block> blocks_;
  std::vector<PresenceSweep> sweeps_;  // by thread
};

}  // namespace domainome::tree
