// Posterior sizes at the nodes, and changes along the branches.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/tree/score.h"

namespace domainome::tree {

// size, present, gained, lost, expanded, contracted
constexpr int ancestor_fields = 6;

// Given the number kept, the sizes at a branch's two ends are independent. A
// change runs on through the nodes that are midway, to the branch's true end.
class Changes {
 public:
  void add(const Posterior& posterior, double* fields) {
    const Passage& passage = *posterior.passage;
    const Window all = passage.sizes();
    fields[0] += Moments(posterior.size, all).sum;
    for (int j = std::max(all.lo, 1); j <= all.hi; ++j) {
      fields[1] += posterior.size[j - all.lo];
    }
    // A category that is followed only to check its bounds adds nothing.
    if (Moments(posterior.size, all).total < 1e-12) return;
    tabulate(posterior);
    if (kept_.empty() || sizes_.empty()) return;
    const Window parents = passage.parents();
    for (int i = parents.lo; i <= parents.hi; ++i) {
      const double mass = posterior.parent[i - parents.lo];
      if (mass < negligible_) continue;
      passage.visit_kept(i, [&](int s, double share) {
        if (s < kept_.lo || s > kept_.hi) return;
        const double weight = mass * share;
        fields[i == 0 ? 2 : 4] += weight * at_least(s, i + 1);
        if (i == 0) return;
        fields[3] += weight * (at_least(s, 0) - at_least(s, 1));
        fields[5] += weight * (at_least(s, 1) - at_least(s, i));
      });
    }
  }

 private:
  static constexpr double negligible_ = 1e-17;

  static Window support(const double* mass, const Window& all) {
    Window part = all;
    while (!part.empty() && mass[part.lo - all.lo] < negligible_) ++part.lo;
    while (!part.empty() && mass[part.hi - all.lo] < negligible_) --part.hi;
    return part;
  }

  // P(size >= j | s kept), as a row for each s.
  void tabulate(const Posterior& posterior) {
    const Passage& passage = *posterior.passage;
    const Passage* last = &passage;
    while (last->onward != nullptr) last = last->onward;
    kept_ = support(posterior.kept, passage.kept());
    sizes_ = last == &passage ? support(posterior.size, passage.sizes())
                              : last->sizes();
    tails_.assign(as_index(Count{kept_.size()} * (sizes_.size() + 1)), 0);
    for (int s = kept_.lo; s <= kept_.hi; ++s) {
      if (last == &passage) {
        passage.visit_sizes(s, [&](int j, double share) {
          if (j <= sizes_.hi) tails_[place(s, j)] += share;
        });
      } else {
        follow(passage, s, &tails_[place(s, sizes_.lo)]);
      }
      for (int j = sizes_.hi - 1; j >= sizes_.lo; --j) {
        tails_[place(s, j)] += tails_[place(s, j + 1)];
      }
    }
  }

  // The posterior of the size at the branch's end, given s kept here.
  __attribute__((noinline)) void follow(const Passage& first, int s,
                                        double* end) {
    const auto room = [](std::vector<double>& mass, const Window& sizes) {
      mass.assign(as_index(padded(sizes.size())), 0);
      return mass.data();
    };
    Window sizes = first.sizes();
    double* mass = room(size_mass_, sizes);
    first.visit_sizes(s,
                      [&](int j, double share) { mass[j - sizes.lo] = share; });
    for (const Passage* next = first.onward; next != nullptr;
         next = next->onward) {
      double* parent = room(parent_mass_, next->parents());
      std::copy_n(mass, sizes.size(), parent + sizes.lo - next->parents().lo);
      sizes = next->sizes();
      mass = room(size_mass_, sizes);
      next->send(parent, room(kept_mass_, next->kept()), mass);
    }
    std::copy_n(mass, sizes.size(), end);
  }

  std::size_t place(int s, int j) const {
    return as_index(Count{s - kept_.lo} * (sizes_.size() + 1) +
                    std::clamp(j - sizes_.lo, 0, sizes_.size()));
  }
  double at_least(int s, int j) const { return tails_[place(s, j)]; }

  Window kept_;
  Window sizes_;
  std::vector<double> tails_;
  std::vector<double> parent_mass_;
  std::vector<double> kept_mass_;
  std::vector<double> size_mass_;
};

// Collects the fields of each node, summed over classes.
class ChangeCollector : public NoCollector {
 public:
  explicit ChangeCollector(BlockSums& sums) : sums_(&sums) {}

  void start(std::size_t block) { row_ = sums_->reset(block); }
  void take(const Posterior& posterior) {
    changes_.add(posterior, row_ + Count{ancestor_fields} * posterior.node);
  }

 private:
  BlockSums* sums_;
  double* row_ = nullptr;
  Changes changes_;
};

// The base of collectors that fill an array of fields, by node, by class. Each
// class may have `extra` numbers after those.
class ClassCollector : public NoCollector {
 public:
  ClassCollector(const Engine& engine, int fields, double* array,
                 Count extra = 0)
      : engine_(&engine),
        fields_(fields),
        width_(Count{fields} * engine.shape().nodes() + extra),
        array_(array) {}

  void start(std::size_t block) {
    block_ = &engine_->blocks()[block];
    for (int profile = 0; profile < block_->profiles(); ++profile) {
      std::fill_n(row(block_->example(profile)), width_, 0);
    }
  }

  void finish() {
    for (std::size_t at = 0; at < block_->columns.size(); ++at) {
      const int example = block_->example(block_->profile_of[at]);
      if (block_->columns[at] == example) continue;
      std::copy_n(row(example), width_, row(block_->columns[at]));
    }
  }

 protected:
  const Block& block() const { return *block_; }
  int column(const Posterior& posterior) const {
    return block_->example(posterior.index);
  }
  double* fields(const Posterior& posterior) const {
    return row(column(posterior)) + Count{fields_} * posterior.node;
  }

  double* row(int column) const { return array_ + column * width_; }

 private:
  const Engine* engine_;
  int fields_;
  Count width_;
  double* array_;
  const Block* block_ = nullptr;
};

class AncestorCollector : public ClassCollector {
 public:
  AncestorCollector(const Engine& engine, double* array)
      : ClassCollector(engine, ancestor_fields, array) {}

  void take(const Posterior& posterior) {
    changes_.add(posterior, fields(posterior));
  }

 private:
  Changes changes_;
};

// Collects the mean of each size, and the mean of its square.
class MomentCollector : public ClassCollector {
 public:
  MomentCollector(const Engine& engine, double* array)
      : ClassCollector(engine, 2, array) {}

  void take(const Posterior& posterior) {
    const Window sizes = posterior.passage->sizes();
    double* out = fields(posterior);
    for (int size = sizes.lo; size <= sizes.hi; ++size) {
      const double part = size * posterior.size[size - sizes.lo];
      out[0] += part;
      out[1] += part * size;
    }
  }
};

}  // namespace domainome::tree
