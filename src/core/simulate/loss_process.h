#pragma once

#include <algorithm>

#include "core/models/moves.h"
#include "core/random/stream.h"
#include "core/simulate/pool.h"
#include "core/simulate/ticket_genome.h"

namespace domainome {

// The moves of a model with loss, whose table gives duplication the weight 1.
//
// Over a short run of moves the other weights stay between two bounds. A draw
// falls on a line as long as the upper bounds need:
//   | duplication by ticket | loss by ticket | the rest | innovation |
// The second and last parts have the lower bounds' lengths, so they need no
// look at the table. What the rest does not need is refused. A refused try
// changes nothing, so the moves that are made follow the table exactly.
template <class Model>
class LossProcess {
 public:
  explicit LossProcess(Model model) : model_(model) {}

  void start(const Stream& stream) {
    stream_ = stream;
    genome_.clear(stream_);
    bounded_for_ = 0;
  }

  // Returns how many of the tries were moves.
  [[gnu::noinline, gnu::flatten]] Count attempt(Count tries) {
    Count moves = 0;
    while (tries > 0) {
      if (genome_.domains() == 0) {
        genome_.found();
        ++moves;
        --tries;
        continue;
      }
      if (bounded_for_ == 0) {
        bounded_for_ = 1 + genome_.domains() / 256;
        bound_table(bounded_for_ - 1);
      }
      const Count run = std::min(tries, bounded_for_);
      moves += make_run(run);
      tries -= run;
      bounded_for_ -= run;
    }
    return moves;
  }

  static Count effort() { return 1; }
  Count domains() const { return genome_.domains(); }
  Count singletons() const { return genome_.singletons(); }
  TicketGenome& genome() { return genome_; }
  const Pool& pool() const { return no_pool_; }

 private:
  Moves table(Count more_domains, Count more_classes) const {
    return model_.moves(
        as_real(genome_.domains() + more_domains),
        as_real(std::max<Count>(genome_.classes() + more_classes, 1)));
  }

  // Each weight is monotone in n and in f, so its bounds lie at the corners.
  void bound_table(Count moves) {
    low_ = high_ = table(0, 0);
    for (const Count domains : {-moves, moves}) {
      for (const Count classes : {-moves, moves}) {
        if (moves == 0) break;
        const Moves corner = table(domains, classes);
        low_.loss = std::min(low_.loss, corner.loss);
        low_.innovation = std::min(low_.innovation, corner.innovation);
        high_.loss = std::max(high_.loss, corner.loss);
        high_.innovation = std::max(high_.innovation, corner.innovation);
      }
    }
    // A tiny weight would overflow a position divided by it.
    if (low_.loss < 1e-4) low_.loss = 0;
  }

  Count make_run(Count tries) {
    // A copy of the generator can stay in registers.
    Stream stream = stream_;
    const double per_loss = low_.loss > 0 ? 1 / low_.loss : 0;
    Count refused = 0;
    const double per_class =
        1 - high_.discount + high_.loss * (1 - high_.loss_discount);
    for (Count left = tries; left > 0;) {
      const double by_ticket = genome_.ticket_reach() * (1 + low_.loss);
      double total = genome_.reach(high_.discount) + high_.innovation +
                     high_.loss * genome_.reach(high_.loss_discount);
      double u = stream.uniform() * total;
      while (u >= total - low_.innovation && left > 1) {
        genome_.found();
        --left;
        total += per_class;
        u = stream.uniform() * total;
      }
      if (u < by_ticket) {
        left -= genome_.resize_below(by_ticket, total, per_loss, left - 1,
                                     stream, u);
      }
      --left;
      if (u >= total - low_.innovation) {
        genome_.found();
      } else if (!try_other(u, by_ticket, per_loss)) {
        ++refused;
      }
    }
    stream_ = stream;
    return tries - refused;
  }

  bool try_other(double u, double by_ticket, double per_loss) {
    const double tickets = genome_.ticket_reach();
    if (u < tickets) return genome_.hit_ticket(u, low_.discount, 1);
    if (u < by_ticket) {
      return genome_.hit_ticket((u - tickets) * per_loss, low_.loss_discount,
                                -1);
    }
    u -= by_ticket;
    const double small_growth = genome_.small_reach(low_.discount);
    if (u < small_growth) return genome_.hit_small(u, low_.discount, 1);
    u -= small_growth;
    // Where the bounds agree, they are the weight.
    const double sure_loss =
        low_.loss * genome_.small_reach(low_.loss_discount);
    if (u < sure_loss && low_.loss == high_.loss) {
      return genome_.hit_small(u * per_loss, low_.loss_discount, -1);
    }
    const Moves exact = table(0, 0);
    const double small_loss =
        exact.loss * genome_.small_reach(exact.loss_discount);
    if (u < small_loss) {
      return genome_.hit_small(u / exact.loss, exact.loss_discount, -1);
    }
    u -= small_loss;
    const double extra_loss = exact.loss - low_.loss;
    if (u < extra_loss * tickets) {
      return genome_.hit_ticket(u / extra_loss, exact.loss_discount, -1);
    }
    if (u - extra_loss * tickets >= exact.innovation - low_.innovation)
      return false;
    genome_.found();
    return true;
  }

  Model model_;
  Stream stream_;
  TicketGenome genome_;
  Moves low_;
  Moves high_;
  Count bounded_for_ = 0;  // tries
  Pool no_pool_;
};

}  // namespace domainome
