#include <memory>

#include "core/presence/engine.h"
#include "core/presence/fields.h"
#include "core/tree/surprise.h"
#include "tree_run.h"

using namespace domainome;
using namespace domainome::tree;

// As cpp_tree_engine(), for presence and absence.
// [[Rcpp::export(rng = false)]]
SEXP cpp_presence_engine(const Rcpp::S4& counts, const Rcpp::List& layout,
                         bool share) {
  auto engine = std::make_unique<PresenceEngine>(as_shape(layout),
                                                 as_table(counts), share);
  return Rcpp::XPtr<PresenceEngine>(engine.release(), true, R_NilValue, counts);
}

// [[Rcpp::export(rng = false)]]
void cpp_presence_release(SEXP pointer) {
  Rcpp::XPtr<PresenceEngine>(pointer).release();
}

// As cpp_tree_run(). The work does not depend on the rates, so there is no
// `budget`, and every category is tried.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_presence_run(SEXP pointer, const Rcpp::List& process,
                            const std::string& want, int threads,
                            const Rcpp::Function& progress) {
  PresenceEngine& engine = *Rcpp::XPtr<PresenceEngine>(pointer).checked_get();
  const PresenceMixture mixture = as_presence_mixture(process);
  const int nodes = engine.shape().nodes();
  RunOutput output(process, engine.classes());
  const ClassResults results = output.class_results();

  // Each calls write(posterior, out), with room for a block's sums or, along
  // with its column, for one class.
  const auto run_sums = [&](const Rcpp::NumericVector& values, auto write) {
    output.values = values;
    BlockSums sums(engine.blocks(), values.size());
    engine.run(mixture, threads, as_report(progress), results,
               [&](std::size_t block, const WayTable& posterior) {
                 write(posterior, sums.reset(block));
               });
    sums.add_to(output.values.begin());
  };
  const auto run_classes = [&](const Rcpp::NumericVector& values, auto write) {
    output.values = values;
    double* array = output.values.begin();
    const Count width = values.size() / std::max(engine.classes(), 1);
    engine.run(mixture, threads, as_report(progress), results,
               [&](std::size_t block, const WayTable& posterior) {
                 const std::vector<int>& same = engine.blocks()[block].columns;
                 double* first = array + same[0] * width;
                 write(posterior, same[0], first);
                 for (std::size_t k = 1; k < same.size(); ++k) {
                   std::copy_n(first, width, array + same[k] * width);
                 }
               });
  };
  const auto shares_of = [&](int column) {
    return results.categories + as_index(column) * mixture.size();
  };

  if (want == "likelihood") {
    engine.run(mixture, threads, as_report(progress), results);
  } else if (want == "score") {
    run_sums(field_array<PresenceScores>(nodes, output.categories.nrow()),
             [&](const WayTable& posterior, double* out) {
               write_scores(mixture, posterior, out);
             });
  } else if (want == "changes") {
    run_sums(field_array<ChangeCollector>(nodes, 1),
             [&](const WayTable& posterior, double* out) {
               for (int node = 0; node < nodes; ++node) {
                 out = write_changes(posterior.over_categories(node), out);
               }
             });
  } else if (want == "ancestors") {
    const double tail = real_field(process, "tail");
    run_classes(field_array<AncestorCollector>(nodes, engine.classes()),
                [&](const WayTable& posterior, int /*column*/, double* out) {
                  for (int node = 0; node < nodes; ++node) {
                    out = write_ancestor(posterior.over_categories(node), tail,
                                         out);
                  }
                });
  } else if (want == "moments") {
    run_classes(field_array<MomentCollector>(nodes, engine.classes()),
                [&](const WayTable& posterior, int /*column*/, double* out) {
                  for (int node = 0; node < nodes; ++node) {
                    const Ways<double> mass = posterior.over_categories(node);
                    out = std::fill_n(out, 2, mass.gained + mass.kept);
                  }
                });
  } else if (want == "surprise") {
    const PresenceSurprise surprise(engine.shape(), mixture,
                                    REAL(process["chances"]));
    run_classes(field_array<SurpriseCollector>(nodes, engine.classes()),
                [&](const WayTable& posterior, int column, double* out) {
                  surprise.write({engine.shape(), engine.table(), column},
                                 posterior, shares_of(column), out);
                });
  } else if (want == "gradients") {
    const Slopes slopes = as_slopes(process["slopes"]);
    const double* seen = REAL(process["seen"]);
    run_classes(gradient_array(slopes, engine.classes()),
                [&](const WayTable& posterior, int column, double* out) {
                  write_gradient(mixture, posterior, shares_of(column), seen,
                                 slopes, out);
                });
  } else {
    refuse_request(want);
  }
  return output.as_list(0);
}
