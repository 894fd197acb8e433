// Where on the tree a class changed, by Wagner's parsimony.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/classes/relatives.h"
#include "core/classes/table.h"

namespace domainome::links {

// A class along one branch.
struct Step {
  std::uint8_t before;    // the parent's copies, or 255 if it has more
  std::int8_t direction;  // 1 for up, -1 for down, 0 for no change
};

// A difference between a lineage and its sister. Parsimony often cannot tell a
// gain in one from a loss in the other, so the two are one change. Under a
// polytomy a lineage is set against its parent, and is its own `sister`.
struct Change {
  std::uint32_t branch;
  std::uint32_t sister;
  std::int8_t direction;
};

struct Reconstruction {
  std::vector<Step> steps;  // for every branch
  std::vector<Change> changes;

  // 1 if the lineage ends with more copies than its sister, -1 if with fewer.
  int difference(std::size_t branch, std::size_t sister) const {
    const int other = sister == branch ? 0 : int{steps[sister].direction};
    return std::clamp(steps[branch].direction - other, -1, 1);
  }
};

class Parsimony {
 public:
  explicit Parsimony(const classes::Lineages& tree)
      : tree_(&tree), children_(tree.branches() + 1) {
    for (std::size_t i = 0; i < tree.branches(); ++i) {
      children_[tree.parent[i]].push_back(i);
    }
    for (std::size_t i = 0; i < tree.branches(); ++i) {
      const std::vector<std::size_t>& family = children_[tree.parent[i]];
      sisters_.push_back(static_cast<std::uint32_t>(
          family.size() == 2 ? family[0] + family[1] - i : i));
    }
  }

  // Of equally good histories, this is the one with the smallest root, and
  // then with each node as near its parent as its own clade allows.
  Reconstruction reconstruct(const classes::Column& column) const {
    std::vector<Range> best(children_.size());
    for (Count i = 0; i < column.cells; ++i) {
      best[as_index(column.genome[i])] = {column.count[i], column.count[i]};
    }
    for (std::size_t node = as_index(tree_->tips); node < best.size(); ++node) {
      best[node] = middle(best, children_[node]);
    }
    Reconstruction found{std::vector<Step>(tree_->branches()), {}};
    for (std::size_t i = tree_->branches(); i-- > 0;) {
      const double before = best[tree_->parent[i]].low;
      const double after = std::clamp(before, best[i].low, best[i].high);
      best[i].low = after;
      const auto direction = static_cast<std::int8_t>(
          static_cast<int>(after > before) - static_cast<int>(after < before));
      found.steps[i] = {static_cast<std::uint8_t>(std::min(before, 255.0)),
                        direction};
      // If both sisters changed, the later one has been counted.
      const std::uint32_t sister = sisters_[i];
      if (direction != 0 &&
          (sister <= i || found.steps[sister].direction == 0)) {
        found.changes.push_back(
            {static_cast<std::uint32_t>(i), sister, direction});
      }
    }
    return found;
  }

 private:
  // The sizes that need the fewest changes within a node's clade.
  struct Range {
    double low = 0;
    double high = 0;
  };

  // They lie between the two middle ends of the children's ranges.
  static Range middle(const std::vector<Range>& best,
                      const std::vector<std::size_t>& children) {
    if (children.size() == 2) {
      const Range& left = best[children[0]];
      const Range& right = best[children[1]];
      const double one = std::max(left.low, right.low);
      const double other = std::min(left.high, right.high);
      return {std::min(one, other), std::max(one, other)};
    }
    std::vector<double> ends;
    for (const std::size_t child : children) {
      ends.insert(ends.end(), {best[child].low, best[child].high});
    }
    std::sort(ends.begin(), ends.end());
    return {ends[children.size() - 1], ends[children.size()]};
  }

  const classes::Lineages* tree_;
  std::vector<std::vector<std::size_t>> children_;
  std::vector<std::uint32_t> sisters_;
};

}  // namespace domainome::links
