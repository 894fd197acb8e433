// Power series that are cut after some terms.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/count.h"

namespace domainome::tree {

struct Series {
  Series(std::size_t order, double constant) : terms(order) {
    terms[0] = constant;
  }

  Series operator*(const Series& other) const {
    Series product(terms.size(), 0);
    product.add_product(*this, other, 1);
    return product;
  }

  void add_product(const Series& one, const Series& other, double factor) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t j = 0; i + j < terms.size(); ++j) {
        terms[i + j] += factor * one.terms[i] * other.terms[j];
      }
    }
  }

  // Becomes 1 / (1 - q x). `first` is 1 - q x(0), with all its digits.
  void set_geometric(const Series& x, double q, double first) {
    terms[0] = 1 / first;
    for (std::size_t k = 1; k < terms.size(); ++k) {
      double sum = 0;
      for (std::size_t j = 1; j <= k; ++j) sum += x.terms[j] * terms[k - j];
      terms[k] = sum * q * terms[0];
    }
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

  Series inverse() const {
    Series result(terms.size(), 1 / terms[0]);
    for (std::size_t k = 1; k < terms.size(); ++k) {
      for (std::size_t j = 1; j <= k; ++j) {
        result.terms[k] -= terms[j] * result.terms[k - j] / terms[0];
      }
    }
    return result;
  }

  // The sum of coefficient(j) times this series to the power j, for j below
  // `count`. The series is a generating function, whose first term is 1 -
  // `rest`. Each of j copies leaves that term with the chance `rest`, so the
  // sum is first taken over the number that do, and nothing overflows.
  template <class Coefficient>
  Series polynomial(Count count, double rest, Coefficient coefficient) const {
    // The chance that nearly all of so many copies leave the first term is 0 to
    // all digits.
    if (rest > 0 && rest < 1) {
      const double most =
          (50 + 10 * as_real(length(terms))) / -std::log1p(-rest);
      count = static_cast<Count>(
          std::min(as_real(count), as_real(length(terms)) + most));
    }
    std::vector<double> by_number(terms.size());
    for (auto j = static_cast<int>(count) - 1; j >= 0; --j) {
      for (std::size_t k = terms.size() - 1; k > 0; --k) {
        by_number[k] = by_number[k] * terms[0] + by_number[k - 1] * rest;
      }
      by_number[0] = by_number[0] * terms[0] + coefficient(j);
    }
    Series each = *this * (rest > 0 ? 1 / rest : 0);
    each.terms[0] = 0;
    Series sum(terms.size(), 0);
    for (std::size_t k = terms.size(); k-- > 0;) {
      sum = sum * each;
      sum.terms[0] += by_number[k];
    }
    return sum;
  }

  std::vector<double> terms;
};

}  // namespace domainome::tree
