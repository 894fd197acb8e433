// One pattern's passage along its branch.
#pragma once

#include <cmath>
#include <utility>

#include "core/tree/burst_stage.h"
#include "core/tree/doubling.h"

namespace domainome::tree {

// The posteriors that a passage sends down: of the size after a collapse, of
// the number kept, of the size that they grow to, and of that after a burst.
struct Sent {
  double* collapsed;
  double* kept;
  double* grown;
  double* size;
  const double* start = nullptr;  // `collapsed`, or else the parent's
  BurstLaw::ByScale bursts{};
};

struct Passage {
  // Turns the likelihood at a node into `message`, the likelihood at the sizes
  // that its parent needs. Those that cannot lead to the data are left out.
  DOMAINOME_INLINE void carry(const Branch& branch, const Likelihood& at_node,
                              const Window& needed, int least_kept,
                              double negligible, Arena& arena,
                              double* scratch) {
    message.sizes = {};
    if (at_node.sizes.empty()) return;
    root_shares_ = nullptr;
    bursts_ = static_cast<bool>(branch.burst);
    collapses_ = branch.collapse.befalls(needed.hi);
    if (branch.root) return carry_root(*branch.root, at_node, arena);
    const Likelihood below =
        bursts_ ? burst_.undo(branch.burst, at_node, least_kept, arena)
                : at_node;
    const Window sources = branch.sources(below.sizes);
    const Window starts{collapses_ ? 0 : needed.lo, needed.hi};
    const Window from{
        std::max({sources.lo, least_kept, branch.p > 0 ? 0 : starts.lo}),
        std::min(sources.hi, needed.hi)};
    const Window above =
        starts.within({from.lo, branch.p > 0 ? max_size : from.hi});
    if (from.empty() || above.empty()) return;
    grow_.negligible = thin_.negligible = negligible;
    // Beyond the sizes that need a burst, a sum's terms may rise again.
    if (bursts_) grow_.negligible *= branch.burst.chance;
    grow_.in = below.sizes;
    grow_.out = thin_.in = from;
    thin_.out = message.sizes = above;
    doubles_ = static_cast<bool>(branch.doubling);
    undo_thinning(branch,
                  doubles_ ? undo_doubling(branch, below, arena, scratch)
                           : undo_growth(branch, below, arena, scratch),
                  arena);
    if (collapses_) collapse_.undo(branch.collapse, message, arena);
    mass = arena.zeros(above.size());
  }

  // The sizes followed: the parent's, the numbers kept, what those grow to, and
  // the node's.
  const Window& parents() const { return thin_.out; }
  const Window& kept() const { return thin_.in; }
  const Window& grown() const { return grow_.in; }
  const Window& sizes() const { return bursts_ ? burst_.sizes() : grown(); }

  // Turns a posterior of the parent's size into those of the others, which are
  // written to the arrays of `room`.
  DOMAINOME_INLINE Sent send(const double* parent, Sent room) const {
    room.start = collapses_ ? room.collapsed : parent;
    if (collapses_) {
      set_zero(room.collapsed, parents().size());
      collapse_.share(parent, room.collapsed);
    }
    if (!bursts_) room.grown = room.size;
    set_zero(room.kept, kept().size());
    set_zero(room.grown, grown().size());
    if (root_shares_ != nullptr) {
      room.kept[0] = parent[0];
      for (int k = 0; k < sizes().size(); ++k) {
        room.size[k] = parent[0] * root_shares_[k];
      }
      return room;
    }
    thin_.share(room.start, room.kept);
    if (doubles_) {
      double_.share(kept(), room.kept, room.grown);
    } else {
      grow_.share(room.kept, room.grown);
    }
    if (bursts_) {
      set_zero(room.size, sizes().size());
      room.bursts = send_burst(grown(), room.grown, room.size);
    }
    return room;
  }

  // Null if none of the parent's sizes may collapse.
  const CollapseStage* collapse() const {
    return collapses_ ? &collapse_ : nullptr;
  }
  bool ends_in_burst() const { return bursts_; }

  // The last part of send(), for some of the sizes grown to.
  DOMAINOME_INLINE BurstLaw::ByScale send_burst(const Window& part,
                                                const double* before,
                                                double* onto) const {
    return burst_.share(part, before, onto);
  }

  bool follows_root_law() const { return root_shares_ != nullptr; }

  // Calls visit(number kept, its posterior) given the size after any collapse.
  template <class Visit>
  void visit_kept(int start, Visit visit) const {
    thin_.visit_shares(start, visit);
  }

  // Calls visit(size grown to, its posterior) given the number kept.
  template <class Visit>
  void visit_grown(int number, Visit visit) const {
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
    result.level.times_exp(double_.add_up(branch.doubling, grown(), kept(),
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
  BurstStage burst_;
  CollapseStage collapse_;
  bool collapses_ = false;
  bool doubles_ = false;
  bool bursts_ = false;
  double* root_shares_ = nullptr;
};

// What a sweep knows of a pattern on its way down: the posterior of the
// parent's size and all that was sent, summed over its classes.
struct Posterior : Sent {
  int node;
  int index;  // among the node's patterns
  const Passage* passage;
  const double* parent;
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
