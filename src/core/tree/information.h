// The information in a table, as the sum of the outer products of its classes'
// gradients. That takes one run, where differences take one for each rate.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/tree/ancestors.h"

namespace domainome::tree {

// The derivatives of the logarithm of each amount by some parameters. For each
// rate, node and category there are `each` of them: the parameters' `rows`,
// counted from 1, and the `values`. Both arrays are owned elsewhere.
struct Slopes {
  // Carries a derivative by one amount's logarithm over to the parameters.
  void add(Count cell, double score, double* gradient) const {
    for (Count k = cell * each; k < (cell + 1) * each; ++k) {
      gradient[rows[k] - 1] += score * values[k];
    }
  }

  const int* rows;
  const double* values;
  int each;
  int parameters;
};

// Collects each class's gradient by those parameters. `seen` has the scores of
// the logarithm of the chance of reaching the table, by rate, node and
// category.
class ClassScoreCollector : public ClassCollector {
 public:
  ClassScoreCollector(const Engine& engine, const Mixture& mixture,
                      const double* seen, const Slopes& slopes, double* array)
      : ClassCollector(engine, slopes.parameters, array),
        mixture_(&mixture),
        nodes_(engine.shape().nodes()),
        seen_(seen),
        slopes_(slopes) {}

  void open(std::size_t category) { category_ = static_cast<Count>(category); }

  DOMAINOME_INLINE void take(const Posterior& posterior) {
    const Branch& branch =
        (*mixture_)[as_index(category_)].branches[as_index(posterior.node)];
    tally_.add(branch, posterior);
    std::array<double, Branch::amount_count> scores{};
    tally_.take(branch).add_to<Branch>(scores.data(), 1);
    const double share =
        Moments(posterior.parent, posterior.passage->parents()).total;
    double* gradient = row(column(posterior));
    Count cell = length(scores) * (category_ * nodes_ + posterior.node);
    for (const double own : scores) {
      slopes_.add(cell, own - share * seen_[cell], gradient);
      ++cell;
    }
  }

 private:
  const Mixture* mixture_;
  Count nodes_;
  const double* seen_;
  Slopes slopes_;
  Count category_ = 0;
  ScoreTally tally_;
};

// Sums outer products, a batch of vectors at a time. The BLAS that comes with R
// takes ten times as long.
class OuterProducts {
 public:
  explicit OuterProducts(int size)
      : size_(size),
        width_(padded(size)),
        batch_(as_index(width_ * depth_)),
        sums_(as_index(width_ * width_)) {}

  // Adds the vector of value(k).
  template <class Value>
  void add(Value value) {
    for (int k = 0; k < size_; ++k) *cell(held_, k) = value(k);
    if (++held_ == depth_) flush();
  }

  void write(double* matrix) {
    flush();
    for (Count i = 0; i < size_; ++i) {
      for (Count j = 0; j <= i; ++j) {
        matrix[i * size_ + j] = matrix[j * size_ + i] =
            sums_[as_index(i * width_ + j)];
      }
    }
  }

 private:
  // The batch lies in strips of eight elements from each vector.
  double* cell(Count vector, Count k) {
    return batch_.data() + (k / 8 * depth_ + vector) * 8 + k % 8;
  }

  void flush() {
    vectorised([&] {
      for (int i = 0; i < size_; i += 4) {
        for (int j = 0; j <= i; j += 8) add_tile(i, j);
      }
    });
    held_ = 0;
  }

  // Four rows by eight columns stay in the registers.
  DOMAINOME_INLINE void add_tile(int i, int j) {
    std::array<Lanes, 8> tile{};
    const double* left = cell(0, i);
    const double* right = cell(0, j);
    for (Count at = 0; at < 8 * held_; at += 8) {
#pragma GCC unroll 8
      for (Count k = 0; k < 8; ++k) {
        tile[as_index(k)] =
            tile[as_index(k)] +
            Lanes::at(right + at + k % 2 * 4) * left[at + k / 2];
      }
    }
    for (Count k = 0; k < 8; ++k) {
      double* sum = sums_.data() + (i + k / 2) * width_ + j + k % 2 * 4;
      (Lanes::at(sum) + tile[as_index(k)]).put(sum);
    }
  }

  static constexpr Count depth_ = 64;
  int size_;
  Count width_;
  Count held_ = 0;
  std::vector<double> batch_;
  std::vector<double> sums_;
};

}  // namespace domainome::tree
