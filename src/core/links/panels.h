// Inner products of many vectors with many others, a tile at a time. They are
// in single precision, which is twice as fast and good to about 1e-6.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/runner.h"
#include "core/vectorised.h"

namespace domainome::links {

// Three registers of eight numbers. Four sums of this width, one operand and
// one factor fill the sixteen registers of AVX2.
struct alignas(32) Strip {
  using Register = float __attribute__((vector_size(32)));
  static constexpr std::size_t width = 24;

  float operator[](std::size_t i) const { return registers[i / 8][i % 8]; }
  void set(std::size_t i, float value) { registers[i / 8][i % 8] = value; }

  DOMAINOME_INLINE void add_scaled(const Strip& other, float scale) {
    registers[0] += other.registers[0] * scale;
    registers[1] += other.registers[1] * scale;
    registers[2] += other.registers[2] * scale;
  }

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a template would drop vector_size
  Register registers[3];
};

// tile[i][j] is the product of one panel's vector i with another's vector j.
using Tile = std::array<Strip, Strip::width>;

// Where the vectors lie in an array: element k of vector v is at
// cells[v * vector_step + k * element_step].
struct Vectors {
  const double* cells;
  std::size_t count;
  std::size_t size;
  std::size_t vector_step;
  std::size_t element_step;
  bool unit = false;  // take each at unit length, unless it is 0

  double at(std::size_t v, std::size_t k) const {
    return cells[v * vector_step + k * element_step];
  }

  double scale(std::size_t v) const {
    if (!unit) return 1;
    double squares = 0;
    for (std::size_t k = 0; k < size; ++k) squares += at(v, k) * at(v, k);
    return squares > 0 ? 1 / std::sqrt(squares) : 0;
  }
};

// Vectors in panels of 24, laid side by side so that a product reads memory in
// order. The last panel is filled up with zeros.
class Panels {
 public:
  Panels(const Vectors& vectors, int threads, const Report& report)
      : vectors_(vectors.count),
        panels_((vectors.count + Strip::width - 1) / Strip::width) {
    const auto effort = static_cast<Count>(vectors.size * Strip::width);
    for_each_task(length(panels_), effort, threads, report,
                  [&](Count panel) { pack(vectors, as_index(panel)); });
  }

  std::size_t vectors() const { return vectors_; }
  std::size_t panels() const { return panels_.size(); }
  // How many of a panel's vectors are real.
  std::size_t used(std::size_t panel) const {
    return std::min(Strip::width, vectors_ - panel * Strip::width);
  }
  const std::vector<Strip>& operator[](std::size_t i) const {
    return panels_[i];
  }

 private:
  void pack(const Vectors& vectors, std::size_t panel) {
    std::vector<Strip>& strips = panels_[panel];
    strips.resize(vectors.size);
    const std::size_t first = panel * Strip::width;
    const std::size_t count = used(panel);
    std::array<double, Strip::width> scales{};
    for (std::size_t v = 0; v < count; ++v)
      scales[v] = vectors.scale(first + v);
    for (std::size_t k = 0; k < vectors.size; ++k) {
      for (std::size_t v = 0; v < count; ++v) {
        strips[k].set(v,
                      static_cast<float>(scales[v] * vectors.at(first + v, k)));
      }
    }
  }

  std::size_t vectors_;
  std::vector<std::vector<Strip>> panels_;
};

// Adds elements `begin` to `end` of the products to four rows of a tile.
DOMAINOME_INLINE void add_rows(Tile& tile, std::size_t row, const Strip* left,
                               const Strip* right, std::size_t begin,
                               std::size_t end) {
  Strip first{};
  Strip second{};
  Strip third{};
  Strip fourth{};
  for (std::size_t k = begin; k < end; ++k) {
    first.add_scaled(right[k], left[k][row]);
    second.add_scaled(right[k], left[k][row + 1]);
    third.add_scaled(right[k], left[k][row + 2]);
    fourth.add_scaled(right[k], left[k][row + 3]);
  }
  tile[row].add_scaled(first, 1);
  tile[row + 1].add_scaled(second, 1);
  tile[row + 2].add_scaled(third, 1);
  tile[row + 3].add_scaled(fourth, 1);
}

inline Tile multiply(const std::vector<Strip>& left,
                     const std::vector<Strip>& right) {
  // Stretches of both panels that fit in the first-level cache together.
  constexpr std::size_t stretch = 128;
  Tile tile{};
  vectorised([&] {
    for (std::size_t begin = 0; begin < left.size(); begin += stretch) {
      const std::size_t end = std::min(begin + stretch, left.size());
      for (std::size_t row = 0; row < Strip::width; row += 4) {
        add_rows(tile, row, left.data(), right.data(), begin, end);
      }
    }
  });
  return tile;
}

// A band is a few panels on the left, which stay in the second-level cache
// while those on the right stream past.
inline constexpr std::size_t band_panels = 4;

inline Count bands(const Panels& panels) {
  return static_cast<Count>((panels.panels() + band_panels - 1) / band_panels);
}

// Calls visit(left panel, right panel, tile) for one band. If both sides are
// one object, the tiles below the diagonal are left out.
template <class Visit>
void for_each_tile(const Panels& left, const Panels& right, Count band,
                   Pulse& pulse, Visit visit) {
  const bool symmetric = &left == &right;
  const std::size_t first = as_index(band) * band_panels;
  const std::size_t end = std::min(first + band_panels, left.panels());
  for (std::size_t j = symmetric ? first : 0; j < right.panels(); ++j) {
    for (std::size_t i = first; i < end && !(symmetric && i > j); ++i) {
      visit(i, j, multiply(left[i], right[j]));
      pulse.spend(4 * length(left[i]));
    }
  }
}

// Fills a matrix, column by column, with a row for each vector on the right
// and a column for each on the left.
inline void all_products(const Panels& left, const Panels& right, double* cells,
                         int threads, const Report& report) {
  const std::size_t rows = right.vectors();
  const auto store = [&](std::size_t i, std::size_t j, const Tile& tile) {
    for (std::size_t a = 0; a < left.used(i); ++a) {
      const std::size_t column = i * Strip::width + a;
      for (std::size_t b = 0; b < right.used(j); ++b) {
        const std::size_t row = j * Strip::width + b;
        cells[column * rows + row] = tile[a][b];
        if (&left == &right) cells[row * rows + column] = tile[a][b];
      }
    }
  };
  run_tasks(bands(left), threads, report, [&](TaskQueue& queue, Pulse& pulse) {
    queue.drain(pulse, [&](Count band) {
      for_each_tile(left, right, band, pulse, store);
    });
  });
}

}  // namespace domainome::links
