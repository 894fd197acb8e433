#include <memory>

#include "core/tree/surprise.h"
#include "tree_run.h"

using namespace domainome;
using namespace domainome::tree;

// The engine reads the matrix in place, and so keeps it alive.
// [[Rcpp::export(rng = false)]]
SEXP cpp_tree_engine(const Rcpp::S4& counts, const Rcpp::List& layout,
                     bool share, bool for_scores, double tolerance) {
  auto engine = std::make_unique<Engine>(as_shape(layout), as_table(counts),
                                         share, for_scores, tolerance);
  return Rcpp::XPtr<Engine>(engine.release(), true, R_NilValue, counts);
}

// R's collector does not see the engine's memory, and would keep it for long.
// [[Rcpp::export(rng = false)]]
void cpp_tree_release(SEXP pointer) { Rcpp::XPtr<Engine>(pointer).release(); }

// Gives each class's `log_lik` and `categories`, and the `values` that are
// wanted:
//
//   likelihood  none
//   score       named fields by node and category, summed over the classes
//   changes     named fields by node, summed over the classes
//   ancestors, moments, surprise    named fields by node and class
//   gradients   a matrix by parameter and class
//
// The first three need an engine that shares patterns, and the others one that
// does not. `process` has a `budget` of effort.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_run(SEXP pointer, const Rcpp::List& process,
                        const std::string& want, int threads,
                        const Rcpp::Function& progress) {
  Engine& engine = *Rcpp::XPtr<Engine>(pointer).checked_get();
  engine.set_budget(real_field(process, "budget"));
  const Mixture mixture = as_mixture(process);
  const int nodes = engine.shape().nodes();
  RunOutput output(process, engine.classes());
  const ClassResults results = output.class_results();
  Rcpp::NumericVector& values = output.values;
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
    return output.as_list(engine.effort());
  };
  const auto run_sums = [&](auto make_collector) {
    BlockSums sums(engine.blocks(), values.size());
    Rcpp::List result = run([&] { return make_collector(sums); });
    sums.add_to(values.begin());
    return result;
  };
  if (want == "likelihood") return run([] { return NoCollector(); });
  if (want == "score") {
    values = field_array<ScoreCollector>(nodes, output.categories.nrow());
    return run_sums(
        [&](BlockSums& sums) { return ScoreCollector(mixture, sums); });
  }
  if (want == "changes") {
    values = field_array<ChangeCollector>(nodes, 1);
    return run_sums(
        [&](BlockSums& sums) { return ChangeCollector(engine, sums); });
  }
  if (want == "ancestors") {
    values = field_array<AncestorCollector>(nodes, engine.classes());
    double* out = values.begin();
    const double tail = real_field(process, "tail");
    return run([&] { return AncestorCollector(engine, tail, out); });
  }
  if (want == "moments") {
    values = field_array<MomentCollector>(nodes, engine.classes());
    double* out = values.begin();
    return run([&] { return MomentCollector(engine, out); });
  }
  if (want == "surprise") {
    values = field_array<SurpriseCollector>(nodes, engine.classes());
    double* out = values.begin();
    const double* chances = REAL(process["chances"]);
    return run([&] {
      return SurpriseCollector(engine, mixture, chances, results.categories,
                               out);
    });
  }
  if (want == "gradients") {
    const Slopes slopes = as_slopes(process["slopes"]);
    values = gradient_array(slopes, engine.classes());
    double* out = values.begin();
    const double* seen = REAL(process["seen"]);
    return run([&] {
      return ClassScoreCollector(engine, mixture, seen, slopes, out);
    });
  }
  refuse_request(want);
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

// The derivatives by the parameters of `slopes`, from those by the logarithms
// of the amounts.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_tree_chain(const Rcpp::List& slopes,
                                   const Rcpp::NumericVector& by_amount) {
  const Slopes chain = as_slopes(slopes);
  Rcpp::NumericVector gradient(chain.parameters);
  for (Count cell = 0; cell < by_amount.size(); ++cell) {
    chain.add(cell, by_amount[cell], gradient.begin());
  }
  return gradient;
}
