#include "classes_glue.h"
#include "core/links/network.h"
#include "core/links/pairs.h"

using namespace domainome;
using namespace domainome::links;
using classes::as_lineages;
using classes::as_table;

namespace {

Vectors columns_of(const Rcpp::NumericMatrix& matrix) {
  const std::size_t rows = as_index(matrix.nrow());
  return {matrix.begin(), as_index(matrix.ncol()), rows, rows, 1};
}

Vectors rows_of(const Rcpp::NumericMatrix& matrix) {
  const std::size_t rows = as_index(matrix.nrow());
  return {matrix.begin(), rows, as_index(matrix.ncol()), 1, rows};
}

Rcpp::NumericMatrix product_matrix(const Panels& left, const Panels& right,
                                   int threads, const Report& report) {
  Rcpp::NumericMatrix products = Rcpp::no_init_matrix(
      static_cast<int>(right.vectors()), static_cast<int>(left.vectors()));
  all_products(left, right, products.begin(), threads, report);
  return products;
}

std::vector<Factors> as_factors(const Rcpp::NumericMatrix& matrix) {
  std::vector<Factors> branches(as_index(matrix.ncol()));
  for (std::size_t i = 0; i < branches.size(); ++i) {
    branches[i] = {matrix(gain, i), matrix(expansion, i), matrix(loss, i)};
  }
  return branches;
}

PairSettings as_settings(const Rcpp::List& job, Count part) {
  const Count focus = count_field(job, "focus");
  return {real_field(job, "level"),
          real_field(job, "least_correlation"),
          real_field(job, "freedom"),
          as_index(count_field(job, "neighbours")),
          focus > 0 ? std::optional(as_index(focus - 1)) : std::nullopt,
          part - 1,
          count_field(job, "parts")};
}

template <class Column, class Field>
Column pair_column(const PairScan& scan, Field field) {
  std::size_t rows = 0;
  for (const auto& band : scan.pairs) rows += band.size();
  Column column = Rcpp::no_init(static_cast<R_xlen_t>(rows));
  auto* cell = column.begin();
  for (const auto& band : scan.pairs) {
    cell = std::transform(band.begin(), band.end(), cell, field);
  }
  return column;
}

Rcpp::List pair_columns(const PairScan& scan) {
  using Integers = Rcpp::IntegerVector;
  using Reals = Rcpp::NumericVector;
  return Rcpp::List::create(
      Rcpp::Named("first") = pair_column<Integers>(
          scan, [](const Pair& pair) { return pair.first + 1; }),
      Rcpp::Named("second") = pair_column<Integers>(
          scan, [](const Pair& pair) { return pair.second + 1; }),
      Rcpp::Named("correlation") = pair_column<Reals>(
          scan, [](const Pair& pair) { return pair.correlation; }),
      Rcpp::Named("p_value") = pair_column<Reals>(
          scan, [](const Pair& pair) { return pair.p_value; }),
      Rcpp::Named("changes") = pair_column<Integers>(
          scan, [](const Pair& pair) { return pair.shared; }),
      Rcpp::Named("expected") = pair_column<Reals>(
          scan, [](const Pair& pair) { return pair.expected; }));
}

Rcpp::List neighbour_columns(const Neighbours& neighbours) {
  std::vector<int> owners;
  std::vector<int> others;
  std::vector<double> correlations;
  int owner = 0;
  for (const std::vector<Neighbour>& best : neighbours.best()) {
    ++owner;
    for (const Neighbour& neighbour : best) {
      owners.push_back(owner);
      others.push_back(static_cast<int>(neighbour.index) + 1);
      correlations.push_back(neighbour.correlation);
    }
  }
  return Rcpp::List::create(Rcpp::Named("owner") = owners,
                            Rcpp::Named("neighbour") = others,
                            Rcpp::Named("correlation") = correlations);
}

}  // namespace

// crossprod(x, y)
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_column_products(const Rcpp::NumericMatrix& x,
                                        const Rcpp::NumericMatrix& y,
                                        int threads,
                                        const Rcpp::Function& progress) {
  const Report report = as_report(progress);
  return product_matrix(Panels(columns_of(y), threads, check_interrupt),
                        Panels(columns_of(x), threads, check_interrupt),
                        threads, report);
}

// tcrossprod(x)
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_row_products(const Rcpp::NumericMatrix& x, int threads,
                                     const Rcpp::Function& progress) {
  const Panels rows(rows_of(x), threads, check_interrupt);
  return product_matrix(rows, rows, threads, as_report(progress));
}

// The branches' `factors`, by kind and branch, and each class's `changes`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_branch_factors(const Rcpp::S4& counts, const Rcpp::List& tree,
                              const std::vector<double>& usual, int threads,
                              const Rcpp::Function& progress) {
  std::vector<Factors> branches;
  branches.reserve(usual.size());
  for (const double each : usual) branches.push_back({each, each, each});
  std::vector<ClassChanges> classes =
      find_changes(as_table(counts), as_lineages(tree), branches, 1, threads,
                   as_report(progress));
  fit_branches(branches, usual, classes, threads, check_interrupt);
  Rcpp::NumericMatrix factors(3, static_cast<int>(branches.size()));
  auto* cell = factors.begin();
  for (const Factors& branch : branches) {
    cell = std::copy(branch.begin(), branch.end(), cell);
  }
  Rcpp::IntegerVector changes(static_cast<R_xlen_t>(classes.size()));
  std::transform(classes.begin(), classes.end(), changes.begin(),
                 [](const ClassChanges& each) { return each.changes.size(); });
  return Rcpp::List::create(Rcpp::Named("factors") = factors,
                            Rcpp::Named("changes") = changes);
}

// `job` is from `pair_job()`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan_pairs(const Rcpp::List& job, int part, int threads,
                          const Rcpp::Function& progress) {
  std::vector<TableChanges> views;
  for (const Rcpp::List view : Rcpp::List(job["views"])) {
    TableChanges& changes = views.emplace_back();
    changes.branches = as_factors(view["factors"]);
    changes.classes =
        find_changes(as_table(view["counts"]), as_lineages(job["tree"]),
                     changes.branches, fitting_steps, threads, check_interrupt);
  }
  Vectors contrasts = columns_of(job["contrasts"]);
  contrasts.unit = true;
  const Panels panels(contrasts, threads, check_interrupt);
  const PairScanner scanner(panels, views, as_settings(job, part));
  const PairScan scan = scanner.run(threads, as_report(progress));
  return Rcpp::List::create(
      Rcpp::Named("pairs") = pair_columns(scan),
      Rcpp::Named("least_p") = scanner.least_p(),
      Rcpp::Named("neighbours") = neighbour_columns(scan.neighbours));
}

// `first` and `second` count from 0.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_network_scores(const Rcpp::S4& weights, double radius,
                                       const std::vector<int>& first,
                                       const std::vector<int>& second,
                                       int threads,
                                       const Rcpp::Function& progress) {
  const classes::Table table = as_table(weights);
  return network_scores(Network(table, radius), as_index(table.classes), first,
                        second, threads, as_report(progress));
}
