#pragma once

#include <algorithm>
#include <vector>

#include "core/count.h"

namespace domainome {

// The hits kept so far on one protein.
class KeptHits {
 public:
  void clear() { spans_.clear(); }

  // Keeps a hit unless it shares over half of the shorter with a kept one.
  bool offer(double from, double to) {
    const bool beaten =
        std::any_of(spans_.begin(), spans_.end(), [&](Span kept) {
          const double shared =
              std::min(to, kept.to) - std::max(from, kept.from) + 1;
          return 2 * shared > std::min(to - from, kept.to - kept.from) + 1;
        });
    if (!beaten) spans_.push_back({from, to});
    return !beaten;
  }

 private:
  struct Span {
    double from;
    double to;
  };
  std::vector<Span> spans_;
};

}  // namespace domainome
