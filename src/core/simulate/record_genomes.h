#pragma once

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "core/simulate/histories.h"

namespace domainome {

// The non-zero counts of one history, one read after another.
struct KeptHistory {
  struct Cell {
    Count column;
    Count size;
  };
  std::vector<Cell> cells;
  std::vector<std::size_t> ends;  // of each read's cells
  Count columns = 0;
};

// Keeps every genome. Columns are the pool's, or else number by birth the
// classes that some read has seen.
class GenomeRecorder {
 public:
  explicit GenomeRecorder(std::vector<KeptHistory>& kept) : kept_(&kept) {}

  template <class State>
  void read(Count task, Count /*read*/, const State& genome,
            const Pool& /*pool*/) {
    KeptHistory& history = (*kept_)[as_index(task)];
    std::size_t at = history.cells.size();
    history.cells.resize(at + as_index(genome.classes()));
    genome.for_each_class([&](Count birth, Count size) {
      history.cells[at++] = {birth, size};
    });
    history.ends.push_back(at);
    history.columns = genome.births();
    any_died_ = genome.births() > genome.classes();
  }

  void finish(Count task, const Pool& pool) {
    KeptHistory& history = (*kept_)[as_index(task)];
    if (!pool.taken().empty()) {
      relabel(history, pool.taken());
      history.columns = pool.size();
    } else if (history.columns > 8 * length(history.cells)) {
      close_gaps_by_sorting(history);
    } else if (any_died_) {
      close_gaps_by_counting(history);
    }
  }

 private:
  static void relabel(KeptHistory& history, const std::vector<Count>& column) {
    for (auto& cell : history.cells) {
      cell.column = column[as_index(cell.column)];
    }
  }

  void close_gaps_by_counting(KeptHistory& history) {
    scratch_.assign(as_index(history.columns) + 1, 0);
    for (const auto& cell : history.cells) {
      scratch_[as_index(cell.column) + 1] = 1;
    }
    std::partial_sum(scratch_.begin(), scratch_.end(), scratch_.begin());
    relabel(history, scratch_);
    history.columns = scratch_.back();
  }

  // For when most classes have died: memory must not grow with their number.
  void close_gaps_by_sorting(KeptHistory& history) {
    scratch_.clear();
    for (const auto& cell : history.cells) scratch_.push_back(cell.column);
    std::sort(scratch_.begin(), scratch_.end());
    scratch_.erase(std::unique(scratch_.begin(), scratch_.end()),
                   scratch_.end());
    for (auto& cell : history.cells) {
      cell.column =
          std::lower_bound(scratch_.begin(), scratch_.end(), cell.column) -
          scratch_.begin();
    }
    history.columns = length(scratch_);
  }

  std::vector<KeptHistory>* kept_;
  std::vector<Count> scratch_;
  bool any_died_ = false;
};

// The genomes of a job, as the rows of a column-compressed sparse matrix.
class KeptGenomes {
 public:
  KeptGenomes(const Job& job, const Report& report)
      : kept_(as_index(job.histories)) {
    run_histories(job, report, [&] { return GenomeRecorder(kept_); });
    for (const KeptHistory& history : kept_) {
      cells_ += length(history.cells);
      columns_ = std::max(columns_, history.columns);
    }
    if (cells_ > std::numeric_limits<int>::max()) {
      throw std::length_error("The genomes have over 2^31 non-zero counts.");
    }
  }

  Count cells() const { return cells_; }
  Count columns() const { return columns_; }

  // `starts` holds columns() + 1 zeros; `rows` and `counts` have cells()
  // places.
  void compress(int* starts, int* rows, double* counts,
                const Report& report) const {
    for (const KeptHistory& history : kept_) {
      for (const auto& cell : history.cells) ++starts[cell.column + 1];
    }
    std::partial_sum(starts, starts + columns_ + 1, starts);
    std::vector<int> next(starts, starts + columns_);
    Run run(1, [&](double /*share*/) { report(1); });
    Pulse pulse(run, true);
    int row = 0;
    for (const KeptHistory& history : kept_) {
      std::size_t at = 0;
      for (const std::size_t end : history.ends) {
        pulse.spend(static_cast<Count>(end - at));
        for (; at < end; ++at) {
          const int place = next[as_index(history.cells[at].column)]++;
          rows[place] = row;
          counts[place] = as_real(history.cells[at].size);
        }
        ++row;
      }
    }
  }

 private:
  std::vector<KeptHistory> kept_;
  Count cells_ = 0;
  Count columns_ = 0;
};

}  // namespace domainome
