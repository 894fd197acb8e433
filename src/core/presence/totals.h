// The law of the number of genomes that have a class, for small numbers. It is
// `Totals` for two states: pruning, on polynomials that are cut after `order`
// terms. Its derivatives take one pass down.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/presence/branch.h"
#include "core/tree/totals.h"

namespace domainome::tree {

class PresenceTotals {
 public:
  // With `tilts`, a history counts exp(-tilt) times if a node has the class.
  PresenceTotals(const Shape& shape,
                 const std::vector<PresenceBranch>& branches,
                 const std::vector<Role>& roles, std::size_t order,
                 const std::vector<double>& tilts)
      : shape_(&shape),
        branches_(&branches),
        order_(order),
        below_(shape.nodes(), order),
        before_(shape.nodes(), order),
        passed_(shape.nodes(), order) {
    for (int node = 0; node < shape.nodes(); ++node) {
      gather(node, roles[as_index(node)],
             tilts.empty() ? 1 : std::exp(-tilts[as_index(node)]));
      const Ways<double>& way = branches[as_index(node)].chances;
      for (std::size_t k = 0; k < order; ++k) {
        const double if_absent = below_.of(node, absent)[k];
        const double if_present = below_.of(node, present)[k];
        passed_.of(node, absent)[k] =
            way.absent * if_absent + way.gained * if_present;
        passed_.of(node, present)[k] =
            way.lost * if_absent + way.kept * if_present;
      }
    }
    any_ = chance_of_any(roles);
  }

  double any() const { return any_; }
  // The chance of a total from `from` up to, and not including, `to`.
  double between(std::size_t from, std::size_t to) const {
    const double* law = passed_.of(shape_->root(), absent);
    return std::accumulate(law + from, law + to, 0.0);
  }

  // The derivatives of that chance, up to the order, for each node. `copies`
  // gets the part of that chance in which each node has the class.
  std::vector<Amounts> scores(std::size_t from,
                              std::vector<double>* copies = nullptr) const {
    std::vector<Amounts> result(branches_->size());
    Polynomials by_passed(shape_->nodes(), order_);
    std::fill(by_passed.of(shape_->root(), absent) + from,
              by_passed.of(shape_->root(), absent) + order_, 1);
    Polynomials by_below(1, order_);
    for (int node = shape_->root(); node >= 0; --node) {
      const PresenceBranch& branch = (*branches_)[as_index(node)];
      const Ways<double>& way = branch.chances;
      double by_gained = 0;
      double by_lost = 0;
      for (std::size_t k = 0; k < order_; ++k) {
        const double from_absent = by_passed.of(node, absent)[k];
        const double from_present = by_passed.of(node, present)[k];
        const double rise =
            below_.of(node, present)[k] - below_.of(node, absent)[k];
        by_gained += from_absent * way.gained * rise;
        by_lost -= from_present * way.lost * rise;
        by_below.of(0, absent)[k] =
            from_absent * way.absent + from_present * way.lost;
        by_below.of(0, present)[k] =
            from_absent * way.gained + from_present * way.kept;
      }
      result[as_index(node)] = branch.chain(by_gained, by_lost);
      if (copies != nullptr) {
        const double* own = below_.of(node, present);
        (*copies)[as_index(node)] =
            std::inner_product(own, own + order_, by_below.of(0, present), 0.0);
      }
      for (const State state : {absent, present}) {
        hand_down(node, state, by_below.of(0, state), by_passed);
      }
    }
    return result;
  }

 private:
  enum State : char { absent, present };

  // One for each node and state.
  class Polynomials {
   public:
    Polynomials(int nodes, std::size_t order)
        : order_(order), terms_(2 * as_index(nodes) * order) {}
    double* of(int node, State state) { return &terms_[place(node, state)]; }
    const double* of(int node, State state) const {
      return &terms_[place(node, state)];
    }

   private:
    std::size_t place(int node, State state) const {
      return as_index(2 * Count{node} + state) * order_;
    }
    std::size_t order_;
    std::vector<double> terms_;
  };

  void gather(int node, Role role, double weight) {
    below_.of(node, absent)[0] = 1;
    if (role == Role::ignored) below_.of(node, present)[0] = weight;
    if (role == Role::counted && order_ > 1)
      below_.of(node, present)[1] = weight;
    for (const int child : shape_->children(node)) {
      for (const State state : {absent, present}) {
        double* product = below_.of(node, state);
        double* before = before_.of(child, state);
        const double* factor = passed_.of(child, state);
        std::copy_n(product, order_, before);
        for (std::size_t k = 0; k < order_; ++k) {
          product[k] = 0;
          for (std::size_t j = 0; j <= k; ++j) {
            product[k] += before[j] * factor[k - j];
          }
        }
      }
    }
  }

  // Undoes the products of gather(), from the last child to the first.
  void hand_down(int node, State state, double* by_product,
                 Polynomials& by_passed) const {
    const std::vector<int>& children = shape_->children(node);
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      const auto by_other = [&](const double* factor, double* out) {
        for (std::size_t k = 0; k < order_; ++k) {
          out[k] = std::inner_product(by_product + k, by_product + order_,
                                      factor, 0.0);
        }
      };
      by_other(before_.of(*child, state), by_passed.of(*child, state));
      by_other(passed_.of(*child, state), by_product);
    }
  }

  // One less the chance of a total of 0, with all its digits.
  double chance_of_any(const std::vector<Role>& roles) const {
    Polynomials seen(shape_->nodes(), 1);
    for (int node = 0;; ++node) {
      const Ways<double>& way = (*branches_)[as_index(node)].chances;
      const double if_absent = *seen.of(node, absent);
      const double if_present =
          roles[as_index(node)] == Role::ignored ? *seen.of(node, present) : 1;
      const double from_absent =
          way.absent * if_absent + way.gained * if_present;
      if (node == shape_->root()) return from_absent;
      const auto either = [&](State state, double chance) {
        double& above = *seen.of(shape_->parent(node), state);
        above += (1 - above) * chance;
      };
      either(absent, from_absent);
      either(present, way.lost * if_absent + way.kept * if_present);
    }
  }

  const Shape* shape_;
  const std::vector<PresenceBranch>* branches_;
  std::size_t order_;
  Polynomials below_;   // the law of the total below a node, given its state
  Polynomials before_;  // the same for its parent, from its earlier siblings
  Polynomials passed_;  // its own again, given its parent's state
  double any_;
};

inline PresenceTotals totals_of(const Shape& shape,
                                const std::vector<PresenceBranch>& branches,
                                const std::vector<Role>& roles,
                                std::size_t order,
                                const std::vector<double>& tilts = {}) {
  return {shape, branches, roles, order, tilts};
}

}  // namespace domainome::tree
