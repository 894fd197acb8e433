#pragma once

#include <vector>

#include "core/presence/branch.h"
#include "core/tree/lanes.h"

namespace domainome::tree {

// Numbers for each way, node and category. Categories lie in groups of four,
// and the last group is filled up with zeros.
class WayTable {
 public:
  WayTable(int nodes, int categories)
      : categories_(categories),
        groups_((categories + Lanes::width - 1) / Lanes::width),
        ways_(as_index(Count{nodes} * groups_)) {}

  // The chances of a mixture's branches.
  explicit WayTable(const PresenceMixture& mixture)
      : WayTable(static_cast<int>(mixture[0].branches.size()),
                 static_cast<int>(mixture.size())) {
    for (int category = 0; category < categories_; ++category) {
      int node = 0;
      for (const PresenceBranch& branch :
           mixture[as_index(category)].branches) {
        Ways<Lanes>& ways = group(node++, category / Lanes::width);
        const int lane = category % Lanes::width;
        ways.absent.v[lane] = branch.chances.absent;
        ways.gained.v[lane] = branch.chances.gained;
        ways.lost.v[lane] = branch.chances.lost;
        ways.kept.v[lane] = branch.chances.kept;
      }
    }
  }

  int categories() const { return categories_; }
  int groups() const { return groups_; }
  Ways<Lanes>& group(int node, int group) { return ways_[place(node, group)]; }
  const Ways<Lanes>& group(int node, int group) const {
    return ways_[place(node, group)];
  }

  Ways<double> at(int node, int category) const {
    const Ways<Lanes>& ways = group(node, category / Lanes::width);
    const int lane = category % Lanes::width;
    return {ways.absent.v[lane], ways.gained.v[lane], ways.lost.v[lane],
            ways.kept.v[lane]};
  }

  Ways<double> over_categories(int node) const {
    Ways<double> sums{};
    for (int k = 0; k < groups_; ++k) {
      const Ways<Lanes>& ways = group(node, k);
      sums = {sums.absent + ways.absent.sum(), sums.gained + ways.gained.sum(),
              sums.lost + ways.lost.sum(), sums.kept + ways.kept.sum()};
    }
    return sums;
  }

 private:
  std::size_t place(int node, int group) const {
    return as_index(Count{node} * groups_ + group);
  }

  int categories_;
  int groups_;
  std::vector<Ways<Lanes>> ways_;
};

}  // namespace domainome::tree
