// The inner loop. Both stages of a branch come down to the sums
//
//   S(o) = 1 + f(t)/(d+1) + f(t) f(t')/((d+1)(d+2)) + ...
//
// for each output size o, over input sizes t, t', ... that lead away from it:
// upwards for growth and downwards for thinning. The first input lies d from o.
// Terms are relative to the first, so none that matters can underflow, and a
// sum ends where its terms stop counting. No transition matrix is ever built.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/tree/factorials.h"
#include "core/tree/lanes.h"
#include "core/tree/shape.h"

namespace domainome::tree {

// reciprocals()[x] is 1/|x|, for x of either sign, and 0 at 0.
inline const double* reciprocals() {
  constexpr int reach = max_size + 32;
  static const std::vector<double> table = [] {
    std::vector<double> values(2 * reach + 1);
    for (int x = 1; x <= reach; ++x) {
      values[as_index(reach + x)] = values[as_index(reach - x)] = 1.0 / x;
    }
    return values;
  }();
  return table.data() + reach;
}

// Way is 1 for growth and -1 for thinning.
template <int Way>
struct Stage {
  Window in;
  Window out;
  double negligible = 0;  // a term ends a sum if it is below this share of it
  double* factors = nullptr;  // f(t), which leads from t to t + Way
  double* sums = nullptr;
  // Only where a sum is huge: it is then relative to the term at
  // `peaks`, whose logarithm is in `scales`.
  double* scales = nullptr;
  double* peaks = nullptr;

  DOMAINOME_INLINE void add_up(Arena& arena) {
    sums = arena.take(out.size());
    scales = peaks = nullptr;
    const double* logs = nullptr;
    int peak = first(out.lo);
    for (int o = out.lo; o <= out.hi; o += tile_) {
      // Where the terms rise for long, it pays to start from their peak.
      if (logs == nullptr || Way * (peak - first(o)) < 32) {
        const Tile total = run(o, ones(), [](int, const Tile&) {});
        keep(o, total);
        if ((total.low + total.high).sum() < 1e40) continue;
        if (logs == nullptr) logs = start_scaling(arena);
      }
      peak = add_up_scaled(o, peak, logs);
    }
  }

  // Multiplies ratios[k] by S(o + 1) / S(o), for o = out.lo + k.
  DOMAINOME_INLINE void apply_ratios(double* ratios) const {
    fill_lanes(ratios, out.size() - 1, [&](int k) {
      return Lanes::at(ratios + k) *
             (Lanes::at(sums + k + 1) / Lanes::at(sums + k));
    });
    if (scales == nullptr) return;
    for (int k = 0; k < out.size() - 1; ++k) {
      ratios[k] *= std::exp(scales[k + 1] - scales[k]);
    }
  }

  // Shares out each output's mass among the inputs, in proportion to the terms.
  DOMAINOME_INLINE void share(const double* mass, double* onto) const {
    for (int o = out.lo; o <= out.hi; o += tile_) {
      const int k = o - out.lo;
      const Lanes low = Lanes::at(mass + k);
      const Lanes high = Lanes::at(mass + k + Lanes::width);
      if ((low + high).sum() < 1e-25) continue;
      // Lanes past the last output have no mass, and may have no sum.
      const Tile seeds{low / (Lanes::at(sums + k) + 1e-300),
                       high / (Lanes::at(sums + k + Lanes::width) + 1e-300)};
      const auto use = [&](int t, const Tile& terms) {
        onto[t - in.lo] += (terms.low + terms.high).sum();
      };
      if (peaks == nullptr || peaks[k] < 0) {
        run(o, seeds, use);
      } else if (together(o)) {
        run_from(static_cast<int>(peaks[k]), o, seeds, use);
      } else {
        share_apart(o, mass, onto);
      }
    }
  }

  // Calls visit(t, share) for the inputs that count in output o.
  template <class Visit>
  void visit_shares(int o, Visit visit) const {
    const int k = o - out.lo;
    const bool scaled = peaks != nullptr && peaks[k] >= 0;
    walk(o, scaled ? static_cast<int>(peaks[k]) : first(o), 1 / sums[k], visit);
  }

 private:
  struct Tile {
    Lanes low;
    Lanes high;
    Tile operator+(const Tile& other) const {
      return {low + other.low, high + other.high};
    }
  };
  static constexpr int tile_ = 2 * Lanes::width;

  int first(int o) const {
    return Way > 0 ? std::max(o, in.lo) : std::min(o, in.hi);
  }
  int last() const { return Way > 0 ? in.hi : in.lo; }
  int tile_end(int o) const { return std::min(o + tile_ - 1, out.hi); }
  // The term at t + Way over the term at t.
  double step(int o, int t) const {
    return factors[t - in.lo] / (Way * (t - o) + 1);
  }

  static Tile ones() { return {Lanes::all(1), Lanes::all(1)}; }
  static Tile masked(const Tile& tile, const double* mask) {
    return {tile.low * Lanes::at(mask),
            tile.high * Lanes::at(mask + Lanes::width)};
  }
  // 1 in the lanes up to `lane`, or from it on.
  static const double* up_to(int lane) {
    static constexpr std::array<double, 24> mask{1, 1, 1, 1, 1, 1, 1, 1, 1};
    return mask.data() + 8 - std::clamp(lane, -8, 8);
  }
  static const double* on_from(int lane) {
    static constexpr std::array<double, 24> mask{
        0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    return mask.data() + 8 - std::clamp(lane, -8, 8);
  }
  DOMAINOME_INLINE bool counts(const Tile& terms, const Tile& total) const {
    return terms.low.any_above(total.low * negligible) ||
           terms.high.any_above(total.high * negligible);
  }

  void keep(int o, const Tile& total) {
    total.low.put(sums + o - out.lo);
    total.high.put(sums + o - out.lo + Lanes::width);
  }

  // The terms at t + Way, from those at t.
  DOMAINOME_INLINE Tile advanced(int o, int t, const Tile& terms) const {
    const double* inverse = reciprocals() + o - t - Way;
    const double factor = factors[t - in.lo];
    return {terms.low * (Lanes::at(inverse) * factor),
            terms.high * (Lanes::at(inverse + Lanes::width) * factor)};
  }

  // Adds the terms after t, which are `terms` there, until they stop counting.
  template <class Use>
  DOMAINOME_INLINE void run_out(int o, int t, Tile terms, Tile& total,
                                Use use) const {
    for (int left = Way * (last() - t); left > 0; left -= 4) {
      for (int turn = std::min(left, 4); turn > 0; --turn) {
        terms = advanced(o, t, terms);
        total = total + terms;
        use(t += Way, terms);
      }
      if (left > 4 && !counts(terms, total)) break;
    }
  }

  // The sums of eight outputs from o, whose first terms are `seeds`. All lanes
  // pass the inputs together, and each joins in when it meets its own output.
  template <class Use>
  DOMAINOME_INLINE Tile run(int o, const Tile& seeds, Use use) const {
    static constexpr std::array<double, 24> meets{0, 0, 0, 0, 0, 0, 0, 0, 1};
    int t = first(Way > 0 ? o : tile_end(o));
    Tile terms = masked(seeds, Way > 0 ? up_to(t - o) : on_from(t - o));
    Tile total = terms;
    use(t, terms);
    const int joined = Way > 0 ? std::min(tile_end(o), in.hi) : o;
    while (Way * (joined - t) > 0) {
      terms =
          advanced(o, t, terms) + masked(seeds, meets.data() + 8 + o - t - Way);
      total = total + terms;
      use(t += Way, terms);
    }
    run_out(o, t, terms, total, use);
    return total;
  }

  // The same sums, outwards from the terms at `start`, which all lanes have
  // met.
  template <class Use>
  DOMAINOME_INLINE Tile run_from(int start, int o, const Tile& seeds,
                                 Use use) const {
    Tile terms = masked(seeds, up_to(out.hi - o));
    Tile total = terms;
    use(start, terms);
    run_out(o, start, terms, total, use);
    // A lane ends by itself, where its distance is 0.
    for (int t = start; t != first(Way > 0 ? o : tile_end(o)); t -= Way) {
      const double inverse = -Way / std::max(factors[t - Way - in.lo], 1e-300);
      terms = {terms.low * (Lanes::from(o - t) * inverse),
               terms.high * (Lanes::from(o - t + Lanes::width) * inverse)};
      total = total + terms;
      use(t - Way, terms);
      if (t % 4 == 0 && !counts(terms, total)) break;
    }
    return total;
  }

  // Visits the terms of output o outwards from `start`, whose term is `seed`.
  template <class Visit>
  void walk(int o, int start, double seed, Visit visit) const {
    visit(start, seed);
    double total = seed;
    double term = seed;
    for (int t = start; t != last(); t += Way) {
      term *= step(o, t);
      visit(t + Way, term);
      total += term;
      if (t != start && term <= negligible * total) break;
    }
    term = seed;
    for (int t = start; t != first(o) && term > negligible * total; t -= Way) {
      term /= step(o, t - Way);
      visit(t - Way, term);
    }
  }

  // Makes room for scales, and gives the running sums of log f.
  __attribute__((noinline)) const double* start_scaling(Arena& arena) {
    scales = arena.zeros(out.size());
    peaks = arena.take(out.size());
    std::fill_n(peaks, out.size(), -1);
    double* logs = arena.take(in.size());
    long double running = 0;
    for (int t = Way > 0 ? in.lo : in.hi;; t += Way) {
      logs[t - in.lo] = static_cast<double>(running);
      if (t == last()) return logs;
      running += std::log(std::max(factors[t - in.lo], 1e-300));
    }
  }

  double log_term(int o, int t, const double* logs) const {
    return logs[t - in.lo] - log_factorials()[std::abs(t - o)];
  }

  // The largest of all the terms of output o.
  int highest_peak(int o, const double* logs) const {
    int peak = first(o);
    for (int t = peak; t != last() && step(o, t) > 0; t += Way) {
      if (log_term(o, t + Way, logs) > log_term(o, peak, logs)) peak = t + Way;
    }
    return peak;
  }

  // The peak of those terms that is nearest to a guess.
  int find_peak(int o, int peak, const double* logs) const {
    if (Way * (peak - first(o)) < 0) peak = first(o);
    // From an empty parent the terms may dip before they rise, unless they end.
    if (Way > 0 && o == 0 && peak != last()) {
      if (step(0, peak) == 0) return peak;
      peak = highest_peak(0, logs);
    }
    while (peak != last() && step(o, peak) > 1) peak += Way;
    while (peak != first(o) && step(o, peak - Way) < 1) peak -= Way;
    return peak;
  }

  void scale_by(int o, int peak, const double* logs) {
    peaks[o - out.lo] = peak;
    scales[o - out.lo] = log_term(o, peak, logs) - log_term(o, first(o), logs);
  }

  // Whether the tile from o was summed from one peak.
  bool together(int o) const {
    return std::all_of(peaks + o - out.lo, peaks + tile_end(o) - out.lo + 1,
                       [&](double peak) { return peak == peaks[o - out.lo]; });
  }

  // Sums a tile from its peak, and gives that. Eight outputs usually peak close
  // enough to share one; if not, each is summed alone.
  DOMAINOME_INLINE int add_up_scaled(int from, int guess, const double* logs) {
    const int to = tile_end(from);
    int peak = find_peak(from, guess, logs);
    if (Way * (peak - first(to)) >= 0) {
      const Tile total = run_from(peak, from, ones(), [](int, const Tile&) {});
      if ((total.low + total.high).sum() < 1e40) {
        keep(from, total);
        for (int o = from; o <= to; ++o) scale_by(o, peak, logs);
        return peak;
      }
    }
    keep(from, ones());
    for (int o = from; o <= to; ++o) {
      peak = find_peak(o, peak, logs);
      // Jumps can give the terms a second peak, which may be far higher.
      if (!(add_up_alone(o, peak, logs) < 1e40)) {
        peak = highest_peak(o, logs);
        add_up_alone(o, peak, logs);
      }
    }
    return peak;
  }

  double add_up_alone(int o, int peak, const double* logs) {
    scale_by(o, peak, logs);
    double total = 0;
    walk(o, peak, 1, [&](int, double term) { total += term; });
    return sums[o - out.lo] = total;
  }

  __attribute__((noinline)) void share_apart(int from, const double* mass,
                                             double* onto) const {
    for (int o = from; o <= tile_end(from); ++o) {
      visit_shares(o, [&](int t, double part) {
        onto[t - in.lo] += part * mass[o - out.lo];
      });
    }
  }
};

}  // namespace domainome::tree
