#include "core/simulate/record_genomes.h"
#include "core/simulate/record_summaries.h"
#include "glue.h"

using namespace domainome;

namespace {

Job as_job(const Rcpp::List& job) {
  return {as_model(job["model"]),
          as_counts(job["sizes"]),
          Rcpp::as<bool>(job["independent"]),
          Rcpp::as<bool>(job["direct"]),
          static_cast<std::uint64_t>(count_field(job, "seed")),
          count_field(job, "first"),
          count_field(job, "histories"),
          Rcpp::as<int>(job["threads"])};
}

}  // namespace

// The slots of a dgCMatrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate_genomes(const Rcpp::List& job,
                                const Rcpp::Function& progress) {
  const Report report = as_report(progress);
  const KeptGenomes genomes(as_job(job), report);
  Rcpp::IntegerVector starts(genomes.columns() + 1);
  Rcpp::IntegerVector rows = Rcpp::no_init(genomes.cells());
  Rcpp::NumericVector counts = Rcpp::no_init(genomes.cells());
  genomes.compress(starts.begin(), rows.begin(), counts.begin(), report);
  return Rcpp::List::create(Rcpp::Named("p") = starts, Rcpp::Named("i") = rows,
                            Rcpp::Named("x") = counts);
}

// A column for each genome: classes, largest class, then classes by bin.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_simulate_summaries(const Rcpp::List& job,
                                           const Rcpp::Function& progress,
                                           const Rcpp::NumericVector& edges) {
  const Job work = as_job(job);
  const SizeBins bins(as_counts(edges));
  Rcpp::NumericMatrix table(static_cast<int>(SummaryRecorder::width(bins)),
                            static_cast<int>(work.histories * work.reads()));
  double* cells = table.begin();
  run_histories(work, as_report(progress),
                [&] { return SummaryRecorder(work, bins, cells); });
  return table;
}
