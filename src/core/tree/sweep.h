// Pruning for one block and one category: likelihoods go up the tree, and
// posterior mass comes down.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "core/runner.h"
#include "core/tree/passage.h"
#include "core/tree/windows.h"

namespace domainome::tree {

// A class whose ancestors' sizes cannot be followed far enough.
struct OutOfReach {
  int column;
};

struct SweepTask {
  const Shape* shape;
  const Block* block;
  const std::vector<Branch>* branches;
  const std::vector<char>* tried;  // by profile: is it followed at all?
  Bounds* bounds;
  int* width;  // for a `SmallSweep`: 0 if none serves, null if none may
  double tolerance;
  Pulse* pulse;
};

class Sweep {
 public:
  void up(const SweepTask& task) {
    task_ = task;
    arena_.clear();
    for (double** array : {&below_, &grown_, &kept_, &collapsed_})
      *array = arena_.take(max_size + 16);
    find_strides(shape(), *task.branches, strides_);
    find_needs();
    for (int node = 0; node < shape().nodes(); ++node) {
      vectorised([&] { carry_up(node); });
    }
  }

  bool possible(int profile) const {
    return !needs_[as_index(block().top(profile))].empty() &&
           !top(profile).message.sizes.empty();
  }

  double log_likelihood(int profile) const {
    return possible(profile) ? top(profile).message.level.log()
                             : -std::numeric_limits<double>::infinity();
  }

  void weigh(int profile, double weight) {
    if (possible(profile)) top(profile).mass[0] += weight;
  }

  void unweigh() {
    for (int profile = 0; profile < block().profiles(); ++profile) {
      if (possible(profile)) top(profile).mass[0] = 0;
    }
  }

  // Sends the weights down to `collector`, and adapts the bounds. Says whether
  // they held; if not, what was collected is void, and `unsettled()` names a
  // class whose bounds had to widen.
  template <class Collector>
  bool down(Collector& collector, bool may_narrow) {
    held_ = true;
    may_narrow_ = may_narrow;
    for (int node = shape().root(); node >= 0; --node) {
      vectorised([&] { send_down<true>(node, collector); });
    }
    return held_;
  }

  // The same, where the bounds are known to hold.
  template <class Collector>
  void collect(Collector& collector) {
    for (int node = shape().root(); node >= 0; --node) {
      vectorised([&] { send_down<false>(node, collector); });
    }
  }

  // The work since this was last asked.
  Count take_effort() { return std::exchange(effort_, 0); }

  OutOfReach unsettled() const { return blame(failed_node_, failed_pattern_); }

 private:
  const Shape& shape() const { return *task_.shape; }
  const Block& block() const { return *task_.block; }
  Passage& passage(int pattern) { return passages_[as_index(pattern)]; }
  Window& needed(int pattern) { return needs_[as_index(pattern)]; }
  const Passage& top(int profile) const {
    return passages_[as_index(block().top(profile))];
  }

  void find_needs() {
    passages_.resize(std::max(passages_.size(), as_index(block().patterns())));
    needs_.assign(as_index(block().patterns()), {max_size, -1});
    for (int profile = 0; profile < block().profiles(); ++profile) {
      if ((*task_.tried)[as_index(profile)] != 0)
        needed(block().top(profile)) = {0, 0};
    }
    for (int node = shape().root(); node >= 0; --node) {
      for (int at = block().begin(node); at < block().end(node); ++at) {
        if (needed(at).empty()) continue;
        const Window own = task_.bounds[at].sizes();
        block().for_children(shape(), node, at, [&](int, int below) {
          Window& sizes = needed(below);
          sizes = {std::min(sizes.lo, own.lo), std::max(sizes.hi, own.hi)};
        });
      }
    }
  }

  DOMAINOME_INLINE void carry_up(int node) {
    const double negligible =
        std::max(1e-18, task_.tolerance * task_.tolerance / 10);
    const Branch& branch = (*task_.branches)[as_index(node)];
    for (int at = block().begin(node); at < block().end(node); ++at) {
      if (needed(at).empty()) continue;
      const Likelihood below = gather(node, at);
      passage(at).carry(branch, below, needed(at), task_.bounds[at].kept,
                        negligible, arena_, kept_);
      passage(at).onward = nullptr;
      if (shape().midway(node)) {
        block().for_children(shape(), node, at, [&](int, int next) {
          passage(at).onward = &passage(next);
        });
      }
      spend(below.sizes);
      if (arena_.bytes() > max_bytes_) give_up(node, at);
    }
  }

  // The likelihood at a node: the product of its children's messages.
  DOMAINOME_INLINE Likelihood gather(int node, int at) {
    Likelihood own{task_.bounds[at].sizes(), {}, below_};
    if (shape().observed(node)) {
      own.sizes = {block().count(node, at), block().count(node, at)};
      return own;
    }
    block().for_children(shape(), node, at, [&](int, int below) {
      own.sizes = own.sizes.within(passage(below).message.sizes);
    });
    if (own.sizes.empty()) return own;
    if (shape().children(node).size() > 4) return gather_many(node, at, own);
    const int steps = own.sizes.size() - 1;
    fill_lanes(below_, steps, [](int) { return Lanes::all(1); });
    block().for_children(
        shape(), node, at, [&](int, int below) __attribute__((always_inline)) {
          const Likelihood& child = passage(below).message;
          const double* ratios = child.ratios + own.sizes.lo - child.sizes.lo;
          own.level.times(child.at(own.sizes.lo));
          fill_lanes(below_, steps, [&](int k) {
            return Lanes::at(below_ + k) * Lanes::at(ratios + k);
          });
        });
    return own;
  }

  // Under a large polytomy even the ratios can overflow. No branch makes up for
  // a factor of 1e200 between neighbouring sizes, so the window ends there.
  __attribute__((noinline)) Likelihood gather_many(int node, int at,
                                                   Likelihood own) {
    std::vector<Level> products(as_index(own.sizes.size() - 1));
    block().for_children(shape(), node, at, [&](int, int below) {
      const Likelihood& child = passage(below).message;
      const double* ratio = child.ratios + own.sizes.lo - child.sizes.lo;
      own.level.times(child.at(own.sizes.lo));
      for (Level& product : products) product.times(*ratio++);
    });
    int steps = 0;
    for (const Level& product : products) {
      const double log_ratio = product.log();
      if (log_ratio < -460) break;
      if (log_ratio > 460 && steps == 0) {
        own.level.times(product);
        ++own.sizes.lo;
      } else {
        below_[steps++] = std::exp(log_ratio);
      }
    }
    own.sizes.hi = own.sizes.lo + steps;
    return own;
  }

  template <bool Adapts, class Collector>
  DOMAINOME_INLINE void send_down(int node, Collector& collector) {
    for (int at = block().end(node) - 1; at >= block().begin(node); --at) {
      const Passage& own = passage(at);
      if (needed(at).empty() || own.message.sizes.empty()) continue;
      const Window sizes = own.sizes();
      const Sent sent = own.send(own.mass, {collapsed_, kept_, grown_, below_});
      block().for_children(shape(), node, at, [&](int, int below) {
        const Passage& child = passage(below);
        double* mass = child.mass + sizes.lo - child.message.sizes.lo;
        fill_lanes(mass, sizes.size(), [&](int k) {
          return Lanes::at(mass + k) + Lanes::at(below_ + k);
        });
      });
      if constexpr (Adapts) adapt(node, at);
      if (held_) {
        collector.take(
            Posterior{sent, node, at - block().begin(node), &own, own.mass});
      }
      set_zero(own.mass, own.message.sizes.size());
      spend(sizes);
    }
    collector.finish_node(node);
  }

  void adapt(int node, int at) {
    const Passage& own = passage(at);
    Bounds& bounds = task_.bounds[at];
    const Bounds before = bounds;
    const int stride = strides_[as_index(node)];
    bool held =
        adapt_lower(bounds.kept, own.kept(),
                    filled_.of(kept_, own.kept(), stride), task_.tolerance);
    if (!shape().observed(node)) {
      const double* mass = filled_.of(below_, own.sizes(), stride);
      held = adapt_lower(bounds.lo, own.sizes(), mass, task_.tolerance) && held;
      if (!adapt_upper(bounds.hi, own.sizes(), mass, task_.tolerance)) {
        if (own.sizes().hi == max_size) give_up(node, at);
        held = false;
      }
    }
    if (!may_narrow_) bounds.include(before);
    if (held) return;
    held_ = false;
    failed_node_ = node;
    failed_pattern_ = at;
  }

  void spend(const Window& sizes) {
    const Count effort = 16 + Count{sizes.size()} * sizes.size() / 64;
    effort_ += effort;
    task_.pulse->spend(effort);
  }

  OutOfReach blame(int node, int at) const {
    return {block().example(block().owner(shape(), node, at))};
  }

  [[noreturn]] __attribute__((noinline)) void give_up(int node, int at) const {
    throw blame(node, at);
  }

  static constexpr Count max_bytes_ = Count{1} << 31U;
  SweepTask task_{};
  Arena arena_;
  std::vector<Passage> passages_;
  std::vector<Window> needs_;    // the parents' sizes; empty if not followed
  double* below_ = nullptr;      // scratch, over a node's sizes
  double* grown_ = nullptr;      // over those before a burst
  double* kept_ = nullptr;       // over the numbers kept
  double* collapsed_ = nullptr;  // and over the sizes after a collapse
  std::vector<int> strides_;
  GapsFilled filled_;
  Count effort_ = 0;
  bool held_ = true;
  bool may_narrow_ = true;
  int failed_node_ = 0;
  int failed_pattern_ = 0;
};

}  // namespace domainome::tree
