#pragma once

#include "core/models/moves.h"

namespace domainome {

// Qian, Luscombe and Gerstein's model. The common factor is n.
struct ConstantInnovation : ModelTraits {
  double p_new;

  Moves moves(double n, double /*classes*/) const {
    return {p_new * n, 1 - p_new, 0};
  }
};

}  // namespace domainome
