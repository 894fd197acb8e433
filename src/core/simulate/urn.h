#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

#include "core/random/stream.h"
#include "core/simulate/size_list.h"

namespace domainome {

// A genome that only grows, at O(1) amortised time a domain.
//
// Each class owns a length k - discount of a line, and a move hits the line at
// a uniform position. That length is (k - 1) + (1 - discount): the line has a
// unit for each copy, that is each domain but a class's first, and then an
// equal stretch for each class. A ball names the class of each copy. To stay in
// cache, the copies of a class are now and then folded into heavy balls of
// 2^shift copies each, which come first.
class Urn {
 public:
  Count domains() const { return copies_ + classes_; }
  Count classes() const { return classes_; }
  Count singletons() const { return classes_ - duplicated_; }

  // The length of the line.
  double reach(double discount) const {
    return as_real(copies_) + (1 - discount) * as_real(classes_);
  }

  // Empties the genome and keeps its memory.
  void clear(Stream& /*stream*/) {
    counted_.sizes.clear();
    counted_.total = copies_ = classes_ = duplicated_ = folded_ = 0;
    shift_ = 0;
    fold_at_ = first_fold_;
  }

  // Makes room for some moves.
  void prepare(Count moves) {
    if (classes_ + moves > std::numeric_limits<Ball>::max()) {
      throw std::length_error("A genome has over 2^32 classes.");
    }
    if (copies_ - folded_ >= fold_at_) fold();
    const std::size_t needed = as_index(copies_ - folded_ + moves);
    if (balls_.size() < needed) balls_.resize(needed);
  }

  void found() { ++classes_; }
  void fill_newest() { add(classes_ - 1); }

  // Adds a domain to the class at `position`, and returns that there is one.
  bool duplicate(double position, double discount) {
    const auto copy = static_cast<Count>(position);
    if (copy < copies_) {
      // The larger index is the right one, whether the ball is heavy or not.
      add(balls_[as_index(std::max(copy >> shift_, copy - folded_))]);
    } else {
      const double at = (position - as_real(copies_)) / (1 - discount);
      add(std::min(static_cast<Count>(at), classes_ - 1));
    }
    return true;
  }

  // The class sizes, which are counted only when they are asked for.
  const SizeList& state() {
    const Count seen = counted_.total - counted_.classes();
    counted_.sizes.resize(as_index(classes_), 1);
    Count duplicated = 0;
    const Ball* end = balls_.data() + (copies_ - folded_);
    for (const Ball* ball = end - (copies_ - seen); ball != end; ++ball) {
      duplicated += ++counted_.sizes[*ball] == 2 ? 1 : 0;
    }
    duplicated_ += duplicated;
    counted_.total = domains();
    return counted_;
  }

 private:
  using Ball = std::uint32_t;
  static constexpr Count first_fold_ = Count{1} << 17U;

  void add(Count owner) {
    balls_[as_index(copies_++ - folded_)] = static_cast<Ball>(owner);
  }

  // A weight near sqrt(copies / classes) leaves the fewest balls.
  void fold() {
    const std::vector<Count>& sizes = state().sizes;
    while ((duplicated_ << (2 * shift_)) < copies_) ++shift_;
    Count heavy = 0;
    for (const Count size : sizes) heavy += (size - 1) >> shift_;
    folded_ = (heavy << shift_) - heavy;
    balls_.resize(std::max(balls_.size(), as_index(copies_ - folded_)));
    Ball* next_heavy = balls_.data();
    Ball* next_light = next_heavy + heavy;
    Ball owner = 0;
    for (const Count size : sizes) {
      const Count whole = (size - 1) >> shift_;
      next_heavy = std::fill_n(next_heavy, whole, owner);
      next_light = std::fill_n(next_light, size - 1 - (whole << shift_), owner);
      ++owner;
    }
    fold_at_ = 4 * (copies_ - folded_) + 16 * classes_;
  }

  std::vector<Ball> balls_;
  Count copies_ = 0;
  Count classes_ = 0;
  Count folded_ = 0;  // copies less balls
  Count shift_ = 0;
  Count fold_at_ = first_fold_;

  SizeList counted_;
  Count duplicated_ = 0;  // classes above size 1, when last counted
};

}  // namespace domainome
