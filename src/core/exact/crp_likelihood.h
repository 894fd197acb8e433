#pragma once

#include <cmath>
#include <vector>

#include "core/exact/crp_moments.h"
#include "core/exact/spectrum.h"

namespace domainome {

// log(first * ... * last)
inline double log_product(Count first, Count last) {
  return long_sum(first, last, [](double i) { return std::log(i); });
}

// The log-probability of a genome's class sizes, given its n. The factorials
// of n and of the sizes are divided into the rising factorials, term by term.
inline double log_probability(const Crp& crp, const Spectrum& genome) {
  if (genome.domains == 0) return 0;
  if (crp.theta + crp.alpha == 0) return genome.classes == 1 ? 0 : -HUGE_VAL;
  double sum =
      std::log(as_real(genome.domains)) +
      long_sum(1, genome.classes - 1,
               [&](double i) { return std::log(crp.theta + i * crp.alpha); }) -
      long_sum(1, genome.domains - 1,
               [&](double i) { return std::log1p(crp.theta / i); });
  for (const Frequency item : genome.sizes) {
    sum += as_real(item.times) * (log_class_weight(crp.alpha, item.value) -
                                  std::log(as_real(item.value))) -
           log_product(2, item.times);
  }
  return sum;
}

// The log of the number of labelled partitions with these class sizes.
inline double log_arrangements(const Spectrum& genome) {
  if (genome.domains == 0) return 0;
  const Count largest = genome.sizes.back().value;
  double sum = log_product(largest + 1, genome.domains);
  for (const Frequency item : genome.sizes) {
    const Count others = item.times - (item.value == largest ? 1 : 0);
    sum -= as_real(others) * log_product(2, item.value) +
           log_product(2, item.times);
  }
  return sum;
}

// The first and second derivatives of the log-likelihood.
struct Slopes {
  double alpha = 0;
  double theta = 0;
  double alpha_alpha = 0;
  double alpha_theta = 0;
  double theta_theta = 0;
};

// The log-likelihood of any number of genomes is, up to a constant,
//   sum over genomes   of  sum_{i < f} log(theta + i alpha)
//   - sum over genomes of  sum_{i < n} log(theta + i)
//   + sum over classes of  sum_{i < k} log(i - alpha).
// Each double sum is reduced once to weighted nodes, whatever the parameters.
class CrpLikelihood {
 public:
  explicit CrpLikelihood(const Spectrum& genome)
      : CrpLikelihood({{genome.classes, 1}}, {{genome.domains, 1}},
                      genome.sizes) {}

  static CrpLikelihood pooled(const std::vector<Spectrum>& genomes) {
    Frequencies classes;
    Frequencies domains;
    Frequencies sizes;
    for (const Spectrum& genome : genomes) {
      classes.push_back({genome.classes, 1});
      domains.push_back({genome.domains, 1});
      sizes.insert(sizes.end(), genome.sizes.begin(), genome.sizes.end());
    }
    return {merged(classes), merged(domains), merged(sizes)};
  }

  bool has_innovation() const { return !innovations_.empty(); }
  bool has_duplication() const { return !duplications_.empty(); }

  // The log-likelihood, up to its constant.
  double kernel(double alpha, double theta) const {
    double sum = 0;
    for (const Node node : innovations_) {
      sum += node.weight * std::log(theta + node.i * alpha);
    }
    for (const Node node : moves_) {
      sum -= node.weight * std::log1p(theta / node.i);
    }
    for (const Node node : duplications_) {
      sum += node.weight * std::log1p(-alpha / node.i);
    }
    return sum;
  }

  // Only `theta` and `theta_theta` are complete.
  Slopes theta_slopes(double alpha, double theta) const {
    Slopes sum;
    for (const Node node : innovations_) {
      const double inverse = 1 / (theta + node.i * alpha);
      const double first = node.weight * inverse;
      const double second = first * inverse;
      sum.alpha += first * node.i;
      sum.theta += first;
      sum.alpha_alpha -= second * node.i * node.i;
      sum.alpha_theta -= second * node.i;
      sum.theta_theta -= second;
    }
    for (const Node node : moves_) {
      const double inverse = 1 / (theta + node.i);
      sum.theta -= node.weight * inverse;
      sum.theta_theta += node.weight * inverse * inverse;
    }
    return sum;
  }

  Slopes slopes(double alpha, double theta) const {
    Slopes sum = theta_slopes(alpha, theta);
    for (const Node node : duplications_) {
      const double inverse = 1 / (node.i - alpha);
      sum.alpha -= node.weight * inverse;
      sum.alpha_alpha -= node.weight * inverse * inverse;
    }
    return sum;
  }

 private:
  struct Node {
    double i;
    double weight;
  };

  CrpLikelihood(const Frequencies& classes, const Frequencies& domains,
                const Frequencies& sizes)
      : innovations_(nodes(classes)),
        moves_(nodes(domains)),
        duplications_(nodes(sizes)) {}

  // Term i occurs once for each value above i.
  static std::vector<Node> nodes(const Frequencies& values) {
    Count above = 0;
    for (const Frequency item : values) above += item.times;
    std::vector<Node> result;
    result.reserve(128);
    Count from = 1;
    for (const Frequency item : values) {
      for_each_node(from, item.value - 1, [&](double i, double weight) {
        result.push_back({i, weight * as_real(above)});
      });
      from = std::max(from, item.value);
      above -= item.times;
    }
    return result;
  }

  std::vector<Node> innovations_;
  std::vector<Node> moves_;
  std::vector<Node> duplications_;
};

}  // namespace domainome
