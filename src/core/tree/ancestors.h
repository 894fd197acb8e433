// Posterior sizes at the nodes, and changes along the branches.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/tree/score.h"

namespace domainome::tree {

// Given the number kept, the sizes at a branch's two ends are independent. A
// change runs on through the nodes that are midway, to the branch's true end.
class Changes {
 public:
  enum Field : char { size, present, gained, lost, expanded, contracted };

  void add(const Posterior& posterior, double* fields) {
    const Passage& passage = *posterior.passage;
    const Window all = passage.sizes();
    fields[size] += Moments(posterior.size, all).sum;
    for (int j = std::max(all.lo, 1); j <= all.hi; ++j) {
      fields[present] += posterior.size[j - all.lo];
    }
    if (passage.follows_root_law()) return;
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
        fields[i == 0 ? gained : expanded] += weight * at_least(s, i + 1);
        if (i == 0) return;
        fields[lost] += weight * (at_least(s, 0) - at_least(s, 1));
        fields[contracted] += weight * (at_least(s, 1) - at_least(s, i));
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
  static constexpr std::array<const char*, 6> names{
      "size", "present", "gained", "lost", "expanded", "contracted"};

  explicit ChangeCollector(BlockSums& sums) : sums_(&sums) {}

  void start(std::size_t block) { row_ = sums_->reset(block); }
  void take(const Posterior& posterior) {
    changes_.add(posterior, row_ + names.size() * as_index(posterior.node));
  }

 private:
  BlockSums* sums_;
  double* row_ = nullptr;
  Changes changes_;
};

// The base of collectors that fill an array with `width` numbers for each
// class.
class ClassCollector : public NoCollector {
 public:
  ClassCollector(const Engine& engine, Count width, double* array)
      : engine_(&engine), width_(width), array_(array) {}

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
  double* row(int column) const { return array_ + column * width_; }

 private:
  const Engine* engine_;
  Count width_;
  double* array_;
  const Block* block_ = nullptr;
};

// The same, where those numbers are some fields for each node.
class NodeCollector : public ClassCollector {
 public:
  NodeCollector(const Engine& engine, std::size_t fields, double* array)
      : ClassCollector(
            engine, static_cast<Count>(fields) * engine.shape().nodes(), array),
        fields_(fields) {}

 protected:
  double* fields(int profile, int node) const {
    return row(block().example(profile)) + fields_ * as_index(node);
  }
  double* fields(const Posterior& posterior) const {
    return fields(posterior.index, posterior.node);
  }

 private:
  std::size_t fields_;
};

// Collects the fields of `Changes`, and two quantiles of each size.
class AncestorCollector : public NodeCollector {
 public:
  static constexpr std::array<const char*, 8> names{
      "size",     "present",    "gained",   "lost",
      "expanded", "contracted", "size_low", "size_high"};

  // `tail` is the probability beyond each quantile.
  AncestorCollector(const Engine& engine, double tail, double* array)
      : NodeCollector(engine, names.size(), array),
        nodes_(engine.shape().nodes()),
        tail_(tail) {}

  void start(std::size_t index) {
    NodeCollector::start(index);
    laws_.resize(std::max(laws_.size(), as_index(block().patterns())));
    for (std::vector<double>& law : laws_) law.clear();
  }

  void take(const Posterior& posterior) {
    changes_.add(posterior, fields(posterior));
    const Window sizes = posterior.passage->sizes();
    std::vector<double>& law = law_of(posterior.index, posterior.node);
    law.resize(std::max(law.size(), as_index(sizes.hi + 1)));
    for (int size = sizes.lo; size <= sizes.hi; ++size) {
      law[as_index(size)] += posterior.size[size - sizes.lo];
    }
  }

  void finish() {
    for (int profile = 0; profile < block().profiles(); ++profile) {
      for (int node = 0; node < nodes_; ++node) {
        double* limits = fields(profile, node) + ChangeCollector::names.size();
        limits[0] = quantile(law_of(profile, node), tail_);
        limits[1] = quantile(law_of(profile, node), 1 - tail_);
      }
    }
    NodeCollector::finish();
  }

 private:
  static int quantile(const std::vector<double>& law, double below) {
    int size = 0;
    while (size + 1 < length(law) && (below -= law[as_index(size)]) > 0) ++size;
    return size;
  }

  std::vector<double>& law_of(int profile, int node) {
    return laws_[as_index(block().begin(node) + profile)];
  }

  int nodes_;
  double tail_;
  Changes changes_;
  std::vector<std::vector<double>> laws_;  // by pattern, over all categories
};

class MomentCollector : public NodeCollector {
 public:
  static constexpr std::array<const char*, 2> names{"size", "square"};

  MomentCollector(const Engine& engine, double* array)
      : NodeCollector(engine, names.size(), array) {}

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
