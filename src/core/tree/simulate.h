// Exact draws of classes on a tree: a few draws a branch, however long it is.
#pragma once

#include <algorithm>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "core/random/beta_binomial.h"
#include "core/runner.h"
#include "core/tree/filter.h"

namespace domainome::tree {

class BranchSampler {
 public:
  explicit BranchSampler(const Branch& branch)
      : branch_(branch),
        survive_(std::exp(branch.log_survive)),
        calm_(std::exp(branch.log_calm)),
        none_(std::exp(branch.log_none)) {
    if (!branch.root) return;
    const std::vector<double>& chances = branch.root->chances();
    std::partial_sum(chances.begin() + 1, chances.end(),
                     std::back_inserter(root_sizes_));
  }

  // The size at the branch's end.
  Count after(Stream& stream, Count parent) const {
    const Count size = inherited(stream, collapsed(stream, parent));
    const Count grown = size + gained(stream);
    return grown + burst(stream);
  }

  double any_gained() const {
    return -std::expm1(branch_.log_none) + none_ * branch_.burst.chance;
  }

  // The size from no copy, given that there is one.
  Count surely_gained(Stream& stream) const {
    if (branch_.burst &&
        stream.uniform() * any_gained() < none_ * branch_.burst.chance) {
      return burst(stream, branch_.burst.chance);
    }
    const Count grown = first_gains(stream);
    return grown + burst(stream);
  }

 private:
  // The copies that gains leave, given that there are some. The first gain to
  // leave copies leaves a logarithmic number, and the rest of the branch adds
  // its own.
  Count first_gains(Stream& stream) const {
    if (branch_.root) {
      return 1 + (std::upper_bound(root_sizes_.begin(), root_sizes_.end() - 1,
                                   stream.uniform() * root_sizes_.back()) -
                  root_sizes_.begin());
    }
    const double rest =
        1 - std::log1p(stream.uniform() * std::expm1(branch_.log_none)) /
                branch_.log_none;
    const double odds = std::expm1(-branch_.log_calm * stream.uniform());
    boost::random::exponential_distribution<double> exponential;
    const Count first = 1 + poisson(stream, exponential(stream) * odds);
    return first +
           births(stream, rest * branch_.r, std::exp(rest * branch_.log_none));
  }

  Count collapsed(Stream& stream, Count size) const {
    const bool falls = branch_.collapse.befalls(as_real(size)) &&
                       stream.uniform() < branch_.collapse.chance;
    return falls ? static_cast<Count>(stream.uniform() * as_real(size)) : size;
  }

  // The copies that a burst adds. With a `limit` at its chance, there is one.
  Count burst(Stream& stream, double limit = 1) const {
    if (!branch_.burst) return 0;
    double drawn = stream.uniform() * limit;
    if (drawn >= branch_.burst.chance) return 0;
    std::size_t scale = 0;
    while (scale + 1 < BurstLaw::scales &&
           (drawn -= branch_.burst.chances[scale]) >= 0)
      ++scale;
    return 1 + static_cast<Count>(std::log1p(-stream.uniform()) /
                                  std::log(branch_.burst.goes_on[scale]));
  }

  // The copies that descend from the parent's.
  Count inherited(Stream& stream, Count size) const {
    if (size == 0) return 0;
    const Count kept = binomial(stream, size, survive_, branch_.p);
    if (branch_.doubling) {
      const Doubling& law = branch_.doubling;
      check_size(as_real(kept) * law.growth());
      return kept + binomial(stream, law.extra * kept, law.retention,
                             1 - law.retention);
    }
    if (kept == 0 || branch_.q == 0) return kept;
    const double none =
        kept == 1 ? calm_ : std::exp(as_real(kept) * branch_.log_calm);
    return kept + births(stream, as_real(kept) * branch_.q, none);
  }

  Count gained(Stream& stream) const {
    if (branch_.root) {
      return stream.uniform() < none_ ? 0 : first_gains(stream);
    }
    return branch_.r > 0 ? births(stream, branch_.r, none_) : 0;
  }

  static void check_size(double mean) {
    if (!(mean < 1e12)) {
      throw std::range_error(
          "A class grew past 1e12 copies. Lower the rates, or shorten the "
          "tree.");
    }
  }

  static Count binomial(Stream& stream, Count trials, double yes, double no) {
    return no <= yes ? trials - draw_binomial(stream, trials, no / yes)
                     : draw_binomial(stream, trials, yes / no);
  }

  static Count poisson(Stream& stream, double mean) {
    check_size(mean);
    return mean > 0 ? boost::random::poisson_distribution<Count, double>(mean)(
                          stream)
                    : 0;
  }

  // Negative binomial, with P(0) = none and P(k + 1) / P(k) = (a + q k) / (k +
  // 1).
  Count births(Stream& stream, double a, double none) const {
    if (a <= 0) return 0;
    if (a > 20 * calm_ || calm_ < 0.05) {
      if (branch_.q == 0) return poisson(stream, a);
      const double shape = a / branch_.q;
      const double gamma = shape >= 1
                               ? draw_gamma(stream, shape)
                               : draw_gamma(stream, shape + 1) *
                                     std::pow(stream.uniform(), 1 / shape);
      return poisson(stream, gamma * branch_.q / calm_);
    }
    for (;;) {
      double u = stream.uniform();
      double chance = none;
      for (Count k = 0; chance > 1e-20; ++k) {
        if (u < chance) return k;
        u -= chance;
        chance *= (a + branch_.q * as_real(k)) / as_real(k + 1);
      }
    }
  }

  Branch branch_;
  double survive_;
  double calm_;
  double none_;
  std::vector<double> root_sizes_;  // a root law's running chances, from 1 copy
};

inline BranchSampler sampler_of(const Branch& branch) {
  return BranchSampler(branch);
}

// Draws classes that pass a filter. A `Law` is a branch with a sampler_of().
template <class Law>
class ClassSampler {
 public:
  ClassSampler(const Shape& shape, const std::vector<CategoryOf<Law>>& mixture,
               const Filter& filter)
      : shape_(&shape), filter_(&filter) {
    double total = 0;
    for (const CategoryOf<Law>& category : mixture) {
      samplers_.emplace_back(category.branches.begin(),
                             category.branches.end());
      // A class that is seen began somewhere. Drawing that place first spares
      // the rejection of classes that never began, which may be nearly all.
      double unborn = category.weight;
      for (int node = shape.root(); node >= 0; --node) {
        const double share = filter.least > 0
                                 ? samplers_.back()[as_index(node)].any_gained()
                                 : 1;
        origins_.push_back(total += unborn * share);
        unborn *= 1 - share;
      }
    }
  }

  // Fills `sizes`, by node.
  void draw(Stream& stream, Pulse& pulse, std::vector<Count>& sizes) const {
    sizes.resize(as_index(shape_->nodes()));
    do {
      pulse.spend(shape_->nodes());
      attempt(stream, sizes);
    } while (!filter_->passes(*shape_, sizes));
  }

 private:
  using Sampler = decltype(sampler_of(std::declval<Law>()));

  void attempt(Stream& stream, std::vector<Count>& sizes) const {
    const Count drawn = std::upper_bound(origins_.begin(), origins_.end() - 1,
                                         stream.uniform() * origins_.back()) -
                        origins_.begin();
    const auto& samplers = samplers_[as_index(drawn / shape_->nodes())];
    const int origin =
        shape_->root() - static_cast<int>(drawn % shape_->nodes());
    std::fill(sizes.begin() + origin, sizes.end(), 0);
    for (int node = origin; node >= 0; --node) {
      const Sampler& sampler = samplers[as_index(node)];
      Count& size = sizes[as_index(node)];
      if (node == origin) {
        size = filter_->least > 0 ? sampler.surely_gained(stream)
                                  : sampler.after(stream, 0);
      } else {
        size = sampler.after(stream, sizes[as_index(shape_->parent(node))]);
      }
    }
  }

  const Shape* shape_;
  const Filter* filter_;
  std::vector<std::vector<Sampler>> samplers_;
  std::vector<double> origins_;  // running chances, by category and node
};

// The non-zero counts of one class, in the order of their rows.
struct Column {
  std::vector<int> rows;
  std::vector<double> counts;
};

struct TreeJob {
  std::uint64_t seed;
  Count first;    // the first class of this share
  Count classes;  // in this share
  int replicates;
  Filter filter;
  int threads;
};

// Each class has a stream of its own, which serves its replicates in turn.
template <class Law>
std::vector<Column> simulate_classes(
    const Shape& shape, const std::vector<CategoryOf<Law>>& mixture,
    const TreeJob& job, const Report& report) {
  const ClassSampler<Law> sampler(shape, mixture, job.filter);
  std::vector<int> leaves;
  for (int node = 0; node < shape.nodes(); ++node) {
    if (shape.observed(node)) leaves.push_back(node);
  }
  std::sort(leaves.begin(), leaves.end(),
            [&](int a, int b) { return shape.row(a) < shape.row(b); });
  std::vector<Column> columns(as_index(job.classes));
  run_tasks(
      job.classes, job.threads, report, [&](TaskQueue& queue, Pulse& pulse) {
        std::vector<Count> sizes;
        Column column;
        queue.drain(pulse, [&](Count index) {
          Stream stream(job.seed, job.first + index);
          column.rows.clear();
          column.counts.clear();
          int row = 0;
          for (int replicate = 0; replicate < job.replicates; ++replicate) {
            sampler.draw(stream, pulse, sizes);
            for (const int leaf : leaves) {
              if (sizes[as_index(leaf)] > 0) {
                column.rows.push_back(row);
                column.counts.push_back(as_real(sizes[as_index(leaf)]));
              }
              ++row;
            }
          }
          columns[as_index(index)] = column;
        });
      });
  return columns;
}

}  // namespace domainome::tree
