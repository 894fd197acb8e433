#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <tuple>
#include <vector>

#include "core/count.h"

namespace domainome {

// In the order of `overlap_rules` in R/read-plan.R.
enum class Overlaps : std::uint8_t {
  allowed,
  half,  // rivals share over half of the shorter
  clan,  // rivals are of one clan, and share any residue
};

struct Alignment {
  int protein;
  int clan;  // -1 for none
  double from, to;
  double model_length;  // of the stretch of the model that is aligned
  double evalue;        // 0 if hits go by score alone
  double score;

  double size() const { return to - from + 1; }

  // Whether this has an insertion that has room for `inner`.
  bool hosts(const Alignment& inner) const {
    return from < inner.from && inner.to < to &&
           5 * (size() - model_length) >= 4 * inner.size();
  }
};

inline bool are_rivals(const Alignment& a, const Alignment& b, Overlaps rule) {
  const double shared = std::min(a.to, b.to) - std::max(a.from, b.from) + 1;
  const bool clash = rule == Overlaps::half
                         ? 2 * shared > std::min(a.size(), b.size())
                         : shared > 0 && a.clan >= 0 && a.clan == b.clan;
  return clash && !a.hosts(b) && !b.hosts(a);
}

// Which hits stand. Within a protein they go from the best, in file order on
// ties, and one falls to any rival that stands.
inline std::vector<bool> standing_hits(const std::vector<Alignment>& hits,
                                       Overlaps rule,
                                       const std::function<void()>& poll) {
  std::vector<std::size_t> order(hits.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(
      order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return std::tuple(hits[a].protein, hits[a].evalue, -hits[a].score) <
               std::tuple(hits[b].protein, hits[b].evalue, -hits[b].score);
      });
  std::vector<bool> stands(hits.size());
  std::vector<Alignment> kept;
  for (const std::size_t i : order) {
    if (i % 1024 == 0) poll();
    if (!kept.empty() && kept[0].protein != hits[i].protein) kept.clear();
    stands[i] = std::none_of(
        kept.begin(), kept.end(),
        [&](const Alignment& hit) { return are_rivals(hit, hits[i], rule); });
    if (stands[i]) kept.push_back(hits[i]);
  }
  return stands;
}

}  // namespace domainome
