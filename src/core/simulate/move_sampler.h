#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>

#include "core/runner.h"
#include "core/simulate/growth_process.h"
#include "core/simulate/loss_process.h"

namespace domainome {

// Runs any model move by move, in batches between which it can be interrupted.
template <class Model>
class MoveSampler {
 public:
  explicit MoveSampler(Model model) : process_(std::move(model)) {}

  void start(const Stream& stream) { process_.start(stream); }

  // Moves until the genome first holds `size` domains, of `last` in the end.
  void grow_to(Count size, Count last, Pulse& pulse) {
    while (process_.domains() < size) {
      // A move adds one domain at most, so these tries cannot overshoot.
      batch(size - process_.domains(), process_.domains(), last, pulse);
    }
  }

  // Moves on from the move `done` to the move `step`, of `last` in the end.
  void advance(Count done, Count step, Count last, Pulse& pulse) {
    while (done < step) done += batch(step - done, done, last, pulse);
  }

  auto& genome() { return process_.genome(); }
  Count singletons() { return process_.singletons(); }
  const Pool& pool() const { return process_.pool(); }

 private:
  // Makes at most `most` moves, and returns their number.
  Count batch(Count most, Count done, Count last, Pulse& pulse) {
    const Count tries = std::min(most, Pulse::period / process_.effort());
    pulse.spend(tries * process_.effort(), as_real(done) / as_real(last));
    return process_.attempt(tries);
  }

  std::conditional_t<Model::loses, LossProcess<Model>, GrowthProcess<Model>>
      process_;
};

}  // namespace domainome
