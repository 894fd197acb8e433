// The chance that a class changes on a branch, if it goes its own way. For each
// kind of change, the odds are the class's factor times the branch's, times the
// parent's copies if it has any. Both factors are fitted to the changes that
// parsimony finds, as in a logistic regression.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/links/parsimony.h"
#include "core/runner.h"

namespace domainome::links {

// A class that the parent lacks can only be gained. Any other can expand, or
// lose copies.
enum Kind : std::size_t { gain, expansion, loss };
using Factors = std::array<double, 3>;

struct ClassChanges : Reconstruction {
  Factors factors{};

  // One change can only be shared once, which is no evidence.
  bool testable() const { return changes.size() >= 2; }

  double odds(std::size_t branch, Kind kind, const Factors& of_branch) const {
    const double copies = steps[branch].before;
    const double exposure = kind == gain ? (copies == 0 ? 1 : 0) : copies;
    return exposure * factors[kind] * of_branch[kind];
  }

  Kind kind(std::size_t branch, int direction) const {
    if (direction < 0) return loss;
    return steps[branch].before == 0 ? gain : expansion;
  }

  double chance(std::size_t branch, int direction,
                const Factors& of_branch) const {
    const double found = odds(branch, kind(branch, direction), of_branch);
    return found / (1 + found);
  }
};

// Changes seen and expected, for one Newton step on the logs of three factors.
class Balance {
 public:
  void add(const ClassChanges& of_class, std::size_t branch,
           const Factors& of_branch) {
    const std::int8_t direction = of_class.steps[branch].direction;
    if (direction != 0) ++seen_[of_class.kind(branch, direction)];
    expect(of_class, branch, of_class.kind(branch, 1), of_branch);
    expect(of_class, branch, loss, of_branch);
  }

  // A gamma prior about `usual`, with the weight of a few changes.
  void add_prior(const Factors& factors, double usual) {
    constexpr double weight = 2;
    for (const Kind kind : {gain, expansion, loss}) {
      seen_[kind] += weight;
      expected_[kind] += weight * factors[kind] / usual;
      variance_[kind] += weight * factors[kind] / usual;
    }
  }

  // The step is on the log of what is expected, which is exact for rare
  // changes.
  void update(Factors& factors) const {
    for (const Kind kind : {gain, expansion, loss}) {
      if (seen_[kind] == 0) {
        factors[kind] = 0;
        continue;
      }
      const double slope = std::max(variance_[kind] / expected_[kind], 0.25);
      factors[kind] *= std::pow(seen_[kind] / expected_[kind], 1 / slope);
    }
  }

 private:
  void expect(const ClassChanges& of_class, std::size_t branch, Kind kind,
              const Factors& of_branch) {
    const double odds = of_class.odds(branch, kind, of_branch);
    if (odds == 0) return;
    const double stays = 1 / (1 + odds);
    expected_[kind] += odds * stays;
    variance_[kind] += odds * stays * stays;
  }

  Factors seen_{};
  Factors expected_{};
  Factors variance_{};
};

inline void refit_class(ClassChanges& of_class,
                        const std::vector<Factors>& branches) {
  Balance balance;
  for (std::size_t branch = 0; branch < branches.size(); ++branch) {
    balance.add(of_class, branch, branches[branch]);
  }
  balance.update(of_class.factors);
}

// Every class's changes, with its factors fitted to those of the branches.
inline std::vector<ClassChanges> find_changes(
    const classes::Table& table, const classes::Lineages& tree,
    const std::vector<Factors>& branches, int steps, int threads,
    const Report& report) {
  const Parsimony parsimony(tree);
  std::vector<ClassChanges> found(as_index(table.classes));
  for_each_task(
      table.classes, steps * length(branches), threads, report, [&](Count j) {
        ClassChanges& of_class = found[as_index(j)];
        // From below, where the odds are near the chances, no step overshoots.
        of_class = {parsimony.reconstruct(table[j]), {1e-6, 1e-6, 1e-6}};
        for (int step = 0; step < steps; ++step)
          refit_class(of_class, branches);
      });
  return found;
}

// One step for every branch. `usual` is what its length alone suggests.
inline void refit_branches(std::vector<Factors>& branches,
                           const std::vector<double>& usual,
                           const std::vector<ClassChanges>& classes,
                           int threads, const Report& report) {
  constexpr std::size_t block = 64;
  const auto refit_block = [&](Count index) {
    const std::size_t first = as_index(index) * block;
    std::vector<Balance> balances(std::min(block, branches.size() - first));
    for (const ClassChanges& of_class : classes) {
      if (!of_class.testable()) continue;
      for (std::size_t i = 0; i < balances.size(); ++i) {
        balances[i].add(of_class, first + i, branches[first + i]);
      }
    }
    for (std::size_t i = 0; i < balances.size(); ++i) {
      balances[i].add_prior(branches[first + i], usual[first + i]);
      balances[i].update(branches[first + i]);
    }
  };
  const auto blocks = static_cast<Count>((branches.size() + block - 1) / block);
  for_each_task(blocks, Pulse::period, threads, report, refit_block);
}

// Newton steps, or rounds of them, after which the factors have settled.
inline constexpr int fitting_steps = 4;

// Fits the branches' factors and the classes' by turns.
inline void fit_branches(std::vector<Factors>& branches,
                         const std::vector<double>& usual,
                         std::vector<ClassChanges>& classes, int threads,
                         const Report& report) {
  refit_branches(branches, usual, classes, threads, report);
  for (int round = 1; round < fitting_steps; ++round) {
    for_each_task(
        length(classes), length(branches), threads, report,
        [&](Count j) { refit_class(classes[as_index(j)], branches); });
    refit_branches(branches, usual, classes, threads, report);
  }
}

}  // namespace domainome::links
