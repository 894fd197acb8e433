// The stage of a burst. A geometric law forgets how far it has come, so a sum
// over all larger sizes follows from the next one in a step. The four scales
// take the four lanes.
#pragma once

#include <algorithm>

#include "core/tree/burst_law.h"
#include "core/tree/lanes.h"
#include "core/tree/likelihood.h"

namespace domainome::tree {

class BurstStage {
 public:
  static_assert(BurstLaw::scales == Lanes::width);

  // Turns the likelihood after a burst into that before it, from the size
  // `least` on.
  DOMAINOME_INLINE Likelihood undo(const BurstLaw& law, const Likelihood& after,
                                   int least, Arena& arena) {
    law_ = &law;
    after_ = after.sizes;
    const Window before{std::min(least, after_.lo), after_.hi};
    least_ = before.lo;
    const int below = after_.lo - before.lo;
    ratios_ = arena.take(before.size());
    own_ = arena.take(after_.size());

    const Lanes of_one = Lanes::at(law.of_one.data());
    const Lanes goes_on = Lanes::at(law.goes_on.data());
    Lanes larger = Lanes::all(0);
    double own = 1;
    double total = law.calm;
    own_[after_.size() - 1] = own / total;
    for (int k = after_.size() - 2; k >= -below; --k) {
      larger = larger * goes_on + of_one * own;
      own = k >= 0 ? own * (1 / after.ratios[k]) : 0;
      const double next = law.calm * own + larger.sum();
      const double inverse = 1 / next;
      ratios_[k + below] = total * inverse;
      if (k >= 0) own_[k] = own * inverse;
      total = next;
      if (total > 1e30 || total < 1e-30) {
        larger = larger * inverse;
        own *= inverse;
        total = 1;
      }
    }

    // The two likelihoods are tied at the first size where both have digits.
    int tie = 0;
    while (own_[tie] < 1e-100) ++tie;
    Likelihood result{before, after.at(after_.lo + tie), ratios_};
    result.level.times(1 / own_[tie]);
    for (int k = 0; k < below + tie; ++k) result.level.times(1 / ratios_[k]);
    return result;
  }

  const Window& sizes() const { return after_; }

  // Turns a posterior over a `part` of the sizes before the burst into that
  // after it, over those of `sizes()` that lie in the part. The two arrays may
  // be one. Gives the expected bursts of each scale.
  DOMAINOME_INLINE BurstLaw::ByScale share(const Window& part,
                                           const double* mass,
                                           double* onto) const {
    const Lanes of_one = Lanes::at(law_->of_one.data());
    const Lanes goes_on = Lanes::at(law_->goes_on.data());
    const double calm = law_->calm;
    Lanes passing = Lanes::all(0);
    Lanes ended = passing;
    for (int size = part.lo;; ++size) {
      const double before = *mass++;
      if (size >= after_.lo) {
        const double own = own_[size - after_.lo];
        *onto++ = own * (calm * before + passing.sum());
        ended = ended + passing * own;
      }
      if (size == part.hi) break;
      passing = (passing * goes_on + of_one * before) * ratios_[size - least_];
    }
    BurstLaw::ByScale bursts{};
    ended.put(bursts.data());
    return bursts;
  }

 private:
  const BurstLaw* law_ = nullptr;
  Window after_;
  int least_ = 0;             // of the sizes before it
  double* ratios_ = nullptr;  // of the likelihood before the burst
  double* own_ = nullptr;     // the likelihood after it, over that before
};

}  // namespace domainome::tree
