// What the runs of both engines on a tree take from R, and give to it.
#pragma once

#include <stdexcept>
#include <string>

#include "core/tree/information.h"
#include "tree_glue.h"

namespace domainome::tree {

// It reads the dgCMatrix in place.
inline Table as_table(const Rcpp::S4& counts) {
  const Rcpp::IntegerVector size = counts.slot("Dim");
  return {INTEGER(counts.slot("p")), INTEGER(counts.slot("i")),
          REAL(counts.slot("x")), size[0], size[1]};
}

inline Slopes as_slopes(const Rcpp::List& slopes) {
  SEXP rows = slopes["rows"];
  return {INTEGER(rows), REAL(slopes["values"]), Rf_nrows(rows),
          Rcpp::as<int>(slopes["parameters"])};
}

// An array with a collector's fields as its named rows.
template <class Collector>
Rcpp::NumericVector field_array(int nodes, int layers) {
  const Rcpp::CharacterVector names(Collector::names.begin(),
                                    Collector::names.end());
  Rcpp::NumericVector array(names.size() * nodes * layers);
  array.attr("dim") = Rcpp::IntegerVector::create(names.size(), nodes, layers);
  array.attr("dimnames") = Rcpp::List::create(names, R_NilValue, R_NilValue);
  return array;
}

// A matrix by parameter and class.
inline Rcpp::NumericVector gradient_array(const Slopes& slopes, int classes) {
  Rcpp::NumericVector array(Count{slopes.parameters} * classes);
  array.attr("dim") = Rcpp::IntegerVector::create(slopes.parameters, classes);
  return array;
}

[[noreturn]] inline void refuse_request(const std::string& want) {
  throw std::invalid_argument("The core collects no \"" + want + "\".");
}

struct RunOutput {
  // `process` may have each class's `counted` weight, and the categories
  // `tried`.
  RunOutput(const Rcpp::List& process, int classes)
      : counted(optional_field(process, "counted")),
        tried(optional_field(process, "tried")),
        log_likelihoods(classes),
        categories(Rf_length(process["weights"]), classes) {}

  ClassResults class_results() {
    return {Rf_isNull(counted) != 0 ? nullptr : REAL(counted),
            Rf_isNull(tried) != 0 ? nullptr : LOGICAL(tried),
            log_likelihoods.begin(), categories.begin()};
  }

  Rcpp::List as_list(double effort) const {
    return Rcpp::List::create(Rcpp::Named("log_lik") = log_likelihoods,
                              Rcpp::Named("categories") = categories,
                              Rcpp::Named("values") = values,
                              Rcpp::Named("effort") = effort);
  }

  SEXP counted;
  SEXP tried;
  Rcpp::NumericVector log_likelihoods;
  Rcpp::NumericMatrix categories;
  Rcpp::NumericVector values;
};

}  // namespace domainome::tree
