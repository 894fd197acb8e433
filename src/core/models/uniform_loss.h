#pragma once

#include "core/models/moves.h"

namespace domainome {

// A random domain is lost with probability delta; otherwise the CRP moves.
// The common factor is (n + theta) / (1 - delta).
struct UniformLoss : ModelTraits {
  static constexpr bool loses = true;
  double alpha;
  double theta;
  double delta;

  Moves moves(double n, double classes) const {
    return {theta + alpha * classes, 1, alpha,
            delta * (n + theta) / ((1 - delta) * n), 0};
  }
};

}  // namespace domainome
