#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/simulate/histories.h"
#include "core/simulate/tally.h"

namespace domainome {

// For each read: the classes, the log score, and the classes of each size up to
// `max_size`. Then for each rank: at how many reads that class was present.
using Tallies = std::vector<Tally>;

struct EnsembleLayout {
  Count max_size;
  double score_unit;  // scores are tallied as whole multiples of this
  bool occurrence;

  Count width() const { return 2 + max_size; }
};

inline void add_tallies(Tallies& total, const Tallies& part) {
  total.resize(std::max(total.size(), part.size()));
  for (std::size_t i = 0; i < part.size(); ++i) total[i].add(part[i]);
}

// How many classes of one history were present at each number of reads. A class
// that has died never returns, so births and deaths tell.
class Lifetimes {
 public:
  explicit Lifetimes(Count reads)
      : births_(as_index(reads)),
        alive_since_(as_index(reads)),
        lasted_(as_index(reads) + 1) {}

  template <class State>
  void read(Count read, State& genome) {
    genome.for_each_death([&](Count birth) {
      const Count first =
          std::upper_bound(births_.begin(), births_.begin() + read, birth) -
          births_.begin();
      --alive_since_[as_index(first)];
      ++lasted_[as_index(read - first)];
      --alive_;
    });
    births_[as_index(read)] = genome.births();
    alive_since_[as_index(read)] = genome.classes() - alive_;
    alive_ = genome.classes();
  }

  // Calls visit(reads) for each class, by falling reads, and starts afresh.
  template <class Visit>
  void finish(Visit visit) {
    const Count reads = length(births_);
    for (Count span = reads; span > 0; --span) {
      const Count classes = std::exchange(lasted_[as_index(span)], 0) +
                            alive_since_[as_index(reads - span)];
      for (Count i = 0; i < classes; ++i) visit(span);
    }
    alive_ = 0;
  }

 private:
  std::vector<Count> births_;       // before each read
  std::vector<Count> alive_since_;  // each read
  std::vector<Count> lasted_;       // the dead, by their number of reads
  Count alive_ = 0;
};

class EnsembleRecorder {
 public:
  EnsembleRecorder(Count reads, EnsembleLayout layout, Tallies& tallies)
      : layout_(layout),
        first_rank_(as_index(reads * layout.width())),
        tallies_(&tallies),
        spectrum_(as_index(layout.max_size) + 2),
        lifetimes_(reads) {
    tallies.resize(first_rank_);
  }

  template <class State>
  void read(Count /*task*/, Count read, State& genome, const Pool& pool) {
    Tally* row = tallies_->data() + read * layout_.width();
    row[0].add(genome.classes());
    row[1].add(std::llround(pool.log_score() / layout_.score_unit));
    genome.for_each_size([&](Count size, Count classes) {
      spectrum_[as_index(std::min(size, layout_.max_size + 1))] += classes;
    });
    for (Count size = 1; size <= layout_.max_size; ++size) {
      const Count classes = std::exchange(spectrum_[as_index(size)], 0);
      if (classes > 0) row[1 + size].add(classes);
    }
    if (layout_.occurrence) lifetimes_.read(read, genome);
  }

  void finish(Count /*task*/, const Pool& /*pool*/) {
    if (!layout_.occurrence) return;
    std::size_t rank = first_rank_;
    lifetimes_.finish([&](Count reads) {
      if (rank == tallies_->size()) tallies_->emplace_back();
      (*tallies_)[rank++].add(reads);
    });
  }

 private:
  EnsembleLayout layout_;
  std::size_t first_rank_;
  Tallies* tallies_;
  std::vector<Count> spectrum_;
  Lifetimes lifetimes_;
};

inline Tallies tally_ensemble(const Job& job, EnsembleLayout layout,
                              const Report& report) {
  std::vector<Tallies> by_thread(as_index(available_threads()));
  run_histories(job, report, [&] {
    return EnsembleRecorder(job.reads(), layout,
                            by_thread.at(as_index(thread_number())));
  });
  Tallies total;
  for (const Tallies& part : by_thread) add_tallies(total, part);
  return total;
}

}  // namespace domainome
