#pragma once

#include <array>
#include <cstdint>
#include <limits>

#include "core/count.h"

namespace domainome {

__extension__ using Unsigned128 = unsigned __int128;

// The random numbers of one history: Blackman and Vigna's xoshiro256++, keyed
// by the seed and the history's index.
class Stream {
 public:
  using result_type = std::uint64_t;

  Stream() : Stream(0, 0) {}
  Stream(std::uint64_t seed, Count index) {
    // The seed is scrambled first, so that neighbouring seeds share no streams.
    std::uint64_t key =
        scramble(scramble(seed) + static_cast<std::uint64_t>(index));
    for (std::uint64_t& word : state_) {
      key += 0x9e3779b97f4a7c15U;
      word = scramble(key);
    }
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() {
    return std::numeric_limits<result_type>::max();
  }

  result_type operator()() {
    const std::uint64_t bits = rotate(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17U;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = rotate(state_[3], 45);
    return bits;
  }

  // Uniform on [0, 1), with 53 bits.
  double uniform() {
    return as_real(static_cast<Count>((*this)() >> 11U)) * 0x1p-53;
  }

  // Uniform on 0 .. bound - 1, without bias (Lemire's method).
  std::uint64_t below(std::uint64_t bound) {
    for (;;) {
      const Unsigned128 product = static_cast<Unsigned128>((*this)()) * bound;
      const auto low = static_cast<std::uint64_t>(product);
      if (low >= bound || low >= (0 - bound) % bound) {
        return static_cast<std::uint64_t>(product >> 64U);
      }
    }
  }

 private:
  static std::uint64_t rotate(std::uint64_t bits, unsigned by) {
    return (bits << by) | (bits >> (64U - by));
  }

  // The SplitMix64 finaliser, a bijection.
  static std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace domainome
