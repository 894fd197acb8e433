#pragma once

#include <cstdint>
#include <vector>

#include "core/simulate/small_classes.h"

namespace domainome {

// A genome that gains or loses a domain in O(1) amortised time, in O(classes)
// memory however many have died.
//
// Each class owns a length k - discount of a line, and a move hits the line at
// a uniform position. Large classes come first: each holds enough tickets, all
// of one width, to cover its size, and a hit on the unused end of a ticket is
// refused. Small classes follow.
class TicketGenome {
 public:
  Count domains() const { return domains_; }
  Count classes() const { return classes_; }
  Count births() const { return births_; }
  Count singletons() const { return small_.of_size(1); }

  // The lengths of the line's two parts, and of the whole.
  double ticket_reach() const { return ticket_reach_; }
  double small_reach(double discount) const { return small_.reach(discount); }
  double reach(double discount) const {
    return ticket_reach_ + small_reach(discount);
  }

  // Empties the genome and keeps its memory.
  void clear(Stream& stream) {
    small_.clear(stream);
    large_.clear();
    large_births_.clear();
    deaths_.clear();
    domains_ = classes_ = births_ = watched_ = 0;
    reissue_tickets();
  }

  void found() {
    ++domains_;
    ++classes_;
    small_.add_singleton(births_++);
  }

  // Makes up to `tries` moves that do nothing but resize a large class. A draw
  // on [0, total) is a duplication if it hits the tickets, and else a loss, at
  // `per_loss` times its excess, if it lies below `end`. `u` is the first draw,
  // and ends as the first that was not served. Returns the moves made.
  [[gnu::always_inline]] Count resize_below(double end, double total,
                                            double per_loss, Count tries,
                                            Stream& stream, double& u) {
    const Ticket* tickets = tickets_.data();
    Large* large = large_.data();
    const Count shift = shift_;
    const Count width = width_;
    const double reach = ticket_reach_;
    const Count last = length(tickets_) * width - 1;
    Count made = 0;
    Count losses = 0;
    for (; made < tries && u < end; ++made, u = stream.uniform() * total) {
      // No predictor can guess a loss, so it is a mask and not a branch.
      const auto up = static_cast<Count>(u);
      const Count down =
          std::min(static_cast<Count>((u - reach) * per_loss), last);
      const Count lost = (last - up) >> 63;
      const Count unit = up ^ ((up ^ down) & lost);
      const Ticket ticket = tickets[unit >> shift];
      Large& owner = large[ticket.owner];
      const Count size = owner.size + (lost | 1);
      if (unit + ticket.offset * width + 1 >= owner.size ||
          size > owner.covered || size == 1)
        break;
      owner.size = size;
      losses -= lost;
    }
    domains_ += made - 2 * losses;
    return made;
  }

  // These add (change = 1) or remove (-1) a domain of the class at `position`,
  // among the tickets or the small classes. They return false, and change no
  // class, if none is there.
  bool hit_ticket(double position, double discount, Count change) {
    const Count unit =
        std::min(static_cast<Count>(position), length(tickets_) * width_ - 1);
    const Ticket ticket = tickets_[as_index(unit >> shift_)];
    Large& owner = large_[ticket.owner];
    // A class's last domain counts for 1 - discount, and any beyond for
    // nothing.
    const Count beyond = unit + ticket.offset * width_ + 1 - owner.size;
    if (beyond > 0 || (beyond == 0 && position - as_real(unit) < discount)) {
      wear(2);
      return false;
    }
    domains_ += change;
    owner.size += change;
    if (owner.size == 1) {
      owner.size = 0;
      small_.add_singleton(large_births_[ticket.owner]);
    } else if (owner.size > owner.covered) {
      cover(ticket.owner);
      wear(1);
    }
    return true;
  }

  bool hit_small(double position, double discount, Count change) {
    Class one = small_.take(position, discount);
    if (one.size == 0) return false;
    domains_ += change;
    one.size += change;
    if (one.size == 0) {
      --classes_;
      if (one.birth < watched_) deaths_.push_back(one.birth);
    } else if (one.size <= small_limit_) {
      small_.add(one);
    } else {
      large_.push_back({one.size, 0});
      large_births_.push_back(one.birth);
      cover(large_.size() - 1);
    }
    return true;
  }

  // Calls visit(birth, size) for each class, in no set order.
  template <class Visit>
  void for_each_class(Visit visit) const {
    small_.for_each(visit);
    for (std::size_t i = 0; i < large_.size(); ++i) {
      if (large_[i].size > 0) visit(large_births_[i], large_[i].size);
    }
  }

  // Calls visit(size, classes) until all classes are counted. Sizes may repeat.
  template <class Visit>
  void for_each_size(Visit visit) const {
    for (Count size = 1; size <= SmallClasses::largest; ++size) {
      if (small_.of_size(size) > 0) visit(size, small_.of_size(size));
    }
    for (const Large& one : large_) {
      if (one.size > 0) visit(one.size, Count{1});
    }
  }

  // Calls visit(birth) for each class that was alive at the last call and has
  // died since.
  template <class Visit>
  void for_each_death(Visit visit) {
    for (const Count birth : deaths_) visit(birth);
    deaths_.clear();
    watched_ = births_;
  }

 private:
  struct Large {
    Count size;     // 0 once the class has left for the singletons
    Count covered;  // by its tickets
  };
  struct Ticket {
    std::uint32_t owner;
    std::int32_t offset;  // its rank among the owner's tickets, less its index
  };

  // Up to this many domains, a ticket for each fits in cache and is fastest.
  static constexpr Count few_domains_ = Count{1} << 14U;
  static constexpr Count tickets_per_class_ = 8;

  void cover(std::size_t owner) {
    Large& one = large_[owner];
    do {
      const Count offset = (one.covered >> shift_) - length(tickets_);
      tickets_.push_back({static_cast<std::uint32_t>(owner),
                          static_cast<std::int32_t>(offset)});
      one.covered += width_;
    } while (one.covered < one.size);
    ticket_reach_ = as_real(length(tickets_) * width_);
  }

  // New tickets and refused hits pay for the next reissue, which bounds both.
  void wear(Count amount) {
    allowance_ -= amount;
    if (allowance_ < 0) reissue_tickets();
  }

  [[gnu::noinline]] void reissue_tickets() {
    const bool few = domains_ < few_domains_;
    small_limit_ = few ? 1 : SmallClasses::largest;
    std::size_t kept = 0;
    Count held = 0;
    for (std::size_t i = 0; i < large_.size(); ++i) {
      const Count size = large_[i].size;
      if (size > small_limit_) {
        large_[kept] = {size, 0};
        large_births_[kept++] = large_births_[i];
        held += size;
      } else if (size > 0) {
        small_.add({large_births_[i], size});
      }
    }
    large_.resize(kept);
    large_births_.resize(kept);

    const Count wanted = tickets_per_class_ * (length(large_) + 64);
    shift_ = 0;
    while (!few && (wanted << (shift_ + 1)) <= held) ++shift_;
    width_ = Count{1} << shift_;
    tickets_.clear();
    ticket_reach_ = 0;
    for (std::size_t owner = 0; owner < kept; ++owner) cover(owner);
    allowance_ = length(tickets_) + 4096;
  }

  // The counters lie apart. Side by side, the compiler updates them as one
  // vector, and the stalls that follow double the time of a move.
  Count domains_ = 0;
  std::vector<Large> large_;
  Count classes_ = 0;
  std::vector<Count> large_births_;
  Count births_ = 0;

  std::vector<Ticket> tickets_;
  Count shift_ = 0;
  Count width_ = 1;  // 2^shift_
  double ticket_reach_ = 0;
  Count allowance_ = 0;

  SmallClasses small_;
  Count small_limit_ = 1;

  Count watched_ = 0;
  std::vector<Count> deaths_;
};

}  // namespace domainome
