// Taking descent and covariates out of values at the tips of a tree, in time
// linear in its size. Tests of traits and of linked classes both start here.
#pragma once

#include <cmath>
#include <vector>

#include "core/classes/small_matrix.h"
#include "core/count.h"

namespace domainome::classes {

// Nodes 0 .. tips - 1 are the genomes. Every node comes before its parent, so
// the root is last, and branch i leads to node i.
struct Lineages {
  Count tips;
  std::vector<std::size_t> parent;

  std::size_t branches() const { return parent.size(); }
};

// Columns are worked on side by side, in loops that the compiler vectorises.
inline constexpr std::size_t lanes = 16;
using Lanes = Vector<lanes>;

inline void add_scaled(Lanes& sum, const Lanes& x, double scale) {
  const Lanes copy = x;
  for (std::size_t i = 0; i < lanes; ++i) sum[i] += scale * copy[i];
}

inline Lanes product(const Lanes& x, const Lanes& y) {
  Lanes result{};
  for (std::size_t i = 0; i < lanes; ++i) result[i] = x[i] * y[i];
  return result;
}

inline Lanes inner(const std::vector<Lanes>& x, const std::vector<Lanes>& y) {
  Lanes sum{};
  for (std::size_t i = 0; i < x.size(); ++i) {
    add_scaled(sum, product(x[i], y[i]), 1);
  }
  return sum;
}

// Felsenstein's standardised contrasts, which are independent under Brownian
// motion, less their regression on those of the covariates. Least squares on
// them is generalised least squares on the tips.
class Adjustment {
 public:
  // The tips' `lengths` must be above 0. `covariates` holds their orthonormal
  // contrasts, one covariate after another.
  Adjustment(const Lineages& tree, const std::vector<double>& lengths,
             std::vector<double> covariates)
      : tips_(as_index(tree.tips)), covariates_(std::move(covariates)) {
    std::vector<double> variance(tree.branches() + 1);
    for (std::size_t child = 0; child < tree.branches(); ++child) {
      const std::size_t parent = tree.parent[child];
      const double own = variance[child] + lengths[child];
      const double others = variance[parent];
      if (others == 0) {
        joins_.push_back({parent, 1, 0});
        variance[parent] = own;
      } else {
        const double both = own + others;
        joins_.push_back({parent, others / both, 1 / std::sqrt(both)});
        variance[parent] = own * others / both;
      }
    }
  }

  std::size_t tips() const { return tips_; }

  // From the tips' values to their contrasts, which are one fewer.
  std::vector<Lanes> contrasts(std::vector<Lanes> values) const {
    values.resize(joins_.size() + 1);
    std::vector<Lanes> found;
    found.reserve(tips_);
    for (std::size_t child = 0; child < joins_.size(); ++child) {
      const Join& join = joins_[child];
      Lanes gap = values[child];
      add_scaled(gap, values[join.parent], -1);
      add_scaled(values[join.parent], gap, join.share);
      if (join.scale > 0) add_scaled(found.emplace_back(), gap, join.scale);
    }
    remove_covariates(found);
    return found;
  }

  // The transpose: weights w on the tips such that, for any values y, w . y is
  // the inner product of y's contrasts with the `given` ones.
  std::vector<Lanes> weights(const std::vector<Lanes>& given) const {
    std::vector<Lanes> found(joins_.size() + 1);
    std::size_t left = given.size();
    for (std::size_t child = joins_.size(); child-- > 0;) {
      const Join& join = joins_[child];
      add_scaled(found[child], found[join.parent], join.share);
      if (join.scale > 0) add_scaled(found[child], given[--left], join.scale);
      add_scaled(found[join.parent], found[child], -1);
    }
    found.resize(tips_);
    return found;
  }

 private:
  // A child's estimate joins that from its elder siblings, with this `share`.
  // The first child has nothing to be contrasted with, and a `scale` of 0.
  struct Join {
    std::size_t parent;
    double share;
    double scale;
  };

  void remove_covariates(std::vector<Lanes>& x) const {
    if (covariates_.empty()) return;
    const Lanes whole = inner(x, x);
    for (std::size_t first = 0; first < covariates_.size(); first += x.size()) {
      const double* covariate = &covariates_[first];
      Lanes along{};
      for (std::size_t i = 0; i < x.size(); ++i) {
        add_scaled(along, x[i], covariate[i]);
      }
      for (std::size_t i = 0; i < x.size(); ++i) {
        add_scaled(x[i], along, -covariate[i]);
      }
    }
    // Rounding error must not pass for a difference.
    const Lanes left = inner(x, x);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      if (left[lane] > 1e-16 * whole[lane]) continue;
      for (Lanes& values : x) values[lane] = 0;
    }
  }

  std::size_t tips_;
  std::vector<Join> joins_;
  std::vector<double> covariates_;
};

// y' V y / y' y for centred y, where V holds the lengths of the paths that two
// tips share. A column without variance gives NaN.
inline Lanes variance_along(const Lineages& tree,
                            const std::vector<double>& lengths,
                            std::vector<Lanes> values) {
  const Lanes first = values.front();
  Lanes sum{};
  for (Lanes& value : values) {
    add_scaled(value, first, -1);
    add_scaled(sum, value, 1);
  }
  for (Lanes& value : values) add_scaled(value, sum, -1 / as_real(tree.tips));
  const Lanes squares = inner(values, values);
  values.resize(tree.branches() + 1);
  Lanes along{};
  for (std::size_t i = 0; i < tree.branches(); ++i) {
    add_scaled(along, product(values[i], values[i]), lengths[i]);
    add_scaled(values[tree.parent[i]], values[i], 1);
  }
  for (std::size_t lane = 0; lane < lanes; ++lane) along[lane] /= squares[lane];
  return along;
}

}  // namespace domainome::classes
