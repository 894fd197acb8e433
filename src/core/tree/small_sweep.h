// Pruning for a block of small classes, in one category. All its patterns
// follow the same sizes, from 0 to a width, so each branch is one matrix. That
// is several times as fast as `Sweep`, but gives only sums over the classes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/tree/by_size.h"
#include "core/tree/sweep.h"
#include "core/tree/transitions.h"

namespace domainome::tree {

class SmallSweep {
 public:
  // The least width that holds `size` and one more; 0 if none does.
  static int width_for(int size) {
    const auto* width =
        std::upper_bound(widths_.begin(), widths_.end(), size + 1);
    return width == widths_.end() ? 0 : *width;
  }

  // Says whether all likelihoods stayed within the range of a double.
  bool up(const SweepTask& task) {
    task_ = task;
    width_ = *task.width;
    arena_.clear();
    transitions_.resize(as_index(shape().nodes()));
    // Building a wide matrix pays only for many patterns.
    if (mark_needed() < Count{shape().nodes()} * (width_ - 16) / 2)
      return false;
    bool in_range = true;
    for (int node = 0; node < shape().nodes() && in_range; ++node) {
      at_width([&](auto width) { in_range = carry_up<width>(node); });
    }
    return in_range;
  }

  bool possible(int profile) const { return top(profile).values != nullptr; }

  double log_likelihood(int profile) const {
    return possible(profile)
               ? std::log(top(profile).values[0]) + top(profile).log_unit
               : -std::numeric_limits<double>::infinity();
  }

  void weigh(int profile, double weight) {
    if (possible(profile))
      pull(top(profile))[0] += weight / top(profile).values[0];
  }

  void unweigh() {
    for (int profile = 0; profile < block().profiles(); ++profile) {
      if (possible(profile)) pull(top(profile))[0] = 0;
    }
  }

  // Sends the weights down to `collector`, and adapts the width. Says whether
  // it held; if not, what was collected is void.
  template <class Collector>
  bool down(Collector& collector, bool may_narrow) {
    Transitions::Row inner{};
    for (int node = shape().root(); node >= 0; --node) {
      Transitions::Row mass;
      at_width([&](auto width) {
        collector.take_sums(node, send_down<width>(node, mass));
      });
      if (shape().observed(node)) continue;
      for (std::size_t j = 0; j < as_index(width_); ++j) inner[j] += mass[j];
    }
    return adapt(inner, may_narrow);
  }

  Count take_effort() { return std::exchange(effort_, 0); }

 private:
  // A pattern's likelihood at each size of the parent, in a unit of its own.
  // The derivatives of the log-likelihood by those `values` follow them.
  struct Message {
    double* values;  // null if the pattern is not followed
    double log_unit;
    double scale;  // what brought the values back into range
  };

  const Shape& shape() const { return *task_.shape; }
  const Block& block() const { return *task_.block; }
  Message& message(int pattern) { return messages_[as_index(pattern)]; }
  const Message& top(int profile) const {
    return messages_[as_index(block().top(profile))];
  }
  double* pull(const Message& own) const { return own.values + width_; }

  template <std::size_t K = 0, class Work>
  void at_width(Work work) const {
    if (width_ == widths_[K]) {
      vectorised([&] { work(std::integral_constant<int, widths_[K]>()); });
    } else if constexpr (K + 1 < widths_.size()) {
      at_width<K + 1>(work);
    }
  }

  Count mark_needed() {
    messages_.resize(std::max(messages_.size(), as_index(block().patterns())));
    Count count = 0;
    needed_.assign(as_index(block().patterns()), 0);
    for (int profile = 0; profile < block().profiles(); ++profile) {
      needed_[as_index(block().top(profile))] =
          (*task_.tried)[as_index(profile)];
    }
    for (int node = shape().root(); node >= 0; --node) {
      for (int at = block().begin(node); at < block().end(node); ++at) {
        if (needed_[as_index(at)] == 0) continue;
        ++count;
        block().for_children(shape(), node, at, [&](int, int below) {
          needed_[as_index(below)] = 1;
        });
      }
    }
    return count;
  }

  // The product of the messages of a pattern's children, without that of `but`.
  template <int Width>
  DOMAINOME_INLINE void gather(int node, int at, int but,
                               BySize<Width>& product) {
    block().for_children(
        shape(), node,
        at, [&](int child, int below) __attribute__((always_inline)) {
          if (child != but) product.times(message(below).values);
        });
  }

  template <int Width>
  DOMAINOME_INLINE void write_likelihood(int node, int at, double* likelihood) {
    BySize<Width> product;
    product.lanes.fill(Lanes::all(1));
    gather(node, at, -1, product);
    product.put(likelihood);
  }

  template <int Width>
  DOMAINOME_INLINE bool carry_up(int node) {
    Transitions& matrix = transitions_[as_index(node)];
    const bool observed = shape().observed(node);
    matrix.build((*task_.branches)[as_index(node)], Width,
                 observed ? block().largest + 1 : Width, arena_);
    std::array<double, Width> likelihood;
    for (int at = block().begin(node); at < block().end(node); ++at) {
      Message& own = message(at) = {nullptr, 0, 1};
      if (needed_[as_index(at)] == 0) continue;
      BySize<Width> values;
      if (observed) {
        values = BySize<Width>::at(matrix.column(block().count(node, at)));
      } else {
        write_likelihood<Width>(node, at, likelihood.data());
        values = BySize<Width>::product(matrix.column(0), likelihood.data());
        block().for_children(shape(), node, at, [&](int, int below) {
          own.log_unit += message(below).log_unit;
        });
      }
      own.values = arena_.take(2 * Width);
      values.put(own.values);
      BySize<Width>{}.put(pull(own));
      const double total =
          node == shape().root() ? own.values[0] : values.sum();
      if (!(total > 1e-150)) return false;
      if (total < 1e-20) rescale(own, total);
    }
    spend(node);
    return true;
  }

  __attribute__((noinline)) void rescale(Message& own, double total) const {
    own.scale = 1 / total;
    own.log_unit += std::log(total);
    for (int size = 0; size < width_; ++size) own.values[size] *= own.scale;
  }

  template <int Width>
  DOMAINOME_INLINE BranchSums send_down(int node, Transitions::Row& mass) {
    const Transitions& matrix = transitions_[as_index(node)];
    std::array<double, std::size_t{Width} * Width> pulls{};
    std::array<double, Width> likelihood;
    for (int at = block().begin(node); at < block().end(node); ++at) {
      const Message& own = message(at);
      if (own.values == nullptr) continue;
      const auto above = BySize<Width>::at(pull(own));
      if (shape().observed(node)) {
        above.add_to(pulls.data() + block().count(node, at) * Width, own.scale);
      } else {
        write_likelihood<Width>(node, at, likelihood.data());
        for (std::size_t j = 0; j < Width; ++j) {
          above.add_to(pulls.data() + j * Width, own.scale * likelihood[j]);
        }
        const auto here = BySize<Width>::product(matrix.row(0), pull(own));
        block().for_children(
            shape(), node,
            at, [&](int child, int below) __attribute__((always_inline)) {
              BySize<Width> others = here;
              gather(node, at, child, others);
              others.add_to(pull(message(below)), own.scale);
            });
      }
      BySize<Width>{}.put(pull(own));
    }
    spend(node);
    return matrix.sums(pulls.data(), mass);
  }

  // `mass` is the posterior of the inner nodes' sizes, summed over the block.
  // Each node may lose the tolerance.
  bool adapt(const Transitions::Row& mass, bool may_narrow) const {
    const auto beyond = [&](int width) {
      const double last = mass[as_index(width - 1)];
      const double fall =
          std::min(last / (mass[as_index(width - 2)] + 1e-300), 0.99);
      // After a doubling, every other size may have no mass.
      return last * fall / (1 - fall) +
             (doubles() ? mass[as_index(width - 2)] + mass[as_index(width - 3)]
                        : 0);
    };
    const double allowed = task_.tolerance * shape().nodes();
    if (beyond(width_) > allowed) {
      *task_.width = width_for(width_);
      return false;
    }
    const auto* own = std::find(widths_.begin(), widths_.end(), width_);
    if (may_narrow && width_ > width_for(block().largest) &&
        beyond(own[-1]) < allowed / 10 && beyond(width_) < allowed / 10) {
      *task_.width = own[-1];
    }
    return true;
  }

  bool doubles() const {
    return std::any_of(
        task_.branches->begin(), task_.branches->end(),
        [](const Branch& branch) { return branch.doubling.retention > 0.9; });
  }

  void spend(int node) {
    const Count effort = Count{block().end(node) - block().begin(node)} *
                         (2 + width_ * width_ / 64);
    effort_ += effort;
    task_.pulse->spend(effort);
  }

  static constexpr std::array<int, 7> widths_{
      4, 8, 12, 16, 24, 32, Transitions::max_width};
  SweepTask task_{};
  int width_ = 0;
  Arena arena_;
  std::vector<Transitions> transitions_;  // by node
  std::vector<Message> messages_;         // by pattern
  std::vector<char> needed_;
  Count effort_ = 0;
};

}  // namespace domainome::tree
