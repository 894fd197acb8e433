// Four doubles at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <vector>

#include "core/count.h"
#include "core/vectorised.h"

namespace domainome::tree {

struct Lanes {
  using Vector = double __attribute__((vector_size(32), aligned(8)));
  static constexpr int width = 4;

  static Lanes all(double x) { return {Vector{x, x, x, x}}; }
  static Lanes from(double x) { return {Vector{0, 1, 2, 3} + x}; }
  static Lanes at(const double* place) {
    Lanes loaded;
    std::memcpy(&loaded.v, place, sizeof(Vector));
    return loaded;
  }
  void put(double* place) const { std::memcpy(place, &v, sizeof(Vector)); }
  double sum() const { return (v[0] + v[2]) + (v[1] + v[3]); }

  Lanes operator+(const Lanes& other) const { return {v + other.v}; }
  Lanes operator*(const Lanes& other) const { return {v * other.v}; }
  Lanes operator/(const Lanes& other) const { return {v / other.v}; }
  Lanes operator+(double x) const { return {v + x}; }
  Lanes operator*(double x) const { return {v * x}; }
  bool any_above(const Lanes& other) const {
    const auto above = v > other.v;
    return (above[0] | above[1] | above[2] | above[3]) != 0;
  }

  Vector v;
};

// Sets out[k] = value(k) for k below `count`, and up to three places more.
template <class Value>
DOMAINOME_INLINE void fill_lanes(double* out, int count, Value value) {
  for (int k = 0; k < count; k += Lanes::width) value(k).put(out + k);
}

// `count`, rounded up to whole pairs of lanes.
inline int padded(int count) { return (count + 7) / 8 * 8; }

DOMAINOME_INLINE void set_zero(double* array, int count) {
  for (int k = 0; k < count; k += 8) {
    Lanes::all(0).put(array + k);
    Lanes::all(0).put(array + k + Lanes::width);
  }
}

// Padded arrays that live until the next `clear()`. They lie end to end, so any
// may be read past its padding, and the newest may be written past it.
class Arena {
 public:
  double* take(int count) {
    const Count lines = padded(count) / 8;
    if (used_ + lines + 2 > chunk_) next_chunk();
    used_ += lines;
    return reinterpret_cast<double*>(chunks_[open_ - 1]->data() + used_ -
                                     lines);
  }

  double* zeros(int count) {
    double* array = take(count);
    set_zero(array, count);
    return array;
  }

  void clear() {
    open_ = 0;
    used_ = chunk_;
  }

  Count bytes() const { return static_cast<Count>(open_ * sizeof(Chunk)); }

 private:
  struct alignas(64) Line {
    std::array<double, 8> values;
  };
  static constexpr Count chunk_ = Count{1} << 15U;
  using Chunk = std::array<Line, chunk_>;

  void next_chunk() {
    // Left unset, a chunk costs no memory until it is used.
    if (open_ == chunks_.size()) chunks_.emplace_back(new Chunk);
    ++open_;
    used_ = 0;
  }

  std::vector<std::unique_ptr<Chunk>> chunks_;
  std::size_t open_ = 0;
  Count used_ = chunk_;
};

}  // namespace domainome::tree
