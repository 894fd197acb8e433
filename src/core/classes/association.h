// How much of each class a trait explains, beyond descent and covariates, and
// how often a meaningless trait explains as much.
#pragma once

#include <algorithm>
#include <functional>
#include <mutex>
#include <vector>

#include "core/classes/table.h"
#include "core/classes/traits.h"
#include "core/runner.h"

namespace domainome::classes {

struct Design {
  Adjustment adjustment;
  std::size_t groups;  // 0 for a number
};

// A batch of traits, as weights on the genomes: a class's weighted sums,
// squared and added up, are the mean square that the trait explains.
class TraitWeights {
 public:
  TraitWeights(const Design& design, const std::vector<Lanes>& traits) {
    const std::size_t terms = design.groups == 0 ? 1 : design.groups - 1;
    for (std::size_t term = 0; term < terms; ++term) {
      std::vector<Lanes> x = traits;
      if (design.groups > 0) mark_group(x, static_cast<double>(term + 1));
      add_term(design.adjustment.contrasts(std::move(x)));
      weights_.push_back(design.adjustment.weights(terms_.back()));
    }
    for (double& count : per_term_) count = 1 / std::max(count, 1.0);
  }

  Lanes mean_square(const Column& column) const {
    Lanes squares{};
    for (const std::vector<Lanes>& weights : weights_) {
      Lanes sum{};
      for (Count i = 0; i < column.cells; ++i) {
        add_scaled(sum, weights[as_index(column.genome[i])], column.count[i]);
      }
      add_scaled(squares, product(sum, sum), 1);
    }
    return product(squares, per_term_);
  }

  Count effort(const Column& column) const {
    return length(weights_) * column.cells;
  }

 private:
  static void mark_group(std::vector<Lanes>& x, double group) {
    for (Lanes& values : x) {
      for (double& value : values) value = value == group ? 1 : 0;
    }
  }

  // Gram and Schmidt's step: a term's contrasts, less their part along the
  // earlier terms, at unit length.
  void add_term(std::vector<Lanes> x) {
    const Lanes whole = inner(x, x);
    for (const std::vector<Lanes>& earlier : terms_) {
      const Lanes along = inner(x, earlier);
      for (std::size_t i = 0; i < x.size(); ++i) {
        add_scaled(x[i], product(along, earlier[i]), -1);
      }
    }
    // A term that adds nothing, such as an empty group, does not count.
    Lanes scale = inner(x, x);
    for (std::size_t i = 0; i < lanes; ++i) {
      const bool adds = scale[i] > 1e-9 * whole[i];
      scale[i] = adds ? 1 / std::sqrt(scale[i]) : 0;
      per_term_[i] += adds ? 1 : 0;
    }
    for (Lanes& value : x) value = product(value, scale);
    terms_.push_back(std::move(x));
  }

  std::vector<std::vector<Lanes>> terms_;
  std::vector<std::vector<Lanes>> weights_;
  Lanes per_term_{};
};

struct NullDraws {
  NullTrait trait;
  std::uint64_t seed;
  Count first;  // each trait has the stream of its index
  Count count;
};

// What the meaningless traits explain of one class.
struct NullTail {
  Count exceedances = 0;        // how many explain as much as the real trait
  std::vector<double> largest;  // their largest mean squares, falling

  void offer(double value) {
    if (value <= largest.back()) return;
    const auto place = std::upper_bound(largest.begin(), largest.end(), value,
                                        std::greater<>());
    std::copy_backward(place, largest.end() - 1, largest.end());
    *place = value;
  }

  void add(const NullTail& other) {
    exceedances += other.exceedances;
    for (const double value : other.largest) offer(value);
  }
};

// The null of all classes together: how often they reach each correlation.
struct TableNull {
  static constexpr std::size_t bins = 4096;
  std::vector<Count> classes = std::vector<Count>(bins);

  void add(double r_squared, Count times) {
    const auto bin = static_cast<std::size_t>(std::sqrt(r_squared) * bins);
    classes[std::min(bin, bins - 1)] += times;
  }
};

// For each profile: the real trait's mean square, that of a perfect fit, and
// how many classes have the profile.
struct Observed {
  std::vector<double> mean_square;
  std::vector<double> perfect;
  std::vector<int> classes;
};

inline std::vector<Lanes> draw_traits(const NullDraws& draws, Count first,
                                      Count count, std::size_t genomes) {
  std::vector<Lanes> traits(genomes);
  for (Count i = 0; i < count; ++i) {
    Stream stream(draws.seed, draws.first + first + i);
    const std::vector<double> values = std::visit(
        [&](const auto& trait) { return trait.draw(stream); }, draws.trait);
    for (std::size_t g = 0; g < genomes; ++g)
      traits[g][as_index(i)] = values[g];
  }
  return traits;
}

// Adds further traits to each class's `tails`, and gives their table's null.
inline TableNull extend_tails(std::vector<NullTail>& tails, const Table& table,
                              const Observed& observed, const Design& design,
                              const NullDraws& draws, int threads,
                              const Report& report) {
  constexpr auto width = static_cast<Count>(lanes);
  const std::size_t genomes = design.adjustment.tips();
  const NullTail empty{0, std::vector<double>(tails.front().largest.size())};
  TableNull pooled;
  std::mutex merging;
  const auto work = [&](TaskQueue& queue, Pulse& pulse) {
    std::vector<NullTail> own(tails.size(), empty);
    TableNull own_pooled;
    queue.drain(pulse, [&](Count batch) {
      const Count used = std::min(width, draws.count - batch * width);
      const TraitWeights weights(
          design, draw_traits(draws, batch * width, used, genomes));
      pulse.spend(4 * used * static_cast<Count>(genomes));
      for (Count j = 0; j < table.classes; ++j) {
        const Lanes squares = weights.mean_square(table[j]);
        const std::size_t profile = as_index(j);
        NullTail& tail = own[profile];
        // Rounding must not break a tie.
        const double bar = observed.mean_square[profile] * (1 - 1e-8);
        for (std::size_t i = 0; i < as_index(used); ++i) {
          tail.exceedances += squares[i] >= bar ? 1 : 0;
          tail.offer(squares[i]);
          own_pooled.add(squares[i] / observed.perfect[profile],
                         observed.classes[profile]);
        }
        pulse.spend(weights.effort(table[j]));
      }
    });
    const std::scoped_lock lock(merging);
    for (std::size_t j = 0; j < tails.size(); ++j) tails[j].add(own[j]);
    for (std::size_t bin = 0; bin < TableNull::bins; ++bin) {
      pooled.classes[bin] += own_pooled.classes[bin];
    }
  };
  run_tasks((draws.count + width - 1) / width, threads, report, work);
  return pooled;
}

}  // namespace domainome::classes
