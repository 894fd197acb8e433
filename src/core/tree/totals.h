// The law of a class's total over the tips, for small totals.
//
// The generating function F(z) of a class's total over the tips takes one pass
// up the tree, and its derivatives one pass down. Both run on power series that
// are cut after the terms that are needed, so no bound on sizes enters.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

#include "core/tree/branch.h"
#include "core/tree/shape.h"

namespace domainome::tree {

struct Series {
  Series(std::size_t order, double constant) : terms(order) {
    terms[0] = constant;
  }

  Series operator*(const Series& other) const {
    Series product(terms.size(), 0);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t j = 0; i + j < terms.size(); ++j) {
        product.terms[i + j] += terms[i] * other.terms[j];
      }
    }
    return product;
  }

  Series operator*(double factor) const {
    Series product = *this;
    for (double& term : product.terms) term *= factor;
    return product;
  }

  Series operator+(const Series& other) const {
    Series sum = *this;
    for (std::size_t k = 0; k < terms.size(); ++k)
      sum.terms[k] += other.terms[k];
    return sum;
  }

  double dot(const Series& other) const {
    return std::inner_product(terms.begin(), terms.end(), other.terms.begin(),
                              0.0);
  }

  // Term k of the integral of this series' derivative times `other`.
  double integral_term(const Series& other, std::size_t k) const {
    double sum = 0;
    for (std::size_t j = 1; j <= k; ++j) {
      sum += static_cast<double>(j) * terms[j] * other.terms[k - j];
    }
    return sum / static_cast<double>(k);
  }

  std::vector<double> terms;
};

// What the copies at a node mean to a total. Histories that leave any at a
// forbidden node do not count.
enum class Role : char { ignored, counted, forbidden };

class Totals {
 public:
  Totals(const Shape& shape, const std::vector<Branch>& branches,
         const std::vector<Role>& roles, std::size_t order)
      : shape_(&shape), branches_(&branches), law_(order, 0) {
    Series log_law(order, 0);
    nodes_.reserve(branches.size());
    for (int node = 0; node < shape.nodes(); ++node) {
      nodes_.push_back(climb(node, roles[as_index(node)]));
      log_law = log_law + nodes_.back().gains;
      log_none_ += nodes_.back().log_none;
    }
    law_.terms[0] = std::exp(log_none_);
    for (std::size_t k = 1; k < order; ++k) {
      law_.terms[k] = log_law.integral_term(law_, k);
    }
  }

  double any() const { return -std::expm1(log_none_); }
  // The chance of a total from `from` up to, and not including, `to`.
  double between(std::size_t from, std::size_t to) const {
    return std::accumulate(law_.terms.data() + from, law_.terms.data() + to,
                           0.0);
  }

  // The derivatives of that chance, up to the series' order, for each node.
  std::vector<Amounts> scores(std::size_t from) const {
    const std::size_t order = law_.terms.size();
    Series weights(order, 0);
    for (std::size_t k = 0; k < order; ++k) {
      weights.terms[k] = between(from > k ? from - k : 0, order - k);
    }
    std::vector<Amounts> result(nodes_.size());
    // The derivative of log F by each node's `passed`.
    std::vector<Series> pulls(nodes_.size(), Series(order, 0));
    for (int node = shape_->root(); node >= 0; --node) {
      const Branch& branch = (*branches_)[as_index(node)];
      const Node& own = nodes_[as_index(node)];
      const Series& pull = pulls[as_index(node)];
      const Series kept = pull * own.line * std::exp(branch.log_w());
      const double gains = own.gains.dot(weights);
      Events events{weights.terms[0], kept.dot(weights),
                    branch.p * pull.dot(weights), gains,
                    (kept * own.line).dot(weights) * branch.q +
                        own.line.dot(weights) * branch.r - gains};
      Series onward = (pull * own.inverse * std::exp(branch.log_w()) +
                       Series(order, branch.r)) *
                      own.inverse;
      if (own.doubled) {
        events.duplications = (onward * own.doubled->retained).dot(weights);
        onward = onward * own.doubled->slope;
      }
      result[as_index(node)] = branch.score(events);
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
    Series inverse;     // 1 / (1 - q x)
    Series line;        // x / (1 - q x)
    Series passed;      // that of one copy at the parent
    Series gains;       // -(r / q) log(1 - q x)
    double log_missed;  // log passed(0), with all its digits
    double log_none;    // of the chance that no gain on the branch is seen
    std::optional<Doubled> doubled;
  };

  Node climb(int node, Role role) const {
    const std::size_t order = law_.terms.size();
    const Branch& branch = (*branches_)[as_index(node)];
    const bool counted = role != Role::ignored;
    Series x(order, counted ? 0 : 1);
    if (role == Role::counted && order > 1) x.terms[1] = 1;
    double log_missed = 0;
    for (const int child : shape_->children(node)) {
      x = x * nodes_[as_index(child)].passed;
      log_missed += nodes_[as_index(child)].log_missed;
    }
    double seen = counted ? 1 : -std::expm1(log_missed);
    std::optional<Doubled> doubled;
    if (branch.doubling) {
      doubled = doubled_by(branch.doubling, x);
      x = doubled->value;
      const double by_copy = branch.doubling.retention * seen;
      for (int k = 0; k < branch.doubling.extra; ++k)
        seen += (1 - seen) * by_copy;
    }
    const double calm = std::max(std::exp(branch.log_calm), 1e-300);
    Series inverse(order, 1 / (calm + branch.q * seen));
    Series gains(order, 0);
    for (std::size_t k = 1; k < order; ++k) {
      for (std::size_t j = 1; j <= k; ++j) {
        inverse.terms[k] += x.terms[j] * inverse.terms[k - j];
      }
      inverse.terms[k] *= branch.q * inverse.terms[0];
      gains.terms[k] = branch.r * x.integral_term(inverse, k);
    }
    const double log_none =
        -branch.r *
        (branch.q > 0 ? std::log1p(branch.q * seen / calm) / branch.q : seen);
    gains.terms[0] = log_none - branch.log_none;
    const Series line = x * inverse;
    const double passed =
        std::exp(branch.log_survive) * seen * inverse.terms[0];
    return {inverse,
            line,
            line * std::exp(branch.log_w()) + Series(order, branch.p),
            gains,
            std::log1p(-std::min(passed, 1.0)),
            log_none,
            doubled};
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
  Series law_;
  double log_none_ = 0;
};

}  // namespace domainome::tree
