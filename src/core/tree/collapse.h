// A collapse: at the start of a branch, a large class may lose many copies at
// once. Each smaller size is then as likely as any other.
#pragma once

#include "core/tree/lanes.h"
#include "core/tree/likelihood.h"

namespace domainome::tree {

struct CollapseLaw {
  double calm() const { return 1 - chance; }
  bool befalls(double size) const { return chance > 0 && size >= least; }

  // The chance of one that leaves `to` copies or fewer. Neither size need be
  // whole.
  double at_most(double from, double to) const {
    return befalls(from) && to + 1 < from ? chance * (to + 1) / from : 0;
  }

  double chance = 0;
  int least = 0;  // the smallest size that may collapse
};

class CollapseStage {
 public:
  // Turns a likelihood after the collapse into that before it, in place.
  DOMAINOME_INLINE void undo(const CollapseLaw& law, Likelihood& likelihood,
                             Arena& arena) {
    sizes_ = likelihood.sizes;
    calm_ = arena.take(sizes_.size());
    newest_ = arena.take(sizes_.size());
    if (law.befalls(sizes_.lo)) likelihood.level.times(law.calm());
    double own = 1;
    double smaller = 0;
    double before = 0;
    for (int k = 0;; ++k) {
      const int size = sizes_.lo + k;
      const bool exposed = size >= law.least;
      const double calm = exposed ? law.calm() * own : own;
      const double total = exposed ? calm + law.chance * smaller / size : own;
      calm_[k] = exposed ? calm / total : 1;
      smaller += own;
      newest_[k] = own / smaller;
      if (k > 0) likelihood.ratios[k - 1] = total / before;
      if (size == sizes_.hi) return;
      const double unit = smaller > 1e30 ? 1 / smaller : 1;
      smaller *= unit;
      before = total * unit;
      own = own * unit * likelihood.ratios[k];
    }
  }

  // Turns a posterior before the collapse into that after it.
  DOMAINOME_INLINE void share(const double* mass, double* onto) const {
    double falling = 0;
    for (int k = sizes_.size() - 1; k >= 0; --k) {
      onto[k] = mass[k] * calm_[k] + falling * newest_[k];
      falling = falling * (1 - newest_[k]) + mass[k] * (1 - calm_[k]);
    }
  }

  // The posterior chance that `size` did not collapse.
  double calm(int size) const { return calm_[size - sizes_.lo]; }
  // That a collapse ended at `size`, if it ended no higher.
  double newest(int size) const { return newest_[size - sizes_.lo]; }

 private:
  Window sizes_;
  double* calm_ = nullptr;
  double* newest_ = nullptr;
};

}  // namespace domainome::tree
