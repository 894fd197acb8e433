#pragma once

namespace domainome {

// A model's table of moves in a genome of n domains and f classes, as weights:
// the probabilities times any common factor. A class of size k has the weights
//   duplication * (k - discount)   and   loss * (k - loss_discount).
struct Moves {
  double innovation = 0;
  double duplication = 0;
  double discount = 0;
  double loss = 0;
  double loss_discount = 0;
};

// What a model is unless it says otherwise. Each one adds
//   Moves moves(double n, double classes) const;
// for n >= 1. The move from an empty genome is always an innovation.
// GrowthProcess and LossProcess say what else they expect of a table.
struct ModelTraits {
  static constexpr bool loses = false;      // has a loss move
  static constexpr bool pooled = false;     // names its classes from a pool
  static constexpr bool scheduled = false;  // n decides the kind of move
};

}  // namespace domainome
