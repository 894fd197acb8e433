#pragma once

#include <type_traits>
#include <utility>

#include "core/models/barabasi_albert.h"
#include "core/models/moves.h"
#include "core/random/stream.h"
#include "core/runner.h"
#include "core/simulate/pool.h"
#include "core/simulate/ticket_genome.h"
#include "core/simulate/urn.h"

namespace domainome {

// Runs any model move by move, from its table.
template <class Model>
class MoveSampler {
 public:
  explicit MoveSampler(Model model) : model_(std::move(model)) {}

  void start(const Stream& stream) {
    stream_ = stream;
    genome_.clear(stream_);
    if constexpr (Model::pooled) pool_.refill(model_);
  }

  // Moves until the genome first holds `size` domains, of `last` in the end.
  void grow_to(Count size, Count last, Pulse& pulse) {
    while (genome_.domains() < size) {
      // A move adds one domain at most, so these cannot overshoot.
      const Count tries = std::min(size - genome_.domains(), batch());
      attempt(tries);
      pulse.spend(tries * (Pulse::period / batch()),
                  as_real(genome_.domains()) / as_real(last));
    }
  }

  // Makes exactly `moves` moves, and so ends at the move `done` of `last`.
  void advance(Count moves, Count done, Count last, Pulse& pulse) {
    while (moves > 0) {
      const Count tries = std::min(moves, batch());
      moves -= attempt(tries);
      pulse.spend(tries * (Pulse::period / batch()),
                  as_real(done - moves) / as_real(last));
    }
  }

  auto& genome() { return genome_.state(); }
  Count singletons() {
    genome_.state();
    return genome_.singletons();
  }
  const Pool& pool() const { return pool_; }

 private:
  // Tries between two checks for an interrupt.
  Count batch() const {
    if constexpr (Model::pooled) {
      return Pulse::period / (1 + model_.candidates / 64);
    }
    return Pulse::period;
  }

  // Returns how many of the tries were moves. The generator is copied so that
  // it can stay in registers.
  [[gnu::noinline]] Count attempt(Count tries) {
    if constexpr (!Model::loses) genome_.prepare(tries);
    Stream stream = stream_;
    Count refused = 0;
    for (Count i = 0; i < tries; ++i) {
      if (!try_move(stream)) ++refused;
    }
    stream_ = stream;
    return tries - refused;
  }

  // One draw picks both the kind of move and its class. A refused try changes
  // nothing, so the moves that are made follow the table exactly.
  [[gnu::always_inline]] bool try_move(Stream& stream) {
    const Count n = genome_.domains();
    if constexpr (Model::scheduled) {
      switch (model_.turn(n)) {
        case Turn::found:
          return innovate(stream);
        case Turn::fill_newest:
          genome_.fill_newest();
          return true;
        case Turn::duplicate:
          return genome_.duplicate(stream.uniform() * genome_.reach(0), 0);
      }
    }
    if (n == 0) return innovate(stream);
    const Moves moves = model_.moves(as_real(n), as_real(genome_.classes()));
    const double growth = moves.duplication * genome_.reach(moves.discount);
    const double loss =
        Model::loses ? moves.loss * genome_.reach(moves.loss_discount) : 0;
    const double old = Model::loses ? growth + loss : growth;
    const double u = stream.uniform() * (old + moves.innovation);
    if (u < growth) {
      return genome_.duplicate(u / moves.duplication, moves.discount);
    }
    if constexpr (Model::loses) {
      if (u < old) {
        return genome_.lose((u - growth) / moves.loss, moves.loss_discount);
      }
    }
    return moves.innovation > 0 && innovate(stream);
  }

  [[gnu::always_inline]] bool innovate([[maybe_unused]] Stream& stream) {
    if constexpr (Model::pooled) {
      stream_ = stream;
      pool_.take(model_, as_real(genome_.domains()), stream_);
      stream = stream_;
    }
    genome_.found();
    return true;
  }

  Model model_;
  Stream stream_;
  std::conditional_t<Model::loses, TicketGenome, Urn> genome_;
  Pool pool_;
};

}  // namespace domainome
