// The law of a class's total over the tips, for small totals.
//
// The generating function F(z) of a class's total over the tips takes one pass
// up the tree, and its derivatives one pass down. Both run on power series that
// are cut after the terms that are needed, so no bound on sizes enters.
//
// F is a product. Gains and bursts are gathered as logarithms, but the root's
// factor is not: it can have a zero near 0, and then the terms of its logarithm
// grow until they cancel all digits.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

#include "core/tree/branch.h"
#include "core/tree/burst_totals.h"

namespace domainome::tree {

// What the copies at a node mean to a total. Histories that leave any at a
// forbidden node do not count.
enum class Role : char { ignored, counted, forbidden };

class Totals {
 public:
  // With `tilts`, a history counts exp(-tilt) times for each copy at a node.
  Totals(const Shape& shape, const std::vector<Branch>& branches,
         const std::vector<Role>& roles, std::size_t order,
         const std::vector<double>& tilts)
      : shape_(&shape),
        branches_(&branches),
        from_root_(order, 1),
        from_branches_(order, 0),
        law_(order, 0) {
    Series log_law(order, 0);
    nodes_.reserve(branches.size());
    for (int node = 0; node < shape.nodes(); ++node) {
      nodes_.push_back(climb(node, roles[as_index(node)],
                             tilts.empty() ? 0 : tilts[as_index(node)]));
      log_law = log_law + nodes_.back().gains;
      log_none_ += nodes_.back().log_none;
      if (const auto& burst = nodes_.back().burst) {
        log_law = log_law + burst->log;
        log_none_ += burst->log.terms[0];
      }
    }
    from_branches_.terms[0] = std::exp(log_none_);
    for (std::size_t k = 1; k < order; ++k) {
      from_branches_.terms[k] = log_law.integral_term(from_branches_, k);
    }
    if (const auto& root = branches.back().root) add_root(*root, nodes_.back());
    law_ = from_root_ * from_branches_;
  }

  double any() const { return -std::expm1(log_none_); }
  // The chance of a total from `from` up to, and not including, `to`.
  double between(std::size_t from, std::size_t to) const {
    return std::accumulate(law_.terms.data() + from, law_.terms.data() + to,
                           0.0);
  }

  // The derivatives of that chance, up to the series' order, for each node.
  // `copies` gets each leaf's mean size over the same histories, times it.
  std::vector<Amounts> scores(std::size_t from,
                              std::vector<double>* copies = nullptr) const {
    const std::size_t order = law_.terms.size();
    const Series weights = weights_of(law_, from);
    // Those for a series that has the root's factor already.
    const Series pull_weights = weights_of(from_branches_, from);
    std::vector<Amounts> result(nodes_.size());
    // The derivative of log F by each node's `passed`, times that factor.
    std::vector<Series> pulls(nodes_.size(), Series(order, 0));
    for (int node = shape_->root(); node >= 0; --node) {
      const Branch& branch = (*branches_)[as_index(node)];
      const Node& own = nodes_[as_index(node)];
      if (branch.root) {
        result[as_index(node)] = root_scores(*branch.root, own, pull_weights);
        hand_down(node, root_pull(*branch.root, own), pulls);
        continue;
      }
      const Series& pull = pulls[as_index(node)];
      const Series kept = pull * own.line * std::exp(branch.log_w());
      const double gains = own.gains.dot(weights);
      Events events{weights.terms[0], kept.dot(pull_weights),
                    branch.p * pull.dot(pull_weights), gains,
                    (kept * own.line).dot(pull_weights) * branch.q +
                        own.line.dot(weights) * branch.r - gains};
      Series onward = (pull * own.inverse * std::exp(branch.log_w()) +
                       from_root_ * branch.r) *
                      own.inverse;
      if (own.doubled) {
        events.duplications =
            (onward * own.doubled->retained).dot(pull_weights);
        onward = onward * own.doubled->slope;
      }
      Amounts& score = result[as_index(node)] = branch.score(events);
      if (own.burst) {
        score.burst = own.burst->by_odds.dot(weights);
        score.burst_ratio = own.burst->by_ratio.dot(weights);
        onward.add_product(own.burst->by_copy, from_root_, 1);
      }
      if (copies != nullptr) {
        (*copies)[as_index(node)] = (onward * own.copy).dot(pull_weights);
      }
      hand_down(node, onward, pulls);
    }
    return result;
  }

 private:
  // What a doubling makes of a copy whose generating function is x(z).
  struct Doubled {
    Series value;     // x (1 - retention + retention x)^extra
    Series slope;     // its derivative by x
    Series retained;  // its terms, times the extra copies in each
  };

  static Doubled doubled_by(const Doubling& law, const Series& x) {
    const Series each =
        x * law.retention + Series(x.terms.size(), 1 - law.retention);
    Series others(x.terms.size(), 1);
    for (int k = 1; k < law.extra; ++k) others = others * each;
    const Series by_extra = x * others * (law.extra * law.retention);
    return {x * each * others, each * others + by_extra, x * by_extra};
  }

  // With x(z) the generating function of one copy at the node, or before its
  // doubling:
  struct Node {
    Series copy;        // x, at the node itself
    Series inverse;     // 1 / (1 - q x)
    Series line;        // x / (1 - q x)
    Series passed;      // that of one copy at the parent
    Series gains;       // -(r / q) log(1 - q x)
    double log_missed;  // log passed(0), with all its digits
    double log_none;    // of the chance that no gain on the branch is seen
    std::optional<Doubled> doubled;
    std::optional<BurstTotals> burst;
  };

  // Its product with a series s is the sum of the terms of `law` times s, from
  // the term `from` on.
  static Series weights_of(const Series& law, std::size_t from) {
    const std::size_t order = law.terms.size();
    const double* terms = law.terms.data();
    Series weights(order, 0);
    for (std::size_t k = 0; k < order; ++k) {
      weights.terms[k] = std::accumulate(terms + (from > k ? from - k : 0),
                                         terms + order - k, 0.0);
    }
    return weights;
  }

  // A root law with the generating function G has the factor G(x).
  void add_root(const RootLaw& law, const Node& own) {
    const std::vector<double>& chances = law.chances();
    const double one = -std::expm1(own.log_missed);
    from_root_ = own.copy.polynomial(
        length(chances), one, [&](int j) { return chances[as_index(j)]; });
    // 1 - G(x(0)), with all its digits.
    double seen = 0;
    double any_of = 0;
    for (std::size_t j = 1; j < chances.size(); ++j) {
      seen += chances[j] * (any_of += (1 - any_of) * one);
    }
    log_none_ += seen < 0.5 ? std::log1p(-seen) : std::log(from_root_.terms[0]);
  }

  static Amounts root_scores(const RootLaw& law, const Node& own,
                             const Series& weights) {
    RootLaw::Scores scores{};
    for (std::size_t k = 0; k < scores.size(); ++k) {
      const Series slope = own.copy.polynomial(
          length(law.chances()), -std::expm1(own.log_missed),
          [&](int j) { return law.chances()[as_index(j)] * law.scores(j)[k]; });
      scores[k] = slope.dot(weights);
    }
    return Amounts::of(scores);
  }

  // G'(x).
  static Series root_pull(const RootLaw& law, const Node& own) {
    return own.copy.polynomial(
        length(law.chances()) - 1, -std::expm1(own.log_missed),
        [&](int j) { return (j + 1) * law.chances()[as_index(j + 1)]; });
  }

  Node climb(int node, Role role, double tilt) const {
    const std::size_t order = law_.terms.size();
    const Branch& branch = (*branches_)[as_index(node)];
    const bool counted = role != Role::ignored;
    Series x(order, counted ? 0 : std::exp(-tilt));
    if (role == Role::counted && order > 1) x.terms[1] = std::exp(-tilt);
    double log_missed = -tilt;
    for (const int child : shape_->children(node)) {
      x = x * nodes_[as_index(child)].passed;
      log_missed += nodes_[as_index(child)].log_missed;
    }
    if (branch.root) {
      const Series none(order, 0);
      return {x, none, none, none, none, counted ? -HUGE_VAL : log_missed,
              0, {},   {}};
    }
    const Series copy = x;
    double seen = counted ? 1 : -std::expm1(log_missed);
    std::optional<BurstTotals> burst;
    if (branch.burst) burst.emplace(branch.burst, x, seen);
    std::optional<Doubled> doubled;
    if (branch.doubling) {
      doubled = doubled_by(branch.doubling, x);
      x = doubled->value;
      const double by_copy = branch.doubling.retention * seen;
      for (int k = 0; k < branch.doubling.extra; ++k)
        seen += (1 - seen) * by_copy;
    }
    const double calm = std::max(std::exp(branch.log_calm), 1e-300);
    Series inverse(order, 0);
    inverse.set_geometric(x, branch.q, calm + branch.q * seen);
    Series gains(order, 0);
    for (std::size_t k = 1; k < order; ++k) {
      gains.terms[k] = branch.r * x.integral_term(inverse, k);
    }
    const double log_none =
        -branch.r *
        (branch.q > 0 ? std::log1p(branch.q * seen / calm) / branch.q : seen);
    gains.terms[0] = log_none - branch.log_none;
    const Series line = x * inverse;
    const double passed =
        std::exp(branch.log_survive) * seen * inverse.terms[0];
    return {copy,
            inverse,
            line,
            line * std::exp(branch.log_w()) + Series(order, branch.p),
            gains,
            std::log1p(-std::min(passed, 1.0)),
            log_none,
            std::move(doubled),
            std::move(burst)};
  }

  // Each child's pull is its parent's times the product over its siblings.
  void hand_down(int node, Series before, std::vector<Series>& pulls) const {
    const std::vector<int>& children = shape_->children(node);
    for (const int child : children) {
      pulls[as_index(child)] = before;
      before = before * nodes_[as_index(child)].passed;
    }
    Series after(before.terms.size(), 1);
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      pulls[as_index(*child)] = pulls[as_index(*child)] * after;
      after = after * nodes_[as_index(*child)].passed;
    }
  }

  const Shape* shape_;
  const std::vector<Branch>* branches_;
  std::vector<Node> nodes_;
  Series from_root_;
  Series from_branches_;
  Series law_;  // their product
  double log_none_ = 0;
};

inline Totals totals_of(const Shape& shape, const std::vector<Branch>& branches,
                        const std::vector<Role>& roles, std::size_t order,
                        const std::vector<double>& tilts = {}) {
  return {shape, branches, roles, order, tilts};
}

}  // namespace domainome::tree
