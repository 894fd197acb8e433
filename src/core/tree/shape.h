#pragma once

#include <utility>
#include <vector>

#include "core/count.h"

namespace domainome::tree {

// A rooted tree, with children before their parents and so the root last.
class Shape {
 public:
  // `rows` gives the genome at each leaf that was observed, and otherwise -1.
  // A node that is `midway` lies inside a branch of the user's tree, which its
  // only child continues.
  Shape(std::vector<int> parents, std::vector<int> rows,
        std::vector<int> midway)
      : parents_(std::move(parents)),
        rows_(std::move(rows)),
        midway_(std::move(midway)),
        children_(parents_.size()) {
    for (int node = 0; node < root(); ++node) {
      children_[as_index(parent(node))].push_back(node);
    }
  }

  int nodes() const { return static_cast<int>(parents_.size()); }
  int root() const { return nodes() - 1; }
  int parent(int node) const { return parents_[as_index(node)]; }
  int row(int node) const { return rows_[as_index(node)]; }
  bool observed(int node) const { return row(node) >= 0; }
  bool midway(int node) const { return midway_[as_index(node)] != 0; }
  const std::vector<int>& children(int node) const {
    return children_[as_index(node)];
  }

  // The number of nodes with a genome at or below them.
  int nodes_seen() const {
    std::vector<char> seen(parents_.size());
    int count = 1;
    for (int node = 0; node < root(); ++node) {
      if (!observed(node) && seen[as_index(node)] == 0) continue;
      seen[as_index(parent(node))] = 1;
      ++count;
    }
    return count;
  }

 private:
  std::vector<int> parents_;
  std::vector<int> rows_;
  std::vector<int> midway_;
  std::vector<std::vector<int>> children_;
};

// The sizes from `lo` to `hi`.
struct Window {
  int lo = 0;
  int hi = -1;

  int size() const { return hi - lo + 1; }
  bool empty() const { return hi < lo; }
  Window within(const Window& other) const {
    return {lo > other.lo ? lo : other.lo, hi < other.hi ? hi : other.hi};
  }
};

// No ancestor's size is followed beyond this.
constexpr int max_size = 50000;

}  // namespace domainome::tree
