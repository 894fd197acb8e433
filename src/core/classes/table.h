// A table of counts, and its genomes' sizes.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/classes/small_matrix.h"
#include "core/count.h"

namespace domainome::classes {

// The non-zero cells of one class, by rising genome.
struct Column {
  const int* genome = nullptr;
  const double* count = nullptr;
  Count cells = 0;

  double at(Count row) const {
    const int* found = std::lower_bound(genome, genome + cells, row);
    return found != genome + cells && *found == row ? count[found - genome] : 0;
  }

  std::vector<double> dense(Count genomes) const {
    std::vector<double> values(as_index(genomes));
    for (Count i = 0; i < cells; ++i) values[as_index(genome[i])] = count[i];
    return values;
  }
};

// A view of a compressed sparse matrix, with genomes in rows.
struct Table {
  const int* start;
  const int* genome;
  const double* count;
  Count classes;

  Column operator[](Count j) const {
    return {genome + start[j], count + start[j], start[j + 1] - start[j]};
  }
};

// A likelihood sums a smooth function of z = log(n / n0) over genomes. Within a
// short panel of z, a quartic through five nodes stands for that function. Each
// genome is then five weights on those nodes, and the cost of an evaluation
// does not grow with the number of genomes.
class SizeGrid {
 public:
  // With `exact`, every distinct size is a node.
  SizeGrid(std::vector<double> z, bool exact) : z_(std::move(z)) {
    std::vector<double> sizes = z_;
    std::sort(sizes.begin(), sizes.end());
    sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
    reach_ = std::max(-sizes.front(), sizes.back());
    const double width =
        exact ? 0 : std::min(0.8, 0.34 * (sizes.back() - sizes.front()));
    std::vector<double> starts;
    for (auto first = sizes.begin(); first != sizes.end();) {
      const auto end = std::upper_bound(first, sizes.end(), *first + width);
      starts.push_back(*first);
      add_panel(first, end);
      first = end;
    }
    for (const double node : nodes_) everyone_.push_back({node, 0});
    for (const double size : z_) {
      const auto after = std::upper_bound(starts.begin(), starts.end(), size);
      shares_.push_back(
          interpolate(as_index(after - starts.begin() - 1), size));
      spread(length(shares_) - 1, [&](std::size_t node, double weight) {
        everyone_[node][1] += weight;
      });
    }
  }

  Count genomes() const { return length(z_); }
  double z(Count genome) const { return z_[as_index(genome)]; }
  double reach() const { return reach_; }
  const std::vector<double>& nodes() const { return nodes_; }
  // Each node, and its weight summed over all genomes.
  const std::vector<Vector<2>>& everyone() const { return everyone_; }

  // Calls add(node, weight) for the nodes that stand for a genome.
  template <class Add>
  void spread(Count genome, Add add) const {
    const Share& share = shares_[as_index(genome)];
    for (std::size_t i = 0; i < share.count; ++i) {
      add(share.first + i, share.weight[i]);
    }
  }

 private:
  static constexpr std::size_t order_ = 5;
  struct Share {
    std::size_t first;
    std::size_t count;
    std::array<double, order_> weight;
  };

  // Few sizes are their own nodes. More get Chebyshev's.
  template <class Iterator>
  void add_panel(Iterator first, Iterator end) {
    if (as_index(end - first) <= order_) {
      nodes_.insert(nodes_.end(), first, end);
    } else {
      const double half = (*(end - 1) - *first) / 2;
      for (const double x : {-0.951057, -0.587785, 0.0, 0.587785, 0.951057}) {
        nodes_.push_back(*first + half * (1 + x));
      }
    }
    panel_starts_.push_back(nodes_.size());
  }

  // Lagrange's weights.
  Share interpolate(std::size_t panel, double size) const {
    const std::size_t first = panel_starts_[panel];
    Share share{first, panel_starts_[panel + 1] - first, {}};
    for (std::size_t i = 0; i < share.count; ++i) {
      share.weight[i] = 1;
      for (std::size_t j = 0; j < share.count; ++j) {
        if (j == i) continue;
        share.weight[i] *= (size - nodes_[first + j]) /
                           (nodes_[first + i] - nodes_[first + j]);
      }
    }
    return share;
  }

  std::vector<double> z_;
  double reach_ = 0;
  std::vector<double> nodes_;
  std::vector<std::size_t> panel_starts_{0};
  std::vector<Vector<2>> everyone_;
  std::vector<Share> shares_;
};

}  // namespace domainome::classes
