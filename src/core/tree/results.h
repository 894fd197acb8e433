// What every run gives for each class: its likelihood, and its categories.
#pragma once

#include <algorithm>
#include <vector>

#include "core/count.h"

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

}  // namespace domainome::tree
