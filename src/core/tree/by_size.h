// Short vectors over the sizes of a class, for `SmallSweep`.
#pragma once

#include <algorithm>
#include <array>

#include "core/tree/lanes.h"

namespace domainome::tree {

// Some numbers for each size below a width, held in the registers.
template <int Width>
struct BySize {
  template <class Each>
  static DOMAINOME_INLINE void for_lanes(Each each) {
#pragma GCC unroll 12
    for (std::size_t k = 0; k < Width / Lanes::width; ++k)
      each(k, k * Lanes::width);
  }

  static DOMAINOME_INLINE BySize at(const double* place) {
    BySize loaded;
    for_lanes([&](std::size_t k, std::size_t at) {
      loaded.lanes[k] = Lanes::at(place + at);
    });
    return loaded;
  }
  DOMAINOME_INLINE void put(double* place) const {
    for_lanes([&](std::size_t k, std::size_t at) { lanes[k].put(place + at); });
  }
  DOMAINOME_INLINE void times(const double* other) {
    for_lanes([&](std::size_t k, std::size_t at) {
      lanes[k] = lanes[k] * Lanes::at(other + at);
    });
  }
  DOMAINOME_INLINE void add(const double* other, double factor) {
    for_lanes([&](std::size_t k, std::size_t at) {
      lanes[k] = lanes[k] + Lanes::at(other + at) * factor;
    });
  }
  DOMAINOME_INLINE void add_to(double* place, double factor) const {
    for_lanes([&](std::size_t k, std::size_t at) {
      (Lanes::at(place + at) + lanes[k] * factor).put(place + at);
    });
  }
  DOMAINOME_INLINE double sum() const {
    Lanes total = Lanes::all(0);
    for_lanes([&](std::size_t k, std::size_t) { total = total + lanes[k]; });
    return total.sum();
  }

  // The sum of the lines of a square matrix, each times its weight.
  static DOMAINOME_INLINE BySize product(const double* matrix,
                                         const double* weights) {
    BySize sum{};
    for (int line = 0; line < Width; ++line, matrix += Width)
      sum.add(matrix, weights[line]);
    return sum;
  }

  std::array<Lanes, Width / Lanes::width> lanes;
};

}  // namespace domainome::tree
