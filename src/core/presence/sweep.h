// Pruning with two states: likelihoods go up the tree, and posterior mass comes
// down. Four categories share each instruction.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/presence/single_profile.h"
#include "core/presence/way_table.h"

namespace domainome::tree {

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

  // Gives a profile's log-likelihood, and fills in its categories' `shares`.
  // `top` is its pattern at the root. No logarithm is taken for a category.
  double mix(int top, const PresenceMixture& mixture,
             std::vector<double>& shares) const {
    const auto count = static_cast<int>(mixture.size());
    const auto message = [&](int k) -> const Message& {
      return messages_[place(k / Lanes::width, top)];
    };
    const auto exponent = [&](int k) {
      return exponent_of(message(k), k % Lanes::width);
    };
    double most = -HUGE_VAL;
    for (int k = 0; k < count; ++k) {
      shares[as_index(k)] =
          mixture[as_index(k)].weight * message(k).absent[k % Lanes::width];
      if (shares[as_index(k)] > 0) most = std::max(most, exponent(k));
    }
    double total = 0;
    for (int k = 0; k < count; ++k) {
      total += shares[as_index(k)] *= halved(most - exponent(k));
    }
    for (double& share : shares) share = total > 0 ? share / total : 1;
    return std::log(total) + most * M_LN2;
  }

  void weigh(int top, int category, double weight) {
    masses_[place(category / Lanes::width, top)]
        .absent[category % Lanes::width] += weight;
  }

  // Sends the weights down, and sums each node's posterior over its patterns.
  template <class Patterns>
  void down(const Shape& shape, const Patterns& patterns,
            const WayTable& chances, WayTable& posterior) {
    for (int group = 0; group < chances.groups(); ++group) {
      vectorised([&] {
        for (int node = shape.root(); node >= 0; --node) {
          send_down(shape, patterns, node, chances.group(node, group),
                    &messages_[place(group, 0)], &masses_[place(group, 0)],
                    posterior.group(node, group));
        }
      });
    }
  }

 private:
  // Plain vectors stay in the registers, where copies of `Lanes` may not.
  using Vector = Lanes::Vector;
  using Bits = std::uint64_t __attribute__((vector_size(32), aligned(8)));

  struct VectorWays {
    Vector absent;
    Vector gained;
    Vector lost;
    Vector kept;
  };

  struct alignas(32) ByState {
    Vector absent;
    Vector present;
  };

  // The likelihood of a pattern given each state, times 2^exponent. The
  // exponent is in two's complement.
  struct alignas(32) Message {
    Vector absent;
    Vector present;
    Bits exponent;
  };

  static double exponent_of(const Message& message, int lane) {
    return static_cast<double>(
        static_cast<std::int64_t>(message.exponent[lane]));
  }

  // 2^-times, for a whole number. It is 1 below 0, and 0 far above.
  static double halved(double times) {
    const auto bits =
        static_cast<std::uint64_t>(1023 - std::clamp(times, 0.0, 1023.0))
        << 52U;
    double value = 0;
    std::memcpy(&value, &bits, sizeof(bits));
    return value;
  }

  std::size_t place(int group, int pattern) const {
    return as_index(count_ * group + pattern);
  }

  // Moves a power of two to the exponent, so that nothing underflows.
  DOMAINOME_INLINE static void put_scaled(const Vector& absent,
                                          const Vector& present,
                                          const Bits& exponent, Message& out) {
    constexpr std::uint64_t bias = 1023;
    const Vector sum = absent + present;
    Bits bits;
    std::memcpy(&bits, &sum, sizeof(bits));
    const Bits power = (bits >> 52U) - bias;
    bits = (bias - power) << 52U;
    Vector factor;
    std::memcpy(&factor, &bits, sizeof(bits));
    out.absent = absent * factor;
    out.present = present * factor;
    out.exponent = exponent + power;
  }

  // The likelihood at a leaf, or at a node of any number of children. Under a
  // large polytomy one state may fall behind the other by more than a double
  // can hold, and then catch up. So each has an exponent of its own.
  template <class Patterns>
  DOMAINOME_INLINE static void gather(const Shape& shape,
                                      const Patterns& patterns, int node,
                                      int pattern, const Message* messages,
                                      Message& own) {
    const Vector zero{};
    if (shape.observed(node)) {
      own.present = zero + (patterns.count(node, pattern) > 0 ? 1.0 : 0.0);
      own.absent = 1 - own.present;
      own.exponent = Bits{};
      return;
    }
    if (shape.children(node).size() == 1) {
      return patterns.for_children(
          shape, node, pattern, [&](int, int below) { own = messages[below]; });
    }
    Message absent{zero + 1, zero, Bits{}};
    Message present{zero, zero + 1, Bits{}};
    patterns.for_children(
        shape, node,
        pattern, [&](int, int below) __attribute__((always_inline)) {
          const Message& child = messages[below];
          put_scaled(absent.absent * child.absent, zero,
                     absent.exponent + child.exponent, absent);
          put_scaled(zero, present.present * child.present,
                     present.exponent + child.exponent, present);
        });
    for (int lane = 0; lane < Lanes::width; ++lane) {
      const double lead =
          exponent_of(present, lane) - exponent_of(absent, lane);
      const double behind = std::exp2(-std::abs(lead));
      own.absent[lane] = absent.absent[lane] * (lead > 0 ? behind : 1);
      own.present[lane] = present.present[lane] * (lead > 0 ? 1 : behind);
      own.exponent[lane] = (lead > 0 ? present : absent).exponent[lane];
    }
  }

  template <class Patterns>
  DOMAINOME_INLINE static void carry_up(const Shape& shape,
                                        const Patterns& patterns, int node,
                                        const Ways<Lanes>& chances,
                                        Message* messages) {
    const VectorWays way{chances.absent.v, chances.gained.v, chances.lost.v,
                         chances.kept.v};
    const auto carry = [&](int at, const Vector& absent, const Vector& present,
                           const Bits& exponent)
        __attribute__((always_inline)) {
      put_scaled(way.absent * absent + way.gained * present,
                 way.lost * absent + way.kept * present, exponent,
                 messages[at]);
    };
    if (shape.children(node).size() == 2) {
      return patterns.for_pairs(
          shape, node,
          [&](int at, int left, int right) __attribute__((always_inline)) {
            const Message& a = messages[left];
            const Message& b = messages[right];
            carry(at, a.absent * b.absent, a.present * b.present,
                  a.exponent + b.exponent);
          });
    }
    for (int at = patterns.begin(node); at < patterns.end(node); ++at) {
      Message own;
      gather(shape, patterns, node, at, messages, own);
      carry(at, own.absent, own.present, own.exponent);
    }
  }

  // `masses` has the posterior of each pattern's parent, and is left at 0.
  template <class Patterns>
  DOMAINOME_INLINE static void send_down(const Shape& shape,
                                         const Patterns& patterns, int node,
                                         const Ways<Lanes>& chances,
                                         const Message* messages,
                                         ByState* masses,
                                         Ways<Lanes>& posterior) {
    constexpr double tiny = 1e-290;  // an impossible state has no mass
    VectorWays sums{};
    ByState own;
    const auto send = [&](int at, const Vector& absent, const Vector& present)
        __attribute__((always_inline)) {
      VectorWays way{chances.absent.v * absent, chances.gained.v * present,
                     chances.lost.v * absent, chances.kept.v * present};
      const Vector from_absent =
          masses[at].absent / (way.absent + way.gained + tiny);
      const Vector from_present =
          masses[at].present / (way.lost + way.kept + tiny);
      masses[at].absent = masses[at].present = Vector{};
      sums.absent += way.absent *= from_absent;
      sums.gained += way.gained *= from_absent;
      sums.lost += way.lost *= from_present;
      sums.kept += way.kept *= from_present;
      own.absent = way.absent + way.lost;
      own.present = way.gained + way.kept;
    };
    const auto hand_down = [&](int /*child*/, int below)
        __attribute__((always_inline)) {
      masses[below].absent += own.absent;
      masses[below].present += own.present;
    };
    if (shape.children(node).size() == 2) {
      patterns.for_pairs(
          shape, node,
          [&](int at, int left, int right) __attribute__((always_inline)) {
            send(at, messages[left].absent * messages[right].absent,
                 messages[left].present * messages[right].present);
            hand_down(0, left);
            hand_down(1, right);
          });
    } else {
      for (int at = patterns.begin(node); at < patterns.end(node); ++at) {
        Message below;
        gather(shape, patterns, node, at, messages, below);
        send(at, below.absent, below.present);
        patterns.for_children(shape, node, at, hand_down);
      }
    }
    posterior.absent.v = sums.absent;
    posterior.gained.v = sums.gained;
    posterior.lost.v = sums.lost;
    posterior.kept.v = sums.kept;
  }

  Count count_ = 0;  // the patterns of the last `up()`
  std::vector<Message> messages_;
  std::vector<ByState> masses_;
};

}  // namespace domainome::tree
