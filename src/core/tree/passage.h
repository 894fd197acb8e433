// One pattern's passage along its branch.
//
// A likelihood over sizes is held as its value at the lowest size, and the
// ratio of each size's value to the one before. It can span any number of
// powers of ten that way, as it does for 1 beside 300 in sister tips.
#pragma once

#include <cmath>

#include "core/tree/branch.h"
#include "core/tree/stage.h"

namespace domainome::tree {

// A positive number of any size, which takes logarithms only when it must.
class Level {
 public:
  void times(double x) {
    const double product = value_ * x;
    if (product > 1e-150 && product < 1e150) {
      value_ = product;
    } else {
      log_ += std::log(value_) + std::log(x);
      value_ = 1;
    }
  }
  void times(const Level& other) {
    times(other.value_);
    log_ += other.log_;
  }
  void times(const double* ratios, int count) {
    for (int k = 0; k < count; ++k) times(ratios[k]);
  }
  void times_exp(double x) { log_ += x; }
  double log() const { return log_ + std::log(value_); }

 private:
  double value_ = 1;
  double log_ = 0;
};

struct Likelihood {
  Window sizes;
  Level level;
  double* ratios = nullptr;

  Level at(int size) const {
    Level value = level;
    value.times(ratios, size - sizes.lo);
    return value;
  }
};

struct Passage {
  // Turns the likelihood at a node into `message`, the likelihood at the sizes
  // that its parent needs. Those that cannot lead to the data are left out.
  DOMAINOME_INLINE void carry(const Branch& branch, const Likelihood& below,
                              const Window& needed, int least_kept,
                              double negligible, Arena& arena,
                              double* scratch) {
    message.sizes = {};
    if (below.sizes.empty()) return;
    const int lo = below.sizes.lo;
    const int reach = branch.r > 0 ? 0 : branch.q > 0 ? std::min(lo, 1) : lo;
    const Window kept{
        std::max({reach, least_kept, branch.p > 0 ? 0 : needed.lo}),
        std::min(below.sizes.hi, needed.hi)};
    const Window sizes =
        needed.within({kept.lo, branch.p > 0 ? max_size : kept.hi});
    if (kept.empty() || sizes.empty()) return;
    grow.negligible = thin.negligible = negligible;
    grow.in = below.sizes;
    grow.out = thin.in = kept;
    thin.out = message.sizes = sizes;
    undo_thinning(branch, undo_growth(branch, below, arena, scratch), arena);
    mass = arena.zeros(sizes.size());
  }

  Stage<1> grow;
  Stage<-1> thin;
  Likelihood message;
  double* mass = nullptr;  // the posterior of the parent's size

 private:
  template <int Way>
  static DOMAINOME_INLINE void apply_sums(const Stage<Way>& stage,
                                          Likelihood& first_terms) {
    first_terms.level.times(stage.sums[0]);
    if (stage.scales != nullptr) first_terms.level.times_exp(stage.scales[0]);
    stage.apply_ratios(first_terms.ratios);
  }

  // The likelihood of the number kept, but for its factor w^kept.
  DOMAINOME_INLINE Likelihood undo_growth(const Branch& branch,
                                          const Likelihood& below, Arena& arena,
                                          double* ratios) {
    const int lo = grow.in.lo;
    const Window kept = grow.out;
    const auto births = [&](int size) {
      return Lanes::from(size) * branch.q + branch.r;
    };
    grow.factors = arena.take(grow.in.size());
    fill_lanes(grow.factors, grow.in.size() - 1, [&](int k) {
      return Lanes::at(below.ratios + k) * births(lo + k);
    });
    grow.add_up(arena);

    Likelihood result{kept, below.at(kept.lo), ratios};
    for (int s = kept.lo; s < lo; ++s) {
      result.level.times((branch.r + branch.q * s) / (lo - s));
    }
    result.level.times_exp(branch.log_none);
    fill_lanes(ratios, std::min(lo, kept.hi) - kept.lo, [&](int k) {
      return Lanes::from(kept.lo + k - lo) * -1 / births(kept.lo + k);
    });
    const int split = std::max(lo, kept.lo);
    if (split < kept.hi) {
      fill_lanes(ratios + split - kept.lo, kept.hi - split, [&](int k) {
        return Lanes::at(below.ratios + split - lo + k);
      });
    }
    apply_sums(grow, result);
    return result;
  }

  DOMAINOME_INLINE void undo_thinning(const Branch& branch,
                                      const Likelihood& kept, Arena& arena) {
    const int lo = thin.in.lo;
    const int top = thin.in.hi;
    const Window sizes = thin.out;
    const double odds = branch.p / branch.w;
    thin.factors = arena.take(thin.in.size());
    fill_lanes(thin.factors + 1, top - lo, [&](int k) {
      return Lanes::from(lo + k + 1) * odds / Lanes::at(kept.ratios + k);
    });
    thin.add_up(arena);

    message.level = kept.level;
    if (sizes.lo > 0) {
      const int most = std::min(sizes.lo, top);
      message.level = kept.at(most);
      message.level.times_exp(most * (branch.log_w() - branch.log_w_rest) +
                              lo * branch.log_w_rest);
      for (int i = top + 1; i <= sizes.lo; ++i) {
        message.level.times(branch.p * i / (i - top));
      }
    }
    message.ratios = arena.take(sizes.size());
    fill_lanes(message.ratios, top - sizes.lo, [&](int k) {
      return Lanes::at(kept.ratios + sizes.lo - lo + k) * branch.w;
    });
    const int split = std::max(top, sizes.lo);
    const double* inverse = reciprocals() + split + 1 - top;
    fill_lanes(message.ratios + split - sizes.lo, sizes.hi - split, [&](int k) {
      return (Lanes::at(inverse + k) * top + 1) * branch.p;
    });
    apply_sums(thin, message);
  }
};

// What a sweep knows of a pattern on its way down: the posteriors of the
// parent's size, the number kept and the node's size, summed over its classes.
struct Posterior {
  int node;
  int index;  // among the node's patterns
  const Passage* passage;
  const double* parent;
  const double* kept;
  const double* size;
};

// The total of `mass` over a window, and its sum of sizes.
struct Moments {
  DOMAINOME_INLINE Moments(const double* mass, const Window& sizes) {
    Lanes count = Lanes::all(0);
    Lanes moment = count;
    for (int k = 0; k < sizes.size(); k += Lanes::width) {
      count = count + Lanes::at(mass + k);
      moment = moment + Lanes::at(mass + k) * Lanes::from(sizes.lo + k);
    }
    total = count.sum();
    sum = moment.sum();
  }

  double total;
  double sum;
};

}  // namespace domainome::tree
