#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>

#include "core/exact/crp_likelihood.h"

namespace domainome {

// In the order of `fit_statuses` in R/fit-crp.R.
enum class FitStatus : std::uint8_t {
  converged,
  alpha_zero,
  single_class,
  only_singletons,
  too_small,
  impossible,
  fixed
};

struct CrpFit {
  double alpha;
  double theta;
  FitStatus status;
};

// Where a function passes from positive to negative between `low` and `high`.
// `evaluate` gives its value and derivative. Newton's steps are capped at 2,
// and give way to bisection when they leave what is known to bracket the root.
template <class Evaluate>
double falling_root(Evaluate evaluate, double x, double low, double high) {
  for (int iteration = 0; iteration < 500; ++iteration) {
    const auto [value, slope] = evaluate(x);
    if (value == 0) return x;
    (value > 0 ? low : high) = x;
    const double step = slope < 0 ? std::clamp(-value / slope, -2.0, 2.0)
                                  : std::copysign(2.0, value);
    if (std::abs(step) < 1e-9) return std::clamp(x + step, low, high);
    if (high - low < 1e-14 * (1 + std::abs(x))) return x;
    x = x + step > low && x + step < high ? x + step : (low + high) / 2;
  }
  throw std::runtime_error("The search for the maximum did not converge.");
}

// The best theta at a given alpha, searched in log(theta + alpha) with no
// bound. The score changes sign once. `log_weight` is the guess and the answer.
inline double best_theta(const CrpLikelihood& likelihood, double alpha,
                         double& log_weight) {
  log_weight = falling_root(
      [&](double x) {
        const double weight = std::exp(x);
        const Slopes at = likelihood.theta_slopes(alpha, weight - alpha);
        return std::pair(at.theta, at.theta + weight * at.theta_theta);
      },
      log_weight, -HUGE_VAL, HUGE_VAL);
  return std::exp(log_weight) - alpha;
}

// The maximum over alpha, with theta fixed or else at its best for each alpha.
inline CrpFit best_alpha(const CrpLikelihood& likelihood,
                         std::optional<double> fixed_theta) {
  double log_weight = 4;
  double theta = 0;
  const auto profile = [&](double alpha) {
    theta =
        fixed_theta ? *fixed_theta : best_theta(likelihood, alpha, log_weight);
    const Slopes at = likelihood.slopes(alpha, theta);
    const double coupling =
        fixed_theta ? 0 : at.alpha_theta * at.alpha_theta / at.theta_theta;
    return std::pair(at.alpha, at.alpha_alpha - coupling);
  };
  const bool zero_allowed = fixed_theta.value_or(1) > 0;
  if (zero_allowed && profile(0).first <= 0) {
    return {0, theta, FitStatus::alpha_zero};
  }
  const double low = zero_allowed ? 0 : -*fixed_theta;
  const double alpha = falling_root(profile, (low + 1) / 2, low, 1);
  profile(alpha);
  return {alpha, theta, FitStatus::converged};
}

// Maximum likelihood. Without innovations or without duplications, the
// supremum is a limit, and that limit is returned.
inline CrpFit fit_crp(const CrpLikelihood& likelihood,
                      std::optional<double> alpha,
                      std::optional<double> theta) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  const auto unfitted = [&](FitStatus status) {
    return CrpFit{alpha.value_or(unknown), theta.value_or(unknown), status};
  };
  const bool innovates = likelihood.has_innovation();
  const bool duplicates = likelihood.has_duplication();
  if ((duplicates && alpha == 1.0) ||
      (innovates && alpha == 0.0 && theta == 0.0)) {
    return unfitted(FitStatus::impossible);
  }
  if (alpha && theta) return unfitted(FitStatus::fixed);
  if (!innovates && !duplicates) return unfitted(FitStatus::too_small);
  if (!duplicates) {
    return {alpha.value_or(1), theta.value_or(HUGE_VAL),
            FitStatus::only_singletons};
  }
  if (!innovates) {
    return {alpha.value_or(std::max(0.0, -theta.value_or(0))),
            theta.value_or(0 - alpha.value_or(0)), FitStatus::single_class};
  }
  if (!alpha) return best_alpha(likelihood, theta);
  double log_weight = 4;
  return {*alpha, best_theta(likelihood, *alpha, log_weight),
          FitStatus::converged};
}

}  // namespace domainome
