// The gradient. The logarithm of P(s, j | i) is a sum of terms in i, s and j
// alone, so its posterior mean needs no joint law and costs next to nothing.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/tree/engine.h"

namespace domainome::tree {

// Numbers kept block by block, and added up in that order.
class BlockSums {
 public:
  BlockSums(const std::vector<Block>& blocks, Count width)
      : width_(width), values_(as_index(length(blocks) * width)) {}

  double* reset(std::size_t block) {
    double* row = values_.data() + block * as_index(width_);
    std::fill_n(row, width_, 0);
    return row;
  }

  void add_to(double* totals) const {
    for (Count at = 0; at < length(values_); at += width_) {
      for (Count k = 0; k < width_; ++k) totals[k] += values_[as_index(at + k)];
    }
  }

 private:
  Count width_;
  std::vector<double> values_;
};

// Sums what happened on one branch, over any number of patterns.
class EventTally {
 public:
  DOMAINOME_INLINE void add(const Posterior& posterior) {
    const Passage& passage = *posterior.passage;
    const Moments parent(posterior.start, passage.parents());
    const double kept = Moments(posterior.kept, passage.kept()).sum;
    events_.classes += parent.total;
    events_.kept += kept;
    events_.lost += parent.sum - kept;
    (Lanes::at(events_.bursts.data()) + Lanes::at(posterior.bursts.data()))
        .put(events_.bursts.data());
    sizes_ = {std::min(sizes_.lo, passage.kept().lo),
              std::max(sizes_.hi, passage.grown().hi)};
    if (length(moved_) < sizes_.hi + 8)
      moved_.resize(as_index(2 * sizes_.hi + 8));
    add(posterior.grown, passage.grown(), 1);
    add(posterior.kept, passage.kept(), -1);
  }

  // Gives the sums, and starts afresh.
  Events take(const Branch& branch) {
    // The step from k copies to k + 1 is a gain with probability r / (r + q k).
    double passing = 0;
    for (int k = sizes_.hi - 1; k >= sizes_.lo; --k) {
      passing += std::exchange(moved_[as_index(k + 1)], 0);
      const double gains =
          branch.r > 0 ? passing * branch.r / (branch.r + branch.q * k) : 0;
      events_.gains += gains;
      events_.duplications += passing - gains;
    }
    if (!sizes_.empty()) moved_[as_index(sizes_.lo)] = 0;
    sizes_ = {max_size, -1};
    return std::exchange(events_, {});
  }

 private:
  DOMAINOME_INLINE void add(const double* mass, const Window& sizes,
                            double sign) {
    double* moved = moved_.data() + sizes.lo;
    fill_lanes(moved, sizes.size(), [&](int k) {
      return Lanes::at(moved + k) + Lanes::at(mass + k) * sign;
    });
  }

  Events events_;
  std::vector<double> moved_;  // mass at each size, less the mass kept there
  Window sizes_{max_size, -1};
};

// The derivatives of a branch's log-likelihood, over any number of patterns.
class ScoreTally {
 public:
  DOMAINOME_INLINE void add(const Branch& branch, const Posterior& posterior) {
    if (branch.root) {
      const RootLaw::Scores own =
          branch.root->scores(posterior.size, posterior.passage->sizes());
      for (std::size_t k = 0; k < own.size(); ++k) root_[k] += own[k];
    } else {
      events_.add(posterior);
    }
  }

  // Gives them, and starts afresh.
  Amounts take(const Branch& branch) {
    return branch.root ? Amounts::of(std::exchange(root_, {}))
                       : branch.score(events_.take(branch));
  }

 private:
  EventTally events_;
  RootLaw::Scores root_{};
};

// Collects the scores of the amounts and two sums, for each node and category.
class ScoreCollector : public NoCollector {
 public:
  static constexpr std::array<const char*, 7> names{
      "gain",        "duplication", "loss",   "burst",
      "burst_ratio", "copies",      "classes"};

  static constexpr bool sums_suffice = true;

  ScoreCollector(const Mixture& mixture, BlockSums& sums)
      : mixture_(&mixture), sums_(&sums) {}

  void start(std::size_t block) { row_ = sums_->reset(block); }

  void open(std::size_t category) {
    branches_ = &(*mixture_)[category].branches;
    own_ = row_ + names.size() * category * branches_->size();
  }

  DOMAINOME_INLINE void take(const Posterior& posterior) {
    tally_.add((*branches_)[as_index(posterior.node)], posterior);
    const Window sizes = posterior.passage->sizes();
    const Moments moments(posterior.size, sizes);
    copies_ += moments.sum;
    classes_ += moments.total - (sizes.lo == 0 ? posterior.size[0] : 0);
  }

  void finish_node(int node) {
    take_sums(node, {tally_.take((*branches_)[as_index(node)]),
                     std::exchange(copies_, 0), std::exchange(classes_, 0)});
  }

  void take_sums(int node, const BranchSums& sums) {
    double* fields = own_ + names.size() * as_index(node);
    sums.score.add_to<Branch>(fields, 1);
    fields[Branch::amount_count] = sums.copies;
    fields[Branch::amount_count + 1] = sums.classes;
  }

 private:
  const Mixture* mixture_;
  BlockSums* sums_;
  const std::vector<Branch>* branches_ = nullptr;
  double* row_ = nullptr;
  double* own_ = nullptr;
  ScoreTally tally_;
  double copies_ = 0;
  double classes_ = 0;
};

}  // namespace domainome::tree
