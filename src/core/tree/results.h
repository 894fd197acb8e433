// What every run gives for each class: its likelihood, and its categories.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "core/tree/branch.h"

namespace domainome::tree {

// What a run is told of each class, and where its results go. `tried` and
// `categories` have a column a class. Classes with equal counts must be tried
// in the same categories.
struct ClassResults {
  double weight(int column) const {
    return weights == nullptr ? 1 : weights[column];
  }

  void put(int column, double log_likelihood,
           const std::vector<double>& shares) const {
    log_likelihoods[column] = log_likelihood;
    std::copy(shares.begin(), shares.end(),
              categories + as_index(column) * shares.size());
  }

  const double* weights;  // in the collectors' sums; null for 1
  const int* tried;       // the categories that it may be in; null for all
  double* log_likelihoods;
  double* categories;
};

// Turns a class's log-likelihood in each category into its posterior `shares`,
// and gives its log-likelihood.
template <class Law>
double mix_categories(const std::vector<CategoryOf<Law>>& mixture,
                      std::vector<double>& shares) {
  for (const double log_likelihood : shares) {
    if (std::isnan(log_likelihood) || log_likelihood > 1) {
      throw std::range_error("These rates are too extreme to compute with.");
    }
  }
  const double most = *std::max_element(shares.begin(), shares.end());
  if (shares.size() == 1 || std::isinf(most)) {
    std::fill(shares.begin(), shares.end(), 1);
    return most;
  }
  double total = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    total += shares[k] = mixture[k].weight * std::exp(shares[k] - most);
  }
  for (double& share : shares) share /= total;
  return most + std::log(total);
}

}  // namespace domainome::tree
