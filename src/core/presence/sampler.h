// Draws along a branch of two states, as `BranchSampler` does for counts.
#pragma once

#include "core/presence/branch.h"
#include "core/random/stream.h"

namespace domainome::tree {

class PresenceSampler {
 public:
  explicit PresenceSampler(const PresenceBranch& branch)
      : gained_(branch.chances.gained), kept_(branch.chances.kept) {}

  Count after(Stream& stream, Count parent) const {
    return stream.uniform() < (parent > 0 ? kept_ : gained_) ? 1 : 0;
  }
  double any_gained() const { return gained_; }
  static Count surely_gained(Stream& /*stream*/) { return 1; }

 private:
  double gained_;
  double kept_;
};

inline PresenceSampler sampler_of(const PresenceBranch& branch) {
  return PresenceSampler(branch);
}

}  // namespace domainome::tree
