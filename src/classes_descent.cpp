#include "classes_glue.h"

using namespace domainome;
using namespace domainome::classes;

namespace {

// Calls task(first, used, values) for a table's columns, a batch at a time.
template <class Task>
void for_each_batch(const Table& table, std::size_t genomes, int threads,
                    const Rcpp::Function& progress, Task task) {
  const std::size_t columns = as_index(table.classes);
  const auto batches = static_cast<Count>((columns + lanes - 1) / lanes);
  const auto effort = static_cast<Count>(lanes * genomes);
  for_each_task(
      batches, effort, threads, as_report(progress), [&](Count batch) {
        const std::size_t first = as_index(batch) * lanes;
        const std::size_t used = std::min(lanes, columns - first);
        std::vector<Lanes> values(genomes);
        for (std::size_t lane = 0; lane < used; ++lane) {
          const Column column = table[static_cast<Count>(first + lane)];
          for (Count i = 0; i < column.cells; ++i) {
            values[as_index(column.genome[i])][lane] = column.count[i];
          }
        }
        task(first, used, std::move(values));
      });
}

}  // namespace

// With `unit`, each column that is not 0 is scaled to unit length.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_contrasts(const Rcpp::S4& values,
                                  const Rcpp::List& adjustment, bool unit,
                                  int threads, const Rcpp::Function& progress) {
  const Table table = as_table(values);
  const Adjustment adjust = as_adjustment(adjustment);
  const std::size_t rows = adjust.tips() - 1;
  Rcpp::NumericMatrix result = Rcpp::no_init_matrix(
      static_cast<int>(rows), static_cast<int>(table.classes));
  double* const cells = result.begin();
  for_each_batch(
      table, adjust.tips(), threads, progress,
      [&](std::size_t first, std::size_t used, std::vector<Lanes> batch) {
        const std::vector<Lanes> found = adjust.contrasts(std::move(batch));
        const Lanes squares = inner(found, found);
        for (std::size_t lane = 0; lane < used; ++lane) {
          const double scale =
              unit && squares[lane] > 0 ? 1 / std::sqrt(squares[lane]) : 1;
          double* const column = cells + (first + lane) * rows;
          for (std::size_t i = 0; i < rows; ++i) {
            column[i] = scale * found[i][lane];
          }
        }
      });
  return result;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_variance_along(const Rcpp::S4& values,
                                       const Rcpp::List& tree, int threads,
                                       const Rcpp::Function& progress) {
  const Table table = as_table(values);
  const Lineages lineages = as_lineages(tree);
  const std::vector<double> lengths = reals_field(tree, "length");
  std::vector<double> result(as_index(table.classes));
  for_each_batch(
      table, as_index(lineages.tips), threads, progress,
      [&](std::size_t first, std::size_t used, std::vector<Lanes> batch) {
        const Lanes found = variance_along(lineages, lengths, std::move(batch));
        std::copy_n(found.begin(), used, &result[first]);
      });
  return result;
}
