#pragma once

#include "core/models/moves.h"

namespace domainome {

// The Chinese restaurant process. The common factor is n + theta.
struct Crp : ModelTraits {
  double alpha;
  double theta;

  Moves moves(double /*n*/, double classes) const {
    return {theta + alpha * classes, 1, alpha};
  }
};

}  // namespace domainome
