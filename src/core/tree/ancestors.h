// Posterior sizes at the nodes, and changes along the branches.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/tree/changes.h"
#include "core/tree/score.h"

namespace domainome::tree {

// Collects the fields of each node, summed over classes.
class ChangeCollector : public NoCollector {
 public:
  static constexpr std::array<const char*, 6> names{
      "size", "present", "gained", "lost", "expanded", "contracted"};
  static constexpr bool waits = true;

  ChangeCollector(const Engine& engine, BlockSums& sums)
      : sums_(&sums), changes_(engine.tolerance()) {}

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
  static constexpr bool waits = true;

  // `tail` is the probability beyond each quantile.
  AncestorCollector(const Engine& engine, double tail, double* array)
      : NodeCollector(engine, names.size(), array),
        nodes_(engine.shape().nodes()),
        tail_(tail),
        changes_(engine.tolerance()) {}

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
