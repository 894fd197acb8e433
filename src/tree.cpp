#include <memory>

#include "core/tree/information.h"
#include "core/tree/surprise.h"
#include "tree_glue.h"

using namespace domainome;
using namespace domainome::tree;

// The engine reads the matrix in place, and so keeps it alive.
// [[Rcpp::export(rng = false)]]
SEXP cpp_tree_engine(const Rcpp::S4& counts, const Rcpp::List& layout,
                     bool share, double tolerance) {
  const Rcpp::IntegerVector size = counts.slot("Dim");
  const Table table{INTEGER(counts.slot("p")), INTEGER(counts.slot("i")),
                    REAL(counts.slot("x")), size[0], size[1]};
  auto engine =
      std::make_unique<Engine>(as_shape(layout), table, share, tolerance);
  return Rcpp::XPtr<Engine>(engine.release(), true, R_NilValue, counts);
}

// R's collector does not see the engine's memory, and would keep it for long.
// [[Rcpp::export(rng = false)]]
void cpp_tree_release(SEXP pointer) { Rcpp::XPtr<Engine>(pointer).release(); }

// `want` is "likelihood", "score" or "changes" for an engine that shares
// patterns, and "ancestors", "moments", "surprise" or "scores" for one that
// does not. `process` has a `budget` of effort. It may have each class's
// `counted` weight, and the categories `tried`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_run(SEXP pointer, const Rcpp::List& process,
                        const std::string& want, int threads,
                        const Rcpp::Function& progress) {
  Engine& engine = *Rcpp::XPtr<Engine>(pointer).checked_get();
  engine.set_budget(real_field(process, "budget"));
  const Mixture mixture = as_mixture(process);
  const Count nodes = engine.shape().nodes();
  Rcpp::NumericVector log_likelihoods(engine.classes());
  Rcpp::NumericMatrix categories(static_cast<int>(mixture.size()),
                                 engine.classes());
  SEXP counted = optional_field(process, "counted");
  SEXP tried = optional_field(process, "tried");
  const ClassResults results{Rf_isNull(counted) != 0 ? nullptr : REAL(counted),
                             Rf_isNull(tried) != 0 ? nullptr : LOGICAL(tried),
                             log_likelihoods.begin(), categories.begin()};
  Rcpp::NumericVector values;
  const auto run = [&](auto make_collector) -> Rcpp::List {
    try {
      engine.run(mixture, threads, as_report(progress), results,
                 make_collector);
    } catch (const OutOfReach& failure) {
      return Rcpp::List::create(Rcpp::Named("out_of_reach") =
                                    failure.column + 1);
    } catch (const OverBudget&) {
      return Rcpp::List::create(Rcpp::Named("over_budget") = true);
    }
    return Rcpp::List::create(Rcpp::Named("log_lik") = log_likelihoods,
                              Rcpp::Named("categories") = categories,
                              Rcpp::Named("values") = values,
                              Rcpp::Named("effort") = engine.effort());
  };
  const auto run_sums = [&](Count width, auto make_collector) {
    values = Rcpp::NumericVector(width);
    BlockSums sums(engine, width);
    Rcpp::List result = run([&] { return make_collector(sums); });
    sums.add_to(values.begin());
    return result;
  };
  if (want == "likelihood") return run([] { return NoCollector(); });
  if (want == "score") {
    return run_sums(4 * nodes * length(mixture), [&](BlockSums& sums) {
      return ScoreCollector(mixture, sums);
    });
  }
  if (want == "changes") {
    return run_sums(ancestor_fields * nodes,
                    [](BlockSums& sums) { return ChangeCollector(sums); });
  }
  const auto array = [&](Count width) {
    values = Rcpp::NumericVector(width * engine.classes());
    return values.begin();
  };
  if (want == "ancestors") {
    double* out = array(ancestor_fields * nodes);
    return run([&] { return AncestorCollector(engine, out); });
  }
  if (want == "moments") {
    double* out = array(2 * nodes);
    return run([&] { return MomentCollector(engine, out); });
  }
  if (want == "scores") {
    double* out = array(3 * nodes + 6 * length(mixture));
    const double* seen = REAL(process["seen"]);
    const int* rated = LOGICAL(process["rated"]);
    return run(
        [&] { return ClassScoreCollector(engine, mixture, seen, rated, out); });
  }
  double* out = array(2 * nodes);
  const double* chances = REAL(process["chances"]);
  return run([&] {
    return SurpriseCollector(engine, mixture, chances, results.categories, out);
  });
}

// The weighted sum of the outer products of some rows of `scores`, which has a
// column for each class. Rows are counted from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_tree_information(const Rcpp::NumericMatrix& scores,
                                         const std::vector<double>& weights,
                                         const std::vector<int>& rows) {
  const auto size = static_cast<int>(rows.size());
  Rcpp::NumericMatrix sums(size, size);
  OuterProducts products(size);
  interruptible_for(scores.ncol(), [&](Count column) {
    const double* score = scores.begin() + column * scores.nrow();
    const double root = std::sqrt(weights[as_index(column)]);
    products.add([&](int k) { return root * score[rows[as_index(k)] - 1]; });
  });
  products.write(sums.begin());
  return sums;
}
