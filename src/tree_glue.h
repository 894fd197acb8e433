// Conversions of trees and their rates. R/tree-layout.R makes both.
#pragma once

#include "core/presence/branch.h"
#include "core/tree/filter.h"
#include "glue.h"

namespace domainome::tree {

inline Shape as_shape(const Rcpp::List& layout) {
  return {Rcpp::as<std::vector<int>>(layout["parent"]),
          Rcpp::as<std::vector<int>>(layout["row"]),
          Rcpp::as<std::vector<int>>(layout["midway"])};
}

// R/tree-filter.R makes `filter`, and each layout has the `sides` of its
// genomes.
inline Filter as_filter(const Rcpp::List& filter, const Rcpp::List& layout) {
  return {as_index(count_field(filter, "min_copies")),
          Rcpp::as<bool>(filter["spanning"])
              ? Rcpp::as<std::vector<int>>(layout["side"])
              : std::vector<int>()};
}

// `jumps` is NULL in a process without bursts and collapses.
inline Jumps as_jumps(SEXP jumps) {
  Jumps sizes;
  if (Rf_isNull(jumps) != 0) return sizes;
  const Rcpp::List fields(jumps);
  const Rcpp::NumericVector means = fields["burst_means"];
  if (means.size() != length(sizes.burst_means))
    throw std::invalid_argument("Bursts have four scales.");
  std::copy(means.begin(), means.end(), sizes.burst_means.begin());
  sizes.collapse = {real_field(fields, "collapse"),
                    Rcpp::as<int>(fields["least_collapse"])};
  return sizes;
}

// `amounts` has the five `Amounts` for each node and category, and `copies` is
// above 1 at the nodes whose branches double. With a `cutoff`, the root's first
// three are the odds, scale and tail's odds of a `RootLaw`, whose tail has an
// `exponent`.
inline Mixture as_mixture(const Rcpp::List& process) {
  const Rcpp::NumericVector amounts = process["amounts"];
  const Rcpp::NumericVector weights = process["weights"];
  const Rcpp::IntegerVector copies = process["copies"];
  SEXP cutoff = optional_field(process, "cutoff");
  const auto tail = Rf_isNull(cutoff) != 0
                        ? nullptr
                        : std::make_shared<const PowerTail>(
                              Rcpp::as<double>(process["exponent"]),
                              Rcpp::as<double>(cutoff));
  const Jumps jumps = as_jumps(optional_field(process, "jumps"));
  Mixture mixture;
  const double* next = amounts.begin();
  for (const double weight : weights) {
    Category& category = mixture.emplace_back(Category{weight, {}});
    category.branches.reserve(as_index(copies.size()));
    for (const int own : copies) {
      category.branches.emplace_back(
          Amounts{next[0], next[1], next[2], next[3], next[4]}, own, jumps);
      next += Branch::amount_count;
    }
    if (!tail) continue;
    const double* root = next - Branch::amount_count;
    category.branches.back() = Branch(
        std::make_shared<const RootLaw>(root[0], root[1], root[2], tail));
  }
  return mixture;
}

// The same for presence and absence, with three amounts. Duplication is not
// read, and the root's first amount is its odds.
inline PresenceMixture as_presence_mixture(const Rcpp::List& process) {
  const Rcpp::NumericVector amounts = process["amounts"];
  const Rcpp::NumericVector weights = process["weights"];
  const Count nodes = amounts.size() / 3 / weights.size();
  PresenceMixture mixture;
  const double* next = amounts.begin();
  for (const double weight : weights) {
    std::vector<PresenceBranch> branches;
    branches.reserve(as_index(nodes));
    for (Count node = 0; node < nodes; ++node, next += 3) {
      branches.push_back(node + 1 < nodes
                             ? PresenceBranch({next[0], 0, next[2]})
                             : PresenceBranch::root(next[0]));
    }
    mixture.push_back({weight, std::move(branches)});
  }
  return mixture;
}

// Calls use(mixture), under the law that the layout names.
template <class Use>
auto with_mixture(const Rcpp::List& layout, const Rcpp::List& process,
                  Use use) {
  return Rcpp::as<bool>(layout["presence"]) ? use(as_presence_mixture(process))
                                            : use(as_mixture(process));
}

// Room for a dgCMatrix whose columns start at `starts`, the last being its end.
struct SparseSlots {
  explicit SparseSlots(const std::vector<Count>& starts) {
    if (starts.back() > INT_MAX) {
      throw std::length_error("These genomes have over 2^31 non-zero counts.");
    }
    columns = Rcpp::IntegerVector(starts.begin(), starts.end());
    rows = Rcpp::IntegerVector(starts.back());
    counts = Rcpp::NumericVector(starts.back());
  }

  Rcpp::List as_list() const {
    return Rcpp::List::create(Rcpp::Named("p") = columns,
                              Rcpp::Named("i") = rows,
                              Rcpp::Named("x") = counts);
  }

  Rcpp::IntegerVector columns;
  Rcpp::IntegerVector rows;
  Rcpp::NumericVector counts;
};

}  // namespace domainome::tree
