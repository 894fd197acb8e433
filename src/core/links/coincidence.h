// Did two classes change at the same places more often than chance allows?
#pragma once

#include <algorithm>
#include <vector>

#include "core/links/change_odds.h"

namespace domainome::links {

struct Coincidence {
  int shared = 0;       // forks at which both changed
  double expected = 0;  // the mean of that, for classes that go their own ways
  double p_value = 1;   // one-sided
};

// Takes one class's changes as given, and asks whether the other followed: the
// same way for a `sign` of 1, and the opposite way for -1.
inline Coincidence follow(const ClassChanges& leader,
                          const ClassChanges& follower, int sign,
                          const std::vector<Factors>& branches) {
  Coincidence found;
  for (const Change& change : leader.changes) {
    const int direction = sign * change.direction;
    if (follower.difference(change.branch, change.sister) == direction) {
      ++found.shared;
    }
    const double own =
        follower.chance(change.branch, direction, branches[change.branch]);
    const double sisters = change.sister == change.branch
                               ? 0
                               : follower.chance(change.sister, -direction,
                                                 branches[change.sister]);
    found.expected += own + sisters - own * sisters;
  }
  return found;
}

// Lancaster's mid-p-value of X, the shared changes, given X >= 1: so the first
// of them is no evidence. With a and b changes, P(X = x) is in proportion to
// choose(a, x) choose(b, x) x! odds^x. That is Fisher's noncentral
// hypergeometric law on endless forks, which is wider than on any tree.
inline double coincidence_tail(const Coincidence& found, double a, double b) {
  const double most = std::min(a, b);
  if (found.shared < 2 || found.expected >= most) return 1;
  const double odds =
      found.expected / ((a - found.expected) * (b - found.expected));
  const auto next_ratio = [&](int x) {
    return (a - x) * (b - x) * odds / (x + 1);
  };
  // Both sums are in units of P(X = shared).
  constexpr double huge = 1e290;
  double above = 1;
  double term = 1;
  for (int x = found.shared; x < most && term > 1e-9 * above; ++x) {
    above += term *= next_ratio(x);
    if (above > huge) return 1;
  }
  double below = 0;
  term = 1;
  for (int x = found.shared - 1; x >= 1 && term > 1e-9 * below; --x) {
    below += term /= next_ratio(x);
    if (below > huge) return 1 / huge;
  }
  return (above - 0.5) / (above + below);
}

// A table's changes, either of copies or of presence alone.
struct TableChanges {
  std::vector<Factors> branches;
  std::vector<ClassChanges> classes;

  // Each class is taken as the leader in turn, and their two means averaged.
  Coincidence test(std::size_t a, std::size_t b, int sign) const {
    const ClassChanges& first = classes[a];
    const ClassChanges& second = classes[b];
    Coincidence found = follow(first, second, sign, branches);
    found.expected =
        (found.expected + follow(second, first, sign, branches).expected) / 2;
    found.p_value = coincidence_tail(found, as_real(length(first.changes)),
                                     as_real(length(second.changes)));
    return found;
  }
};

}  // namespace domainome::links
