// Which classes reach a table, and the chance that one does.
#pragma once

#include <algorithm>
#include <bitset>
#include <vector>

#include "core/tree/totals.h"

namespace domainome::tree {

// A table holds the classes with `least` copies or more. If its genomes have
// `sides`, numbered from 0, a class must also be seen on each.
struct Filter {
  std::size_t least;
  std::vector<int> sides;

  // All sides, as a set of bits.
  unsigned every_side() const {
    if (sides.empty()) return 0;
    return (2U << *std::max_element(sides.begin(), sides.end())) - 1;
  }

  unsigned side_of(int row) const {
    return sides.empty() ? 0 : 1U << sides[as_index(row)];
  }

  bool passes(const Shape& shape, const std::vector<Count>& sizes) const {
    Count total = 0;
    unsigned seen = 0;
    for (int node = 0; node < shape.nodes(); ++node) {
      if (!shape.observed(node) || sizes[as_index(node)] == 0) continue;
      total += sizes[as_index(node)];
      seen |= side_of(shape.row(node));
    }
    return as_index(total) >= least && seen == every_side();
  }

  // Genomes on the sides in `barred` are forbidden, and the others have `role`.
  std::vector<Role> roles(const Shape& shape, unsigned barred, Role role,
                          int empty = -1) const {
    std::vector<Role> all(as_index(shape.nodes()), Role::ignored);
    for (int node = 0; node < shape.nodes(); ++node) {
      if (!shape.observed(node)) continue;
      all[as_index(node)] =
          (side_of(shape.row(node)) & barred) != 0 ? Role::forbidden : role;
    }
    if (empty >= 0) all[as_index(empty)] = Role::forbidden;
    return all;
  }
};

// Being seen on every side is a sum over the sets of sides that are barred,
// with this sign.
inline double sign_of(unsigned barred) {
  return std::bitset<32>(barred).count() % 2 == 0 ? 1 : -1;
}

// The chance of passing a filter, and its derivatives by each node's amounts. A
// `Law` is a branch for which there is a totals_of().
template <class Law>
class Seen {
 public:
  Seen(const Shape& shape, const std::vector<Law>& branches,
       const Filter& filter)
      : scores(Law::amount_count * branches.size()) {
    const auto totals = [&](unsigned barred, Role role, std::size_t order) {
      return totals_of(shape, branches, filter.roles(shape, barred, role),
                       order);
    };
    const unsigned sides = filter.every_side();
    // A class on every side has at least as many copies.
    if (std::bitset<32>(sides).count() >= filter.least) {
      for (unsigned barred = 1; barred <= sides; ++barred) {
        add_any(totals(barred, Role::ignored, 1), -sign_of(barred));
      }
      return;
    }
    const auto few = totals(0, Role::counted, filter.least);
    add_any(few, 1, filter.least);
    for (unsigned barred = 1; barred <= sides; ++barred) {
      add_any(totals(barred, Role::ignored, 1), -sign_of(barred));
      add_any(totals(barred, Role::counted, filter.least), sign_of(barred),
              filter.least);
    }
    if (sides != 0 || chance >= 1e-5 * few.any()) return;
    // Where that difference has lost its digits, the tail is summed instead.
    for (std::size_t order = filter.least + 32; order <= 1024; order *= 2) {
      const auto more = totals(0, Role::counted, order);
      const double tail = more.between(filter.least, order);
      if (more.between(order - 4, order) > 1e-14 * tail) continue;
      chance = tail;
      std::fill(scores.begin(), scores.end(), 0);
      add_scores(more.scores(filter.least), 1);
      return;
    }
  }

  double chance = 0;
  std::vector<double> scores;

 private:
  // Adds one less the chance of a total below `order`, which is the series'.
  template <class LawOfTotal>
  void add_any(const LawOfTotal& totals, double sign, std::size_t order = 1) {
    chance += sign * (totals.any() - totals.between(1, order));
    add_scores(totals.scores(0), -sign);
  }

  void add_scores(const std::vector<Amounts>& each, double sign) {
    for (std::size_t node = 0; node < each.size(); ++node) {
      each[node].template add_to<Law>(scores.data() + Law::amount_count * node,
                                      sign);
    }
  }
};

// Failing a filter is a signed sum of events, each a total below some order.
// Calls add(sign, roles, order) for each. `empty` is as in chance_missed().
template <class Add>
void for_missed_terms(const Shape& shape, const Filter& filter, int empty,
                      Add add) {
  for (unsigned barred = 0; barred <= filter.every_side(); ++barred) {
    add(sign_of(barred), filter.roles(shape, barred, Role::counted, empty),
        filter.least);
    if (barred == 0) continue;
    add(-sign_of(barred), filter.roles(shape, barred, Role::ignored, empty), 1);
  }
}

// The chance of failing a filter, and leaving the node `empty` so; -1 for none.
template <class Law>
double chance_missed(const Shape& shape, const std::vector<Law>& branches,
                     const Filter& filter, int empty) {
  double chance = 0;
  for_missed_terms(
      shape, filter, empty,
      [&](double sign, const std::vector<Role>& roles, std::size_t order) {
        chance +=
            sign * totals_of(shape, branches, roles, order).between(0, order);
      });
  return chance;
}

// The mean `copies` that a leaf has of a class and the table does not show,
// since the class fails the filter; and the derivatives of the
// chance of that. Both are under `tilts`, as in Totals.
struct Missed {
  template <class Law>
  Missed(const Shape& shape, const std::vector<Law>& branches,
         const Filter& filter, const std::vector<double>& tilts)
      : copies(branches.size()), scores(Law::amount_count * branches.size()) {
    std::vector<double> own(branches.size());
    for_missed_terms(
        shape, filter, -1,
        [&](double sign, const std::vector<Role>& roles, std::size_t order) {
          const std::vector<Amounts> each =
              totals_of(shape, branches, roles, order, tilts).scores(0, &own);
          for (std::size_t node = 0; node < each.size(); ++node) {
            copies[node] += sign * own[node];
            each[node].template add_to<Law>(
                scores.data() + Law::amount_count * node, sign);
          }
        });
  }

  std::vector<double> copies;
  std::vector<double> scores;
};

}  // namespace domainome::tree
