#pragma once

#include <vector>

#include "core/tree/patterns.h"

namespace domainome::tree {

// One class, laid out as a `Block` is: each node has a single pattern.
class SingleProfile {
 public:
  SingleProfile(const Shape& shape, const Table& table, int column)
      : shape_(&shape), present_(as_index(table.genomes)) {
    for (int k = table.starts[column]; k < table.starts[column + 1]; ++k) {
      present_[as_index(table.rows[k])] = 1;
    }
  }

  int patterns() const { return shape_->nodes(); }
  static int begin(int node) { return node; }
  static int end(int node) { return node + 1; }
  int top(int /*profile*/) const { return shape_->root(); }
  int count(int node, int /*pattern*/) const {
    return present_[as_index(shape_->row(node))];
  }

  template <class Visit>
  DOMAINOME_INLINE static void for_children(const Shape& shape, int node,
                                            int /*pattern*/, Visit visit) {
    for (const int child : shape.children(node)) visit(child, child);
  }

  template <class Visit>
  DOMAINOME_INLINE static void for_pairs(const Shape& shape, int node,
                                         Visit visit) {
    visit(node, shape.children(node)[0], shape.children(node)[1]);
  }

 private:
  const Shape* shape_;
  std::vector<int> present_;
};

}  // namespace domainome::tree
