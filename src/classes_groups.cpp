#include "classes_glue.h"
#include "core/classes/association.h"
#include "core/classes/contrasting_pairs.h"

using namespace domainome;
using namespace domainome::classes;

namespace {

NullTrait as_null_trait(const Rcpp::List& null, const Lineages& tree) {
  if (null.containsElementNamed("switches")) {
    return SwitchingTrait(tree, reals_field(null, "values"),
                          reals_field(null, "switches"));
  }
  if (null.containsElementNamed("contrasts")) {
    return DriftingTrait{&tree, reals_field(null, "scales"),
                         reals_field(null, "contrasts")};
  }
  return ShuffledTrait{reals_field(null, "values")};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_fewest_changes(const Rcpp::List& tree,
                          const std::vector<double>& groups) {
  return as_real(fewest_changes(as_lineages(tree), groups));
}

// The pairs that support and that oppose, in rows, more copies of each class in
// its own `group` of genomes than in the others.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_contrasting_pairs(const Rcpp::S4& counts,
                                          const Rcpp::List& tree,
                                          const std::vector<int>& groups,
                                          const std::vector<int>& group) {
  const Table table = as_table(counts);
  const Lineages lineages = as_lineages(tree);
  Rcpp::NumericMatrix pairs(2, static_cast<int>(table.classes));
  std::vector<bool> inside(groups.size());
  interruptible_for(table.classes, [&](Count j) {
    const std::vector<double> copies = table[j].dense(lineages.tips);
    std::transform(groups.begin(), groups.end(), inside.begin(),
                   [&](int each) { return each == group[as_index(j)]; });
    pairs(0, as_index(j)) =
        as_real(contrasting_pairs(lineages, copies, inside));
    inside.flip();
    pairs(1, as_index(j)) =
        as_real(contrasting_pairs(lineages, copies, inside));
  });
  return pairs;
}

// `test` has the `adjustment`, the `groups`, the `null` and the `seed`. Each
// column of `largest` has a class's largest null mean squares so far, falling.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_null_tails(const Rcpp::S4& values, const Rcpp::List& observed,
                          const Rcpp::NumericMatrix& largest,
                          const Rcpp::List& test, double first, double count,
                          int threads, const Rcpp::Function& progress) {
  const Rcpp::List adjustment = test["adjustment"];
  const Lineages tree = as_lineages(adjustment["tree"]);
  const Design design{as_adjustment(adjustment),
                      as_index(count_field(test, "groups"))};
  const NullDraws draws{as_null_trait(test["null"], tree),
                        static_cast<std::uint64_t>(count_field(test, "seed")),
                        static_cast<Count>(first), static_cast<Count>(count)};
  std::vector<NullTail> tails;
  for (int j = 0; j < largest.ncol(); ++j) {
    const auto column = largest.column(j);
    tails.push_back({0, {column.begin(), column.end()}});
  }
  const Observed real{reals_field(observed, "mean_square"),
                      reals_field(observed, "perfect"),
                      Rcpp::as<std::vector<int>>(observed["classes"])};
  const TableNull pooled = extend_tails(tails, as_table(values), real, design,
                                        draws, threads, as_report(progress));
  Rcpp::NumericVector exceedances(largest.ncol());
  Rcpp::NumericMatrix kept(largest.nrow(), largest.ncol());
  for (int j = 0; j < largest.ncol(); ++j) {
    const NullTail& tail = tails[as_index(j)];
    exceedances[j] = as_real(tail.exceedances);
    std::copy(tail.largest.begin(), tail.largest.end(), kept.column(j).begin());
  }
  return Rcpp::List::create(
      Rcpp::Named("exceedances") = exceedances, Rcpp::Named("largest") = kept,
      Rcpp::Named("pooled") =
          Rcpp::NumericVector(pooled.classes.begin(), pooled.classes.end()));
}
