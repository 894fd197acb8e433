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

  // The length of the line.
  double reach(double discount) const {
    return as_real(copies_) + (1 - discount) * as_real(classes_);
  }

  // Empties the genome and keeps its memory.
  void clear() {
    counted_.sizes.clear();
    counted_.total = copies_ = classes_ = folded_ = 0;
    duplicated_ = duplicated_at_ = 0;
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

  // Adds a domain to the class that lies a given share along the line.
  void duplicate(double share, double discount) {
    const double position = share * reach(discount);
    const auto copy = static_cast<Count>(position);
    if (copy < copies_) {
      add(balls_[ball_of(copy, shift_, folded_)]);
      return;
    }
    // With no copies yet, this also serves where singletons have no weight.
    const double at = copies_ == 0
                          ? share * as_real(classes_)
                          : (position - as_real(copies_)) / (1 - discount);
    add(at < as_real(classes_) ? static_cast<Count>(at) : classes_ - 1);
  }

  // Duplicates, up to `tries` times, for as long as uniform draws lie above
  // `floor`. Returns how often; the draw that did not is left in `draw`.
  Count duplicate_above(double floor, double discount, Count tries,
                        Stream& source, double& draw) {
    // Copies of these can stay in registers.
    Stream stream = source;
    const Count shift = shift_;
    const Count folded = folded_;
    const Count first = copies_;
    Ball* balls = balls_.data();
    const double stretch = floor < 1 ? 1 / (1 - floor) : 0;
    const double rest = (1 - discount) * as_real(classes_);
    Count copies = first;
    for (; copies < first + tries; ++copies) {
      const double u = stream.uniform();
      if (u < floor) {
        draw = u;
        break;
      }
      const double share = (u - floor) * stretch;
      const auto copy = static_cast<Count>(share * (as_real(copies) + rest));
      if (copy < copies) {
        balls[copies - folded] = balls[ball_of(copy, shift, folded)];
      } else {
        copies_ = copies;
        duplicate(share, discount);
      }
    }
    copies_ = copies;
    source = stream;
    return copies - first;
  }

  // The class sizes, which are counted only when they are asked for.
  const SizeList& counted() {
    count([](Count /*size*/) {});
    return counted_;
  }

  // O(1) a move if called along a history; `counted()` is faster without it.
  Count singletons() {
    if (duplicated_at_ != counted_.total) duplicated_ = count_duplicated();
    count([&](Count size) { duplicated_ += size == 2 ? 1 : 0; });
    duplicated_at_ = counted_.total;
    return classes_ - duplicated_;
  }

 private:
  using Ball = std::uint32_t;
  static constexpr Count first_fold_ = Count{1} << 17U;

  // The larger index is the right one, whether the ball is heavy or not.
  static std::size_t ball_of(Count copy, Count shift, Count folded) {
    return as_index(std::max(copy >> shift, copy - folded));
  }

  void add(Count owner) {
    balls_[as_index(copies_++ - folded_)] = static_cast<Ball>(owner);
  }

  // Counts the balls added since the last time, with visit(size) after each.
  template <class Visit>
  void count(Visit visit) {
    const Count fresh = copies_ - (counted_.total - counted_.classes());
    counted_.sizes.resize(as_index(classes_), 1);
    const Ball* end = balls_.data() + (copies_ - folded_);
    for (const Ball* ball = end - fresh; ball != end; ++ball) {
      visit(++counted_.sizes[*ball]);
    }
    counted_.total = domains();
  }

  Count count_duplicated() const {
    return std::count_if(counted_.sizes.begin(), counted_.sizes.end(),
                         [](Count size) { return size > 1; });
  }

  // A weight near sqrt(copies / classes) leaves the fewest balls.
  void fold() {
    const std::vector<Count>& sizes = counted().sizes;
    const Count duplicated = count_duplicated();
    while ((duplicated << (2 * shift_)) < copies_) ++shift_;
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
  Count duplicated_ = 0;  // classes above size 1, at duplicated_at_ domains
  Count duplicated_at_ = 0;
};

}  // namespace domainome
