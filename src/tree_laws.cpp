#include "core/presence/fields.h"
#include "core/presence/sampler.h"
#include "core/presence/totals.h"
#include "core/tree/simulate.h"
#include "tree_glue.h"

using namespace domainome;
using namespace domainome::tree;

// Each category's chance of passing a filter, and its derivatives.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_seen(const Rcpp::List& layout, const Rcpp::List& process,
                         const Rcpp::List& filter) {
  const Shape shape = as_shape(layout);
  const Filter rule = as_filter(filter, layout);
  std::vector<double> chances;
  std::vector<double> scores;
  with_mixture(layout, process, [&](const auto& mixture) {
    for (const auto& category : mixture) {
      check_interrupt();
      const Seen seen(shape, category.branches, rule);
      chances.push_back(seen.chance);
      scores.insert(scores.end(), seen.scores.begin(), seen.scores.end());
    }
  });
  return Rcpp::List::create(Rcpp::Named("chance") = chances,
                            Rcpp::Named("score") = scores);
}

// Each category's copies of the classes that fail a filter: see Missed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_missed(const Rcpp::List& layout, const Rcpp::List& process,
                           const Rcpp::List& filter,
                           const std::vector<double>& tilts) {
  const Shape shape = as_shape(layout);
  const Filter rule = as_filter(filter, layout);
  std::vector<double> copies;
  std::vector<double> scores;
  with_mixture(layout, process, [&](const auto& mixture) {
    for (const auto& category : mixture) {
      check_interrupt();
      const Missed missed(shape, category.branches, rule, tilts);
      copies.insert(copies.end(), missed.copies.begin(), missed.copies.end());
      scores.insert(scores.end(), missed.scores.begin(), missed.scores.end());
    }
  });
  return Rcpp::List::create(Rcpp::Named("copies") = copies,
                            Rcpp::Named("score") = scores);
}

// The mean size under each category's root law, its three derivatives, and the
// mean square.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_root_means(const Rcpp::List& process) {
  std::vector<double> means;
  std::vector<double> slopes;
  std::vector<double> squares;
  for (const Category& category : as_mixture(process)) {
    const RootLaw& law = *category.branches.back().root;
    std::vector<double> copies = law.chances();
    double& square = squares.emplace_back();
    for (Count size = 0; size < length(copies); ++size) {
      copies[as_index(size)] *= as_real(size);
      square += copies[as_index(size)] * as_real(size);
    }
    means.push_back(std::accumulate(copies.begin(), copies.end(), 0.0));
    const RootLaw::Scores own =
        law.scores(copies.data(), {0, static_cast<int>(copies.size()) - 1});
    slopes.insert(slopes.end(), own.begin(), own.end());
  }
  return Rcpp::List::create(Rcpp::Named("mean") = means,
                            Rcpp::Named("slopes") = slopes,
                            Rcpp::Named("square") = squares);
}

// The chance that a class fails a filter, and is at a node.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_tree_unseen(const Rcpp::List& layout,
                                    const Rcpp::List& process,
                                    const Rcpp::List& filter,
                                    const Rcpp::IntegerVector& nodes) {
  const Shape shape = as_shape(layout);
  const Filter rule = as_filter(filter, layout);
  Rcpp::NumericVector chances(nodes.size());
  with_mixture(layout, process, [&](const auto& mixture) {
    for (const auto& category : mixture) {
      const double missed = chance_missed(shape, category.branches, rule, -1);
      for (Count k = 0; k < nodes.size(); ++k) {
        check_interrupt();
        chances[k] +=
            category.weight *
            (missed - chance_missed(shape, category.branches, rule, nodes[k]));
      }
    }
  });
  return chances;
}

// The surprise of the change up to each place from the start of its branch, in
// the first category. `sizes` and the result have a column for each class.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_tree_surprises(const Rcpp::List& layout,
                                       const Rcpp::List& process,
                                       const Rcpp::NumericMatrix& sizes) {
  const Shape shape = as_shape(layout);
  Rcpp::NumericMatrix values(sizes.nrow(), sizes.ncol());
  std::vector<Surprise> legs(as_index(shape.nodes()));
  with_mixture(layout, process, [&](const auto& mixture) {
    interruptible_for(sizes.ncol(), [&](Count column) {
      const double* size = sizes.begin() + column * sizes.nrow();
      double* value = values.begin() + column * sizes.nrow();
      for (int node = shape.root() - 1; node >= 0; --node) {
        const int parent = shape.parent(node);
        Surprise& own = legs[as_index(node)] = surprise(
            mixture[0].branches[as_index(node)], size[parent], size[node]);
        if (shape.midway(parent)) own.add(legs[as_index(parent)]);
        value[node] = own.rate + own.log_width;
      }
    });
  });
  return values;
}

// The slots of a dgCMatrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tree_simulate(const Rcpp::List& job,
                             const Rcpp::Function& progress) {
  const TreeJob task{static_cast<std::uint64_t>(count_field(job, "seed")),
                     count_field(job, "first"),
                     count_field(job, "histories"),
                     Rcpp::as<int>(job["nsim"]),
                     as_filter(job["filter"], job["layout"]),
                     Rcpp::as<int>(job["threads"])};
  const std::vector<Column> columns =
      with_mixture(job["layout"], job["process"], [&](const auto& mixture) {
        return simulate_classes(as_shape(job["layout"]), mixture, task,
                                as_report(progress));
      });
  std::vector<Count> starts{0};
  for (const Column& column : columns)
    starts.push_back(starts.back() + length(column.rows));
  SparseSlots slots(starts);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Column& column = columns[k];
    std::copy(column.rows.begin(), column.rows.end(),
              slots.rows.begin() + starts[k]);
    std::copy(column.counts.begin(), column.counts.end(),
              slots.counts.begin() + starts[k]);
  }
  return slots.as_list();
}

// Runs down a tree: each place has its `own` values, and `growth` times what
// its parent has. The matrices have a row for each place.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_tree_descend(const Rcpp::IntegerVector& parents,
                                     const Rcpp::NumericMatrix& own,
                                     const Rcpp::NumericMatrix& growth) {
  Rcpp::NumericMatrix sums = Rcpp::clone(own);
  for (int k = 0; k < sums.ncol(); ++k) {
    for (int place = sums.nrow() - 2; place >= 0; --place) {
      sums(place, k) += growth(place, k) * sums(parents[place], k);
    }
  }
  return sums;
}

// The derivatives by the logarithms of the amounts of a sum of expected copies,
// with the weights `by_copy`. They pass through each place's mean size, and
// through each category's number of classes, which falls as more are `seen`.
// R/tree-history-sizes.R makes the arguments.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_tree_copies_scores(
    const Rcpp::IntegerVector& parents, const Rcpp::NumericMatrix& by_copy,
    const Rcpp::List& expected, const Rcpp::NumericVector& by_classes,
    const Rcpp::NumericVector& seen) {
  const double* growth = REAL(expected["growth"]);
  const double* slopes = REAL(expected["slopes"]);
  const double* classes = REAL(expected["classes"]);
  const double* by_seen = seen.begin();
  const int* parent = parents.begin();
  const Count places = by_copy.nrow();
  Rcpp::NumericVector scores = Rcpp::no_init(seen.size());
  double* score = scores.begin();
  const Count amounts = seen.size() / by_copy.size();
  for (Count k = 0; k < by_classes.size(); ++k) {
    const double* weights = by_copy.begin() + k * places;
    const double by_number = by_classes[k];
    std::vector<double> by_mean(weights, weights + places);
    for (Count place = 0; place < places; ++place, ++growth) {
      const double own = by_mean[as_index(place)];
      if (parent[place] >= 0) by_mean[as_index(parent[place])] += own * *growth;
      for (Count amount = 0; amount < amounts; ++amount) {
        *score++ = *slopes++ * own * classes[k] - *by_seen++ * by_number;
      }
    }
  }
  return scores;
}
