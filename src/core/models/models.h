#pragma once

#include <variant>

#include "core/models/barabasi_albert.h"
#include "core/models/constant_innovation.h"
#include "core/models/crp.h"
#include "core/models/specific.h"
#include "core/models/uniform_loss.h"
#include "core/models/weighted_loss.h"

namespace domainome {

using AnyModel = std::variant<Crp, UniformLoss, WeightedLoss, Specific,
                              ConstantInnovation, BarabasiAlbert>;

}  // namespace domainome
