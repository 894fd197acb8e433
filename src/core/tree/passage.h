// One pattern's passage along its branch.
//
// A likelihood over sizes is held as its value at the lowest size, and the
// ratio of each size's value to the one before. It can span any number of
// powers of ten that way, as it does for 1 beside 300 in sister tips.
#pragma once

#include <cmath>
#include <utility>

#include "core/tree/doubling.h"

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
    root_shares_ = nullptr;
    if (branch.root) return carry_root(*branch.root, below, arena);
    const Window sources = branch.sources(below.sizes);
    const Window from{
        std::max({sources.lo, least_kept, branch.p > 0 ? 0 : needed.lo}),
        std::min(sources.hi, needed.hi)};
    const Window above =
        needed.within({from.lo, branch.p > 0 ? max_size : from.hi});
    if (from.empty() || above.empty()) return;
    grow_.negligible = thin_.negligible = negligible;
    grow_.in = below.sizes;
    grow_.out = thin_.in = from;
    thin_.out = message.sizes = above;
    doubles_ = static_cast<bool>(branch.doubling);
    undo_thinning(branch,
                  doubles_ ? undo_doubling(branch, below, arena, scratch)
                           : undo_growth(branch, below, arena, scratch),
                  arena);
    mass = arena.zeros(above.size());
  }

  // The sizes followed: the parent's, the numbers kept, and the node's.
  const Window& parents() const { return thin_.out; }
  const Window& kept() const { return thin_.in; }
  const Window& sizes() const { return grow_.in; }

  // Turns a posterior of the parent's size into those of the other two.
  DOMAINOME_INLINE void send(const double* parent, double* kept_mass,
                             double* size_mass) const {
    set_zero(kept_mass, kept().size());
    set_zero(size_mass, sizes().size());
    if (root_shares_ != nullptr) {
      kept_mass[0] = parent[0];
      for (int k = 0; k < sizes().size(); ++k) {
        size_mass[k] = parent[0] * root_shares_[k];
      }
      return;
    }
    thin_.share(parent, kept_mass);
    if (doubles_) {
      double_.share(kept(), kept_mass, size_mass);
    } else {
      grow_.share(kept_mass, size_mass);
    }
  }

  bool follows_root_law() const { return root_shares_ != nullptr; }

  // Calls visit(number kept, its posterior) given the parent's size.
  template <class Visit>
  void visit_kept(int parent, Visit visit) const {
    thin_.visit_shares(parent, visit);
  }

  // Calls visit(size, its posterior) given the number kept.
  template <class Visit>
  void visit_sizes(int number, Visit visit) const {
    if (doubles_) {
      double_.visit_shares(number, visit);
    } else {
      grow_.visit_shares(number, visit);
    }
  }

  Likelihood message;
  double* mass = nullptr;           // the posterior of the parent's size
  const Passage* onward = nullptr;  // the next, from a node that is midway

 private:
  // Sums the likelihood over the root's law, and keeps each size's share.
  __attribute__((noinline)) void carry_root(const RootLaw& law,
                                            const Likelihood& below,
                                            Arena& arena) {
    thin_.in = thin_.out = message.sizes = {0, 0};
    grow_.in = below.sizes;
    message.level = below.level;
    message.level.times_exp(law.log_chance(below.sizes.lo));
    double* terms = root_shares_ = arena.take(below.sizes.size());
    double total = terms[0] = 1;
    const auto rescale = [&](int count) {
      for (int k = 0; k < count; ++k) terms[k] /= total;
      message.level.times(std::exchange(total, 1));
    };
    for (int k = 1; k < below.sizes.size(); ++k) {
      terms[k] = terms[k - 1] * below.ratios[k - 1] *
                 law.ratio(below.sizes.lo + k - 1);
      total += terms[k];
      if (total > 1e50) rescale(k + 1);
    }
    rescale(below.sizes.size());
    mass = arena.zeros(1);
  }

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
    const int lo = grow_.in.lo;
    const Window from = kept();
    const auto births = [&](int size) {
      return Lanes::from(size) * branch.q + branch.r;
    };
    grow_.factors = arena.take(grow_.in.size());
    fill_lanes(grow_.factors, grow_.in.size() - 1, [&](int k) {
      return Lanes::at(below.ratios + k) * births(lo + k);
    });
    grow_.add_up(arena);

    Likelihood result{from, below.at(from.lo), ratios};
    for (int s = from.lo; s < lo; ++s) {
      result.level.times((branch.r + branch.q * s) / (lo - s));
    }
    result.level.times_exp(branch.log_none);
    fill_lanes(ratios, std::min(lo, from.hi) - from.lo, [&](int k) {
      return Lanes::from(from.lo + k - lo) * -1 / births(from.lo + k);
    });
    const int split = std::max(lo, from.lo);
    if (split < from.hi) {
      fill_lanes(ratios + split - from.lo, from.hi - split, [&](int k) {
        return Lanes::at(below.ratios + split - lo + k);
      });
    }
    apply_sums(grow_, result);
    return result;
  }

  DOMAINOME_INLINE Likelihood undo_doubling(const Branch& branch,
                                            const Likelihood& below,
                                            Arena& arena, double* ratios) {
    Likelihood result{kept(), below.level, ratios};
    result.level.times_exp(double_.add_up(branch.doubling, sizes(), kept(),
                                          below.ratios, arena, ratios));
    return result;
  }

  DOMAINOME_INLINE void undo_thinning(const Branch& branch,
                                      const Likelihood& from, Arena& arena) {
    const int lo = thin_.in.lo;
    const int top = thin_.in.hi;
    const Window above = parents();
    const double odds = branch.p / branch.w;
    thin_.factors = arena.take(thin_.in.size());
    fill_lanes(thin_.factors + 1, top - lo, [&](int k) {
      return Lanes::from(lo + k + 1) * odds / Lanes::at(from.ratios + k);
    });
    thin_.add_up(arena);

    message.level = from.level;
    if (above.lo > 0) {
      const int most = std::min(above.lo, top);
      message.level = from.at(most);
      message.level.times_exp(most * (branch.log_w() - branch.log_w_rest) +
                              lo * branch.log_w_rest);
      for (int i = top + 1; i <= above.lo; ++i) {
        message.level.times(branch.p * i / (i - top));
      }
    }
    message.ratios = arena.take(above.size());
    fill_lanes(message.ratios, top - above.lo, [&](int k) {
      return Lanes::at(from.ratios + above.lo - lo + k) * branch.w;
    });
    const int split = std::max(top, above.lo);
    const double* inverse = reciprocals() + split + 1 - top;
    fill_lanes(message.ratios + split - above.lo, above.hi - split, [&](int k) {
      return (Lanes::at(inverse + k) * top + 1) * branch.p;
    });
    apply_sums(thin_, message);
  }

  Stage<-1> thin_;
  Stage<1> grow_;
  DoublingStage double_;
  bool doubles_ = false;
  double* root_shares_ = nullptr;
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
