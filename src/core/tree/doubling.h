// The stage that takes the place of growth at a genome duplication, or where a
// genome has surplus copies. It turns s copies into j with the chance
//
//   C(extra s, j - s) retention^(j - s) (1 - retention)^((extra + 1) s - j)
//
// Few branches have one, so its sums are plain loops, from the largest term.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/tree/branch.h"
#include "core/tree/stage.h"

namespace domainome::tree {

class DoublingStage {
 public:
  // `below` has the ratios of the likelihood over the sizes `in`. Gives the
  // logarithm of the likelihood at the first of `out`, over that at the first
  // of `in`, and fills `ratios` from there on.
  __attribute__((noinline)) double add_up(const Doubling& law, const Window& in,
                                          const Window& out,
                                          const double* below, Arena& arena,
                                          double* ratios) {
    law_ = &law;
    in_ = in;
    first_ = out.lo;
    factors_ = arena.take(in.size());
    outputs_ = arena.take(2 * out.size());
    std::copy_n(below, in.size() - 1, factors_);
    int peak = in.lo;
    double log_below = 0;
    const auto move_to = [&](int size) {
      for (; peak < size; ++peak) log_below += std::log(below[peak - in.lo]);
      for (; peak > size; --peak)
        log_below -= std::log(below[peak - 1 - in.lo]);
    };
    double log_first = 0;
    double log_last = 0;
    for (int s = out.lo; s <= out.hi; ++s) {
      move_to(find_peak(s, peak));
      double sum = 0;
      walk(s, peak, 1, [&](int, double term) { sum += term; });
      output(s)[0] = peak;
      output(s)[1] = sum;
      const double log_sum = log_below + log_chance(s, peak) + std::log(sum);
      if (s == out.lo) {
        log_first = log_sum;
      } else {
        ratios[s - 1 - out.lo] =
            std::exp(std::clamp(log_sum - log_last, -460.0, 460.0));
      }
      log_last = log_sum;
    }
    return log_first;
  }

  // Shares out the mass at each of `out` among the sizes that it leads to.
  __attribute__((noinline)) void share(const Window& out, const double* mass,
                                       double* onto) const {
    for (int s = out.lo; s <= out.hi; ++s) {
      const double own = mass[s - out.lo];
      if (own < 1e-25) continue;
      visit_shares(s,
                   [&](int j, double part) { onto[j - in_.lo] += part * own; });
    }
  }

  // Calls visit(j, share) for the sizes that count in s.
  template <class Visit>
  void visit_shares(int s, Visit visit) const {
    walk(s, static_cast<int>(output(s)[0]), 1 / output(s)[1], visit);
  }

 private:
  // The place of the largest term, and the sum over that term.
  double* output(int s) const { return outputs_ + 2 * Count{s - first_}; }
  Window reach(int s) const { return law_->sizes_from(s).within(in_); }

  // The term at j + 1 over the term at j.
  double step(int s, int j) const {
    return factors_[j - in_.lo] * law_->odds * (law_->copies() * s - j) /
           (j - s + 1);
  }

  double log_chance(int s, int j) const {
    const double* logs = log_factorials();
    const int made = law_->extra * s;
    const int kept = j - s;
    return logs[made] - logs[kept] - logs[made - kept] +
           kept * law_->log_retention - (made - kept) * law_->amount;
  }

  int find_peak(int s, int guess) const {
    const Window sizes = reach(s);
    int peak = std::clamp(guess, sizes.lo, sizes.hi);
    while (peak < sizes.hi && step(s, peak) > 1) ++peak;
    while (peak > sizes.lo && step(s, peak - 1) < 1) --peak;
    return peak;
  }

  // Visits the terms of s outwards from `peak`, whose term is `seed`.
  template <class Visit>
  void walk(int s, int peak, double seed, Visit visit) const {
    const Window sizes = reach(s);
    const double negligible = 1e-18 * seed;
    visit(peak, seed);
    double term = seed;
    for (int j = peak; j < sizes.hi && term > negligible; ++j) {
      visit(j + 1, term *= step(s, j));
    }
    term = seed;
    for (int j = peak; j > sizes.lo && term > negligible; --j) {
      visit(j - 1, term /= step(s, j - 1));
    }
  }

  const Doubling* law_ = nullptr;
  double* factors_ = nullptr;
  double* outputs_ = nullptr;
  Window in_;
  int first_ = 0;
};

}  // namespace domainome::tree
