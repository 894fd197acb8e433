// How many separate changes stand behind a difference between two groups.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "core/classes/relatives.h"

namespace domainome::classes {

// The most pairs of genomes, one `inside` a group and one outside it, in which
// the one inside has more copies, and whose paths on the tree share no branch
// (Read and Nee 1995; Maddison 2000). A path that leaves a clade serves one
// pair at most, so it is best to pair genomes as soon as they meet.
inline Count contrasting_pairs(const Lineages& tree,
                               const std::vector<double>& counts,
                               const std::vector<bool>& inside) {
  // The best of the genomes that can still reach a node.
  struct Unpaired {
    double most_inside = -std::numeric_limits<double>::infinity();
    double least_outside = std::numeric_limits<double>::infinity();
  };
  std::vector<Unpaired> at(tree.branches() + 1);
  for (std::size_t tip = 0; tip < counts.size(); ++tip) {
    (inside[tip] ? at[tip].most_inside : at[tip].least_outside) = counts[tip];
  }
  Count pairs = 0;
  for (std::size_t child = 0; child < tree.branches(); ++child) {
    Unpaired& above = at[tree.parent[child]];
    above.most_inside = std::max(above.most_inside, at[child].most_inside);
    above.least_outside =
        std::min(above.least_outside, at[child].least_outside);
    if (above.most_inside > above.least_outside) {
      ++pairs;
      above = {};
    }
  }
  return pairs;
}

}  // namespace domainome::classes
