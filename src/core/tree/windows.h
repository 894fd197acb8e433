// The sizes that are followed at each pattern. They start from a guess. After
// each sweep the posterior says whether they were enough: where it has mass at
// an edge they widen and the sweep is repeated, and elsewhere they close in.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/tree/branch.h"
#include "core/tree/patterns.h"

namespace domainome::tree {

struct Bounds {
  std::uint16_t lo;
  std::uint16_t hi;
  std::uint16_t kept;  // the fewest copies kept along the branch

  Window sizes() const { return {lo, hi}; }
  void include(const Bounds& other) {
    *this = {std::min(lo, other.lo), std::max(hi, other.hi),
             std::min(kept, other.kept)};
  }
};

inline std::uint16_t as_bound(double size) {
  return static_cast<std::uint16_t>(std::clamp<double>(size, 0, max_size));
}

// How far one edge of a window should move outwards, and whether it cut off
// more than `tolerance`. `mass` is at the edge, and `inward` steps away from
// it.
struct EdgeCheck {
  EdgeCheck(const double* mass, int inward, int size, double tolerance) {
    const double wanted = 1e-3 * tolerance;
    if (*mass <= wanted) {
      int spare = 1;
      while (spare < size && *(mass += inward) <= wanted) ++spare;
      move = spare < size ? 1 - spare : 0;
      return;
    }
    const double fall = size > 1 ? *mass / mass[inward] : 1;
    cut = !(*mass * fall <= tolerance * (1 - fall));
    const double steps =
        fall < 1 ? std::log(wanted / *mass) / std::log(fall) : size + 8;
    move = static_cast<int>(std::min<double>(steps, size + 8)) + 1;
    // Neighbours' edges make the fall look steeper than it is.
    if (cut) move += 1 + move / 2;
  }

  int move = 0;
  bool cut = false;
};

// Moves the lower bound of a window in which the posterior is `mass`, and says
// whether it was low enough. Zero, or data that allow no less, cut nothing off.
inline bool adapt_lower(std::uint16_t& bound, const Window& used,
                        const double* mass, double tolerance) {
  if ((used.lo == 0 || used.lo > bound) && *mass > 1e-3 * tolerance)
    return true;
  const EdgeCheck edge(mass, 1, used.size(), tolerance);
  bound = as_bound(used.lo - edge.move);
  return !edge.cut;
}

inline bool adapt_upper(std::uint16_t& bound, const Window& used,
                        const double* mass, double tolerance) {
  if (used.hi < bound) return true;
  const EdgeCheck edge(mass + used.size() - 1, -1, used.size(), tolerance);
  bound = as_bound(used.hi + edge.move);
  return !edge.cut;
}

// Below a doubling that keeps nearly all, only every second or third size may
// have mass. Gives that spacing at each node.
inline void find_strides(const Shape& shape,
                         const std::vector<Branch>& branches,
                         std::vector<int>& strides) {
  strides.assign(branches.size(), 1);
  for (int node = shape.root() - 1; node >= 0; --node) {
    const Doubling& doubling = branches[as_index(node)].doubling;
    strides[as_index(node)] =
        std::min(strides[as_index(shape.parent(node))] *
                     (doubling.retention > 0.9 ? doubling.copies() : 1),
                 1024);
  }
}

// A posterior whose mass is spread over its gaps, so that an edge which falls
// in one does not look empty.
class GapsFilled {
 public:
  const double* of(const double* mass, const Window& sizes, int stride) {
    return stride == 1 ? mass : fill(mass, sizes.size(), stride);
  }

 private:
  __attribute__((noinline)) const double* fill(const double* mass, int size,
                                               int stride) {
    values_.assign(as_index(size), 0);
    const double fall = std::exp(-1.0 / stride);
    for (int k = 0; k < size; ++k) {
      double spread = mass[k];
      for (int gap = 0; gap < stride && spread > 0; ++gap, spread *= fall) {
        for (const int at : {k - gap, k + gap}) {
          if (at < 0 || at >= size) continue;
          values_[as_index(at)] = std::max(values_[as_index(at)], spread);
        }
      }
    }
    return values_.data();
  }

  std::vector<double> values_;
};

// First bounds. The square root of a size moves much as Brownian motion does,
// at a pace that does not depend on the size, so its posterior mean and spread
// take one pass up the tree and one down. Bursts give a posterior several
// peaks, which no edge would show. So with them, a window starts from 0 and
// reaches the largest count below it.
class Guess {
 public:
  Guess(const Shape& shape, const std::vector<Branch>& branches)
      : shape_(&shape), nodes_(branches.size()) {
    for (int node = 0; node < shape.nodes(); ++node) {
      const Branch& branch = branches[as_index(node)];
      const Amounts& amounts = branch.amounts;
      Node& own = nodes_[as_index(node)];
      const double growth = branch.doubling.growth();
      const double doubled = (1 - 1 / growth) * (1 - branch.doubling.retention);
      own.pace =
          (amounts.gain + amounts.duplication + amounts.loss + doubled) / 4 +
          1e-9;
      bursts_ = bursts_ || static_cast<bool>(branch.burst);
      own.lift = std::sqrt(growth);
      own.doubt = shape.observed(node) ? 0 : 1 / (own.precision + 1e-9);
      own.weight = 1 / (own.doubt + own.pace);
      own.survive = std::exp(branch.log_survive);
      own.calm = std::exp(branch.log_calm) / growth;
      // Where copies are only lost, the parent had more.
      own.scale = branch.q + branch.r > 0
                      ? 1
                      : 1 / std::sqrt(own.survive * growth + 1e-4);
      if (node < shape.root()) {
        nodes_[as_index(shape.parent(node))].precision += own.weight;
      }
    }
    nodes_.back().spread = std::sqrt(nodes_.back().doubt);
    for (int node = shape.root() - 1; node >= 0; --node) {
      Node& own = nodes_[as_index(node)];
      own.pull = own.doubt * own.weight;
      const double above =
          own.pull * nodes_[as_index(shape.parent(node))].spread;
      own.spread = std::sqrt(own.pull * own.pace + above * above);
    }
  }

  std::vector<Bounds> bounds(const Block& block, double tolerance) const {
    std::vector<Estimate> estimates = from_below(block);
    std::vector<Bounds> all(estimates.size());
    const double depth = -std::log(tolerance);
    for (int node = shape_->root(); node >= 0; --node) {
      const Node& own = nodes_[as_index(node)];
      const double margin = 1.5 * std::sqrt(depth) * std::min(own.spread, 0.6);
      for (int pattern = block.begin(node); pattern < block.end(node);
           ++pattern) {
        Estimate& here = estimates[as_index(pattern)];
        if (node == shape_->root())
          here = {here.below, here.strain, here.below,
                  here.below, 0,           here.largest};
        const double least =
            here.below + own.pull * (own.lift * here.least - here.below);
        const double most =
            here.below + own.pull * (own.lift * here.most - here.below);
        // Where neighbours disagree, the motion is far from Brownian.
        const double strain = 0.6 * std::max({here.strain, most - here.below,
                                              here.below - least});
        const double lo = square(least - margin - strain) - depth / 8;
        const double kept = std::min(here.floor * own.survive, lo * own.calm);
        all[as_index(pattern)] = {
            as_bound(lo), as_bound(square(most + margin + strain) + depth / 5),
            as_bound(square(std::sqrt(std::max(kept, 0.0)) -
                            4 * std::sqrt(own.pace)) -
                     8)};
        if (bursts_)
          all[as_index(pattern)].include({0, as_bound(here.largest), 0});
        block.for_children(*shape_, node, pattern, [&](int, int below) {
          Estimate& child = estimates[as_index(below)];
          child.least = std::min(child.least, least);
          child.most = std::max(child.most, most);
          child.floor = std::min(child.floor, lo);
        });
      }
    }
    return all;
  }

 private:
  struct Node {
    double pace = 0;       // the variance added along the branch
    double precision = 0;  // of the estimate from the data below
    double doubt = 0;      // its variance
    double weight = 0;     // its say in the parent's
    double pull = 0;       // the parent's say in the posterior mean
    double spread = 0;     // the posterior's standard deviation
    double lift = 1;       // what a doubling does to the square root
    double scale = 1;
    double survive = 1;
    double calm = 1;
  };
  struct Estimate {
    double below = 0;
    double strain = 0;   // how far the children's estimates lie from it
    double least = 1e9;  // the range of the parents' posterior means
    double most = 0;
    double floor = 1e9;  // the least of their lower bounds
    int largest = 0;     // of the counts below
  };

  static double square(double x) { return x > 0 ? x * x : 0; }

  std::vector<Estimate> from_below(const Block& block) const {
    std::vector<Estimate> estimates(as_index(block.patterns()));
    for (int node = 0; node < shape_->nodes(); ++node) {
      for (int pattern = block.begin(node); pattern < block.end(node);
           ++pattern) {
        Estimate& here = estimates[as_index(pattern)];
        if (shape_->observed(node)) {
          here.largest = block.count(node, pattern);
          here.below = std::sqrt(here.largest);
        }
        const double doubt = nodes_[as_index(node)].doubt;
        block.for_children(*shape_, node, pattern, [&](int child, int below) {
          const Node& other = nodes_[as_index(child)];
          here.below += doubt * other.weight * other.scale *
                        estimates[as_index(below)].below;
        });
        block.for_children(*shape_, node, pattern, [&](int child, int below) {
          const Estimate& under = estimates[as_index(below)];
          const Node& other = nodes_[as_index(child)];
          const double say = doubt * other.weight;
          here.largest = std::max(here.largest, under.largest);
          here.strain =
              std::max(here.strain,
                       std::min(1.0, 2 * say) *
                           (std::abs(under.below / other.lift - here.below) +
                            0.5 * under.strain));
        });
      }
    }
    return estimates;
  }

  const Shape* shape_;
  std::vector<Node> nodes_;
  bool bursts_ = false;
};

}  // namespace domainome::tree
