// The choice between the two ways of pruning.
#pragma once

#include "core/tree/small_sweep.h"
#include "core/tree/sweep.h"

namespace domainome::tree {

// A block's sweep in one category: the small one while its width suffices.
class AnySweep {
 public:
  void up(const SweepTask& task) {
    is_small_ = task.width != nullptr && *task.width > 0 && small_.up(task);
    if (!is_small_) general_.up(task);
  }

  bool possible(int profile) const {
    return is_small_ ? small_.possible(profile) : general_.possible(profile);
  }
  double log_likelihood(int profile) const {
    return is_small_ ? small_.log_likelihood(profile)
                     : general_.log_likelihood(profile);
  }
  void weigh(int profile, double weight) {
    is_small_ ? small_.weigh(profile, weight) : general_.weigh(profile, weight);
  }
  void unweigh() { is_small_ ? small_.unweigh() : general_.unweigh(); }

  template <class Collector>
  bool down(Collector& collector, bool may_narrow) {
    if constexpr (Collector::sums_suffice) {
      if (is_small_) return small_.down(collector, may_narrow);
    }
    return general_.down(collector, may_narrow);
  }

  template <class Collector>
  void collect(Collector& collector) {
    static_assert(!Collector::sums_suffice);
    general_.collect(collector);
  }

  Count take_effort() { return small_.take_effort() + general_.take_effort(); }
  OutOfReach unsettled() const { return general_.unsettled(); }

 private:
  SmallSweep small_;
  Sweep general_;
  bool is_small_ = false;
};

}  // namespace domainome::tree
