// What changed along a branch, from a pattern's posterior.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/tree/passage.h"

namespace domainome::tree {

// Given the number kept, the sizes at a branch's two ends are independent. A
// change runs on through the nodes that are midway, to the branch's true end.
class Changes {
 public:
  enum Field : char { size, present, gained, lost, expanded, contracted };

  // It passes over histories that have a thousandth of the engine's
  // `tolerance`.
  explicit Changes(double tolerance) : negligible_(1e-3 * tolerance) {}

  void add(const Posterior& posterior, double* fields) {
    const Passage& passage = *posterior.passage;
    const Window all = passage.sizes();
    fields[size] += Moments(posterior.size, all).sum;
    for (int j = std::max(all.lo, 1); j <= all.hi; ++j) {
      fields[present] += posterior.size[j - all.lo];
    }
    if (passage.follows_root_law()) return;
    if (Moments(posterior.size, all).total < negligible_) return;
    sort_by_kept(posterior);
    for (int s = passage.kept().lo; s <= passage.kept().hi; ++s) {
      const std::vector<Parent>& parents =
          parents_[as_index(s - passage.kept().lo)];
      if (parents.empty()) continue;
      follow(passage, s, parents.back().size);
      for (const auto [i, mass] : parents) {
        fields[i == 0 ? gained : expanded] +=
            mass * std::max(1 - at_most(i), 0.0);
        if (i == 0) continue;
        fields[lost] += mass * at_most(0);
        fields[contracted] += mass * (at_most(i - 1) - at_most(0));
      }
    }
  }

 private:
  struct Parent {
    int size;
    double mass;
  };

  // Lists the parent's sizes that lead to each number kept, the largest last.
  void sort_by_kept(const Posterior& posterior) {
    const Passage& passage = *posterior.passage;
    const Window kept = passage.kept();
    parents_.resize(std::max(parents_.size(), as_index(kept.size())));
    for (int k = 0; k < kept.size(); ++k) parents_[as_index(k)].clear();
    const auto list = [&](int i, int s, double mass) {
      if (mass >= negligible_)
        parents_[as_index(s - kept.lo)].push_back({i, mass});
    };
    const CollapseStage* collapse = passage.collapse();
    fallen_.assign(collapse != nullptr ? as_index(kept.size()) : 0, 0);
    for (int i = passage.parents().lo; i <= passage.parents().hi; ++i) {
      const double mass = posterior.parent[i - passage.parents().lo];
      const double calm = collapse != nullptr ? mass * collapse->calm(i) : mass;
      if (calm >= negligible_) {
        passage.visit_kept(
            i, [&](int s, double share) { list(i, s, calm * share); });
      }
      if (collapse == nullptr) continue;
      for (int s = kept.lo;
           mass - calm >= negligible_ && s <= std::min(i, kept.hi); ++s) {
        list(i, s, (mass - calm) * fallen_[as_index(s - kept.lo)]);
      }
      allow_fall_to(passage, i, collapse->newest(i));
    }
  }

  // Lets a collapse end at `left` too, which it does with the chance `newest`.
  void allow_fall_to(const Passage& passage, int left, double newest) {
    if (newest < 1e-17) return;
    for (double& share : fallen_) share *= 1 - newest;
    passage.visit_kept(left, [&](int s, double share) {
      fallen_[as_index(s - passage.kept().lo)] += newest * share;
    });
  }

  // Finds the law of the size at the branch's end, given s kept. It is needed
  // no further than the size `highest`.
  void follow(const Passage& first, int s, int highest) {
    sizes_ = first.grown();
    // Only a later leg can take copies away.
    if (first.onward == nullptr) sizes_ = sizes_.within({s, highest});
    if (sizes_.empty()) return;
    double* mass = room(law_, sizes_);
    first.visit_grown(s, [&](int j, double share) {
      if (j <= sizes_.hi) mass[j - sizes_.lo] = share;
    });
    if (first.ends_in_burst()) {
      const Window before = sizes_;
      sizes_ = sizes_.within(first.sizes());
      if (sizes_.empty()) return;
      first.send_burst(before, mass, mass);
    }
    for (const Passage* next = first.onward; next != nullptr;
         next = next->onward) {
      double* parent = room(parent_mass_, next->parents());
      std::copy_n(mass, sizes_.size(), parent + sizes_.lo - next->parents().lo);
      sizes_ = next->sizes();
      mass = room(law_, sizes_);
      next->send(parent, {room(collapsed_mass_, next->parents()),
                          room(kept_mass_, next->kept()),
                          room(grown_mass_, next->grown()), mass});
    }
    std::partial_sum(mass, mass + sizes_.size(), mass);
  }

  static double* room(std::vector<double>& mass, const Window& sizes) {
    mass.assign(as_index(padded(sizes.size())), 0);
    return mass.data();
  }

  // The chance of j copies or fewer, under the law that was last found.
  double at_most(int j) const {
    if (sizes_.empty() || j < sizes_.lo) return 0;
    return law_[as_index(std::min(j, sizes_.hi) - sizes_.lo)];
  }

  double negligible_;
  std::vector<std::vector<Parent>> parents_;  // by the number kept
  std::vector<double> fallen_;  // the law of that number after a collapse
  Window sizes_;
  std::vector<double> law_;  // running sums over `sizes_`
  std::vector<double> parent_mass_;
  std::vector<double> collapsed_mass_;
  std::vector<double> kept_mass_;
  std::vector<double> grown_mass_;
};

}  // namespace domainome::tree
