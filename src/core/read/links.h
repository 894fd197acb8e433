// Following the links between an ontology's terms.
#pragma once

#include <functional>
#include <vector>

#include "core/count.h"

namespace domainome {

// Pairs of a start, by its place among the starts, and a term that it reaches.
struct Reached {
  std::vector<int> start, term;
  Count overflow = -1;  // the start that reaches too many terms; -1 for none
};

// The terms that each start reaches, itself included. `links` has, for each
// term, those that it points to. Cycles are allowed.
inline Reached follow_links(const std::vector<std::vector<int>>& links,
                            const std::vector<int>& starts, Count most,
                            const std::function<void()>& poll) {
  Reached reached;
  std::vector<int> last_start(links.size(), -1);
  for (int start = 0; start < length(starts); ++start) {
    if (start % 256 == 0) poll();
    const Count first = length(reached.term);
    const auto visit = [&](int term) {
      if (last_start[as_index(term)] == start) return;
      last_start[as_index(term)] = start;
      reached.start.push_back(start);
      reached.term.push_back(term);
    };
    visit(starts[as_index(start)]);
    for (Count at = first; at < length(reached.term); ++at) {
      if (at - first > most) return {{}, {}, start};
      const int term = reached.term[as_index(at)];
      for (const int linked : links[as_index(term)]) visit(linked);
    }
  }
  return reached;
}

}  // namespace domainome
