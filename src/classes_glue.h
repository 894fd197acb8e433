// What the glue of named classes shares.
#pragma once

#include "core/classes/relatives.h"
#include "core/classes/table.h"
#include "glue.h"

namespace domainome::classes {

// A view of a dgCMatrix, which must outlive it.
inline Table as_table(const Rcpp::S4& counts) {
  const Rcpp::IntegerVector start = counts.slot("p");
  const Rcpp::IntegerVector genome = counts.slot("i");
  const Rcpp::NumericVector count = counts.slot("x");
  return {start.begin(), genome.begin(), count.begin(), start.size() - 1};
}

inline std::vector<double> reals_field(const Rcpp::List& list,
                                       const char* name) {
  return Rcpp::as<std::vector<double>>(list[name]);
}

inline Lineages as_lineages(const Rcpp::List& tree) {
  Lineages lineages{count_field(tree, "tips"), {}};
  for (const double parent : reals_field(tree, "parent")) {
    lineages.parent.push_back(static_cast<std::size_t>(parent) - 1);
  }
  return lineages;
}

inline Adjustment as_adjustment(const Rcpp::List& adjustment) {
  return {as_lineages(adjustment["tree"]), reals_field(adjustment, "lengths"),
          reals_field(adjustment, "covariates")};
}

}  // namespace domainome::classes
