#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/simulate/histories.h"

namespace domainome {

// Bin b holds the sizes above edge b - 1, up to edge b. One more bin holds the
// sizes above the last edge.
class SizeBins {
 public:
  explicit SizeBins(std::vector<Count> edges) : edges_(std::move(edges)) {
    for (Count size = 0; size < length(known_); ++size) {
      known_[as_index(size)] = search(size);
    }
  }

  Count count() const { return length(edges_) + 1; }
  Count of(Count size) const {
    return size < length(known_) ? known_[as_index(size)] : search(size);
  }

 private:
  Count search(Count size) const {
    return std::lower_bound(edges_.begin(), edges_.end(), size) -
           edges_.begin();
  }

  std::vector<Count> edges_;
  std::array<Count, 256> known_{};
};

// Writes each genome's number of classes, its largest class and the classes in
// each bin, one genome after another, into a table of zeros.
class SummaryRecorder {
 public:
  SummaryRecorder(const Job& job, const SizeBins& bins, double* table)
      : reads_(job.reads()), bins_(&bins), table_(table) {}

  static Count width(const SizeBins& bins) { return 2 + bins.count(); }

  template <class State>
  void read(Count task, Count read, const State& genome, const Pool& /*pool*/) {
    double* summary = table_ + (task * reads_ + read) * width(*bins_);
    Count largest = 0;
    genome.for_each_size([&](Count size, Count classes) {
      largest = std::max(largest, size);
      summary[2 + bins_->of(size)] += as_real(classes);
    });
    summary[0] = as_real(genome.classes());
    summary[1] = as_real(largest);
  }

  void finish(Count /*task*/, const Pool& /*pool*/) {}

 private:
  Count reads_;
  const SizeBins* bins_;
  double* table_;
};

}  // namespace domainome
