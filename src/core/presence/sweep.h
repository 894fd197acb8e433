// Pruning with two states: likelihoods go up the tree, and posterior mass comes
// down. Four categories share each instruction.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/presence/branch.h"
#include "core/tree/patterns.h"

namespace domainome::tree {

// Numbers for each way, node and category. Categories lie in groups of four,
// and the last group is filled up with zeros.
class WayTable {
 public:
  WayTable(int nodes, int categories)
      : categories_(categories),
        groups_((categories + Lanes::width - 1) / Lanes::width),
        ways_(as_index(Count{nodes} * groups_)) {}

  // The chances of a mixture's branches.
  explicit WayTable(const PresenceMixture& mixture)
      : WayTable(static_cast<int>(mixture[0].branches.size()),
                 static_cast<int>(mixture.size())) {
    for (int category = 0; category < categories_; ++category) {
      int node = 0;
      for (const PresenceBranch& branch :
           mixture[as_index(category)].branches) {
        Ways<Lanes>& ways = group(node++, category / Lanes::width);
        const int lane = category % Lanes::width;
        ways.absent.v[lane] = branch.chances.absent;
        ways.gained.v[lane] = branch.chances.gained;
        ways.lost.v[lane] = branch.chances.lost;
        ways.kept.v[lane] = branch.chances.kept;
      }
    }
  }

  int categories() const { return categories_; }
  int groups() const { return groups_; }
  Ways<Lanes>& group(int node, int group) { return ways_[place(node, group)]; }
  const Ways<Lanes>& group(int node, int group) const {
    return ways_[place(node, group)];
  }

  Ways<double> at(int node, int category) const {
    const Ways<Lanes>& ways = group(node, category / Lanes::width);
    const int lane = category % Lanes::width;
    return {ways.absent.v[lane], ways.gained.v[lane], ways.lost.v[lane],
            ways.kept.v[lane]};
  }

  Ways<double> over_categories(int node) const {
    Ways<double> sums{};
    for (int k = 0; k < groups_; ++k) {
      const Ways<Lanes>& ways = group(node, k);
      sums = {sums.absent + ways.absent.sum(), sums.gained + ways.gained.sum(),
              sums.lost + ways.lost.sum(), sums.kept + ways.kept.sum()};
    }
    return sums;
  }

 private:
  std::size_t place(int node, int group) const {
    return as_index(Count{node} * groups_ + group);
  }

  int categories_;
  int groups_;
  std::vector<Ways<Lanes>> ways_;
};

// One class, laid out as a `Block` is: each node has a single pattern.
class SingleProfile {
 public:
  SingleProfile(const Shape& shape, const Table& table, int column)
      : shape_(&shape), present_(as_index(table.genomes)) {
    for (int k = table.starts[column]; k < table.starts[column + 1]; ++k) {
      present_[as_index(table.rows[k])] = 1;
    }
  }

  int patterns() const { return shape_->nodes(); }
  static int begin(int node) { return node; }
  static int end(int node) { return node + 1; }
  int top(int /*profile*/) const { return shape_->root(); }
  int count(int node, int /*pattern*/) const {
    return present_[as_index(shape_->row(node))];
  }

  template <class Visit>
  DOMAINOME_INLINE static void for_children(const Shape& shape, int node,
                                            int /*pattern*/, Visit visit) {
    for (const int child : shape.children(node)) visit(child, child);
  }

 private:
  const Shape* shape_;
  std::vector<int> present_;
};

// `Patterns` is a `Block` or a `SingleProfile`.
class PresenceSweep {
 public:
  template <class Patterns>
  void up(const Shape& shape, const Patterns& patterns,
          const WayTable& chances) {
    count_ = patterns.patterns();
    const std::size_t size = as_index(count_ * chances.groups());
    if (messages_.size() < size) {
      messages_.resize(size);
      masses_.resize(size);
    }
    for (int group = 0; group < chances.groups(); ++group) {
      vectorised([&] {
        for (int node = 0; node < shape.nodes(); ++node) {
          carry_up(shape, patterns, node, chances.group(node, group),
                   &messages_[place(group, 0)]);
        }
      });
    }
  }

  // `top` is a profile's pattern at the root.
  double log_likelihood(int top, int category) const {
    const Message& message = messages_[place(category / Lanes::width, top)];
    const int lane = category % Lanes::width;
    return std::log(message.given.absent.v[lane]) +
           static_cast<double>(message.exponent[lane]) * M_LN2;
  }

  void weigh(int top, int category, double weight) {
    masses_[place(category / Lanes::width, top)]
        .absent.v[category % Lanes::width] += weight;
  }

  // Sends the weights down, and sums each node's posterior over its patterns.
  template <class Patterns>
  void down(const Shape& shape, const Patterns& patterns,
            const WayTable& chances, WayTable& posterior) {
    for (int group = 0; group < chances.groups(); ++group) {
      vectorised([&] {
        for (int node = shape.root(); node >= 0; --node) {
          posterior.group(node, group) =
              send_down(shape, patterns, node, chances.group(node, group),
                        &messages_[place(group, 0)], &masses_[place(group, 0)]);
        }
      });
    }
  }

 private:
  using Integers = std::int64_t __attribute__((vector_size(32), aligned(8)));

  struct ByState {
    Lanes absent;
    Lanes present;
  };

  // The likelihood of a pattern is `given` each state, times 2^exponent.
  struct Message {
    ByState given;
    Integers exponent;
  };

  std::size_t place(int group, int pattern) const {
    return as_index(count_ * group + pattern);
  }

  // Moves a power of two to the exponent, so that nothing underflows.
  DOMAINOME_INLINE static void rescale(Message& message) {
    const Lanes sum = message.given.absent + message.given.present;
    Integers bits;
    std::memcpy(&bits, &sum.v, sizeof(bits));
    const Integers power = (bits >> 52) - std::int64_t{1023};
    bits = (std::int64_t{1023} - power) << 52;
    Lanes factor;
    std::memcpy(&factor.v, &bits, sizeof(bits));
    message.given = {message.given.absent * factor,
                     message.given.present * factor};
    message.exponent += power;
  }

  // The likelihood at a node: the product of its children's messages.
  template <class Patterns>
  DOMAINOME_INLINE static Message gather(const Shape& shape,
                                         const Patterns& patterns, int node,
                                         int pattern, const Message* messages) {
    if (shape.observed(node)) {
      const double present = patterns.count(node, pattern) > 0 ? 1 : 0;
      return {{Lanes::all(1 - present), Lanes::all(present)}, Integers{}};
    }
    if (shape.children(node).size() > 4) {
      return gather_many(shape, patterns, node, pattern, messages);
    }
    Message own{{Lanes::all(1), Lanes::all(1)}, Integers{}};
    patterns.for_children(
        shape, node,
        pattern, [&](int, int below) __attribute__((always_inline)) {
          const Message& child = messages[below];
          own = {{own.given.absent * child.given.absent,
                  own.given.present * child.given.present},
                 own.exponent + child.exponent};
        });
    return own;
  }

  // Under a large polytomy one state may fall behind the other by more than a
  // double can hold, and then catch up. So each has an exponent of its own.
  template <class Patterns>
  DOMAINOME_INLINE static Message gather_many(const Shape& shape,
                                              const Patterns& patterns,
                                              int node, int pattern,
                                              const Message* messages) {
    const Lanes zero = Lanes::all(0);
    Message absent{{Lanes::all(1), zero}, Integers{}};
    Message present{{zero, Lanes::all(1)}, Integers{}};
    patterns.for_children(
        shape, node,
        pattern, [&](int, int below) __attribute__((always_inline)) {
          const Message& child = messages[below];
          absent.given.absent = absent.given.absent * child.given.absent;
          present.given.present = present.given.present * child.given.present;
          for (Message* state : {&absent, &present}) {
            state->exponent += child.exponent;
            rescale(*state);
          }
        });
    Message own{};
    for (int lane = 0; lane < Lanes::width; ++lane) {
      own.exponent[lane] =
          std::max(absent.exponent[lane], present.exponent[lane]);
      const auto behind = [&](const Message& state) {
        return std::exp2(
            static_cast<double>(state.exponent[lane] - own.exponent[lane]));
      };
      own.given.absent.v[lane] = absent.given.absent.v[lane] * behind(absent);
      own.given.present.v[lane] =
          present.given.present.v[lane] * behind(present);
    }
    return own;
  }

  // The chance of each way along a branch, and of the pattern below it.
  DOMAINOME_INLINE static Ways<Lanes> join(const Ways<Lanes>& chances,
                                           const ByState& below) {
    return {chances.absent * below.absent, chances.gained * below.present,
            chances.lost * below.absent, chances.kept * below.present};
  }

  template <class Patterns>
  DOMAINOME_INLINE static void carry_up(const Shape& shape,
                                        const Patterns& patterns, int node,
                                        const Ways<Lanes>& chances,
                                        Message* messages) {
    for (int at = patterns.begin(node); at < patterns.end(node); ++at) {
      Message own = gather(shape, patterns, node, at, messages);
      const Ways<Lanes> ways = join(chances, own.given);
      own.given = {ways.absent + ways.gained, ways.lost + ways.kept};
      rescale(own);
      messages[at] = own;
    }
  }

  // `masses` has the posterior of each pattern's parent, and is left at 0.
  template <class Patterns>
  DOMAINOME_INLINE static Ways<Lanes> send_down(
      const Shape& shape, const Patterns& patterns, int node,
      const Ways<Lanes>& chances, const Message* messages, ByState* masses) {
    constexpr double tiny = 1e-290;  // an impossible state has no mass
    Ways<Lanes> sums{};
    for (int at = patterns.begin(node); at < patterns.end(node); ++at) {
      Ways<Lanes> ways =
          join(chances, gather(shape, patterns, node, at, messages).given);
      const Lanes absent =
          masses[at].absent / (ways.absent + ways.gained + tiny);
      const Lanes present = masses[at].present / (ways.lost + ways.kept + tiny);
      masses[at] = ByState{};
      ways = {ways.absent * absent, ways.gained * absent, ways.lost * present,
              ways.kept * present};
      sums = {sums.absent + ways.absent, sums.gained + ways.gained,
              sums.lost + ways.lost, sums.kept + ways.kept};
      const ByState own{ways.absent + ways.lost, ways.gained + ways.kept};
      patterns.for_children(
          shape, node, at, [&](int, int below) __attribute__((always_inline)) {
            masses[below] = {masses[below].absent + own.absent,
                             masses[below].present + own.present};
          });
    }
    return sums;
  }

  Count count_ = 0;  // the patterns of the last `up()`
  std::vector<Message> messages_;
  std::vector<ByState> masses_;
};

}  // namespace domainome::tree
