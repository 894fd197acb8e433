// A branch's transition matrix among the sizes below some width. The copies
// that come from outside and those of each of the parent's i copies add up, so
// each row is the one before it, convolved with the law of one copy. A collapse
// then mixes each row with those before it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tree/branch.h"
#include "core/tree/stage.h"

namespace domainome::tree {

// What one branch gives, summed over classes: the derivatives of the
// log-likelihood, and the posterior copies and classes at its end.
struct BranchSums {
  Amounts score;
  double copies = 0;
  double classes = 0;
};

class Transitions {
 public:
  static constexpr int max_width = 48;
  using Row = std::array<double, max_width>;

  // Sizes at the branch's end are needed only below `ends`.
  DOMAINOME_INLINE void build(const Branch& branch, int width, int ends,
                              Arena& arena) {
    branch_ = &branch;
    width_ = width;
    ends_ = ends;
    rows_ = arena.zeros(width * width);
    gained_ = arena.take(width);
    if (branch.root) {
      const std::vector<double>& chances = branch.root->chances();
      std::copy_n(chances.begin(), std::min<Count>(ends, length(chances)),
                  rows_);
    } else {
      fill_first_row();
      for (int i = 1; i < width; ++i)
        add_copy(rows_ + place(i - 1), rows_ + place(i));
    }
    mixed_ = branch.collapse.befalls(width - 1) ? mixed_rows(arena) : rows_;
    columns_ = arena.take(width * ends);
    for (int j = 0; j < ends; ++j) {
      for (int i = 0; i < width; ++i) columns_[place(j) + i] = row(i)[j];
    }
  }

  const double* row(int parent) const { return mixed_ + place(parent); }
  const double* column(int size) const { return columns_ + place(size); }

  // `by_column` has the derivatives of the log-likelihood by the matrix, column
  // by column. `mass` gets the posterior of the size at the branch's end.
  DOMAINOME_INLINE BranchSums sums(const double* by_column, Row& mass) const {
    std::array<double, std::size_t{max_width} * max_width> by_row;
    double* pulls = by_row.data();
    for (int i = 0; i < width_; ++i) {
      for (int j = 0; j < width_; ++j)
        pulls[place(i) + j] = by_column[place(j) + i];
    }
    if (mixed_ != rows_) undo_collapse(pulls);
    Lanes parents = Lanes::all(0);
    Lanes lost = parents;
    for (int j = 0; j < ends_; j += Lanes::width) {
      Lanes own = Lanes::at(pulls + j) * Lanes::at(rows_ + j);
      for (int i = 1; i < width_; ++i) {
        const Lanes pull = Lanes::at(pulls + place(i) + j);
        const Lanes joint = pull * Lanes::at(rows_ + place(i) + j);
        own = own + joint;
        parents = parents + joint * i;
        // A copy that was lost leaves what one copy fewer would.
        lost = lost + pull * Lanes::at(rows_ + place(i - 1) + j) * i;
      }
      own.put(mass.data() + j);
    }
    BranchSums sums;
    for (int j = 1; j < ends_; ++j) {
      sums.copies += j * mass[as_index(j)];
      sums.classes += mass[as_index(j)];
    }
    if (branch_->root) {
      sums.score =
          Amounts::of(branch_->root->scores(mass.data(), {0, ends_ - 1}));
      return sums;
    }
    Events events;
    events.classes = mass[0] + sums.classes;
    events.lost = lost.sum() * branch_->p;
    events.kept = parents.sum() - events.lost;
    events.duplications = sums.copies - events.kept;
    if (!branch_->doubling) count_arrivals(pulls, events);
    sums.score = branch_->score(events);
    return sums;
  }

 private:
  Count place(int line) const { return Count{line} * width_; }

  DOMAINOME_INLINE double* mixed_rows(Arena& arena) const {
    const CollapseLaw& law = branch_->collapse;
    double* mixed = arena.zeros(width_ * width_);
    for (int j = 0; j < ends_; j += Lanes::width) {
      Lanes smaller = Lanes::all(0);
      for (int i = 0; i < width_; ++i) {
        const Lanes own = Lanes::at(rows_ + place(i) + j);
        (i < law.least
             ? own
             : own * law.calm() + smaller * (law.chance * reciprocals()[i]))
            .put(mixed + place(i) + j);
        smaller = smaller + own;
      }
    }
    return mixed;
  }

  // Turns derivatives by the mixed rows into those by the plain ones.
  DOMAINOME_INLINE void undo_collapse(double* pulls) const {
    const CollapseLaw& law = branch_->collapse;
    for (int j = 0; j < ends_; j += Lanes::width) {
      Lanes larger = Lanes::all(0);
      for (int i = width_ - 1; i >= 0; --i) {
        const Lanes own = Lanes::at(pulls + place(i) + j);
        (own * (i < law.least ? 1 : law.calm()) + larger)
            .put(pulls + place(i) + j);
        if (i >= law.least)
          larger = larger + own * (law.chance * reciprocals()[i]);
      }
    }
  }

  // From an empty parent: what gains leave, and then a burst.
  DOMAINOME_INLINE void fill_first_row() {
    const BurstLaw& burst = branch_->burst;
    Lanes passing = Lanes::all(0);
    double chance = std::exp(branch_->log_none);
    for (int j = 0; j < ends_; ++j) {
      gained_[j] = chance;
      rows_[j] = burst.calm * chance + passing.sum();
      passing = passing * Lanes::at(burst.goes_on.data()) +
                Lanes::at(burst.of_one.data()) * chance;
      chance *= (branch_->r + branch_->q * j) / (j + 1);
    }
  }

  DOMAINOME_INLINE void add_copy(const double* before, double* after) const {
    const double p = branch_->p;
    const double q = branch_->q;
    const double w = branch_->w;
    if (branch_->doubling) return add_doubled_copy(before, after);
    double line = 0;
    for (int j = 0; j < ends_; ++j) {
      after[j] = p * before[j] + line;
      line = q * line + w * before[j];
    }
  }

  void add_doubled_copy(const double* before, double* after) const {
    const double retention = branch_->doubling.retention;
    std::copy_n(before, ends_ - 1, after + 1);
    for (int extra = 0; extra < branch_->doubling.extra; ++extra) {
      for (int j = ends_ - 1; j > 0; --j) {
        after[j] += retention * (after[j - 1] - after[j]);
      }
    }
    for (int j = 0; j < ends_; ++j) {
      after[j] = branch_->p * before[j] + branch_->w * after[j];
    }
  }

  // Takes the copies that were gained or came in a burst out of the
  // duplications. That needs the derivatives by the first row, for which the
  // convolutions are undone in turn.
  DOMAINOME_INLINE void count_arrivals(const double* pulls,
                                       Events& events) const {
    const double p = branch_->p;
    const double q = branch_->q;
    const double w = branch_->w;
    Row pull;
    std::fill_n(pull.begin(), ends_, 0);
    for (int i = width_ - 1; i >= 0; --i) {
      double line = 0;
      for (int j = ends_ - 1; j >= 0; --j) {
        const double later = pull[as_index(j)];
        pull[as_index(j)] = pulls[place(i) + j] + p * later + line;
        line = q * line + w * later;
      }
    }
    const BurstLaw& burst = branch_->burst;
    Lanes larger = Lanes::all(0);
    Lanes bursts = larger;
    double beyond = 0;  // the mass of the histories that gained more than j
    for (int j = ends_ - 1; j >= 0; --j) {
      const double own = pull[as_index(j)];
      const double pace = branch_->r + q * j;
      const double gains = branch_->r > 0 ? beyond * branch_->r / pace : 0;
      events.gains += gains;
      events.duplications += beyond - gains - j * own * rows_[j];
      beyond += gained_[j] * (burst.calm * own + larger.sum());
      bursts = bursts + larger * gained_[j];
      larger = larger * Lanes::at(burst.goes_on.data()) +
               Lanes::at(burst.of_one.data()) * own;
    }
    bursts.put(events.bursts.data());
  }

  const Branch* branch_ = nullptr;
  int width_ = 0;
  int ends_ = 0;
  double* rows_ = nullptr;   // without a collapse
  double* mixed_ = nullptr;  // with it
  double* columns_ = nullptr;
  double* gained_ = nullptr;  // the law of what gains leave
};

}  // namespace domainome::tree
