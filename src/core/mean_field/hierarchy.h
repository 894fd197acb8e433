#pragma once

#include <algorithm>
#include <armadillo>
#include <array>

#include "core/mean_field/extrapolation.h"
#include "core/mean_field/rates.h"

namespace domainome {

// What drives the hierarchy at one moment, per unit of log n.
struct Drive {
  Moves rates;
  double source = 0;  // innovations for each class
  double growth = 0;  // of log F, which dilutes the shares
};

// The equations of the shares F(j, n) / F(n), for the sizes j = 1, 2, ...
// Shares settle as n grows, so the steps can lengthen. What grows past the last
// size is dropped. The matrices have a row for each lane and a column for each
// size, and the loops take the lanes in pairs, as the processor does.
class Hierarchy {
 public:
  // Starts every lane at `shares`, and factorises its I - hJ by Thomas's
  // method.
  void start(const double* shares, arma::uword sizes, const Drive& drive,
             const Lanes& h) {
    for (arma::mat* table : {&shares_, &inverse_, &sweep_}) {
      table->set_size(lanes, sizes + 1);
    }
    shares_.col(sizes).zeros();
    frozen_ = drive.rates;
    std::array<Pair, pairs> inverse{};
    std::array<Pair, pairs> step{};
    for (std::size_t p = 0; p < pairs; ++p) step[p] = load(h.data(), p);
    double inflow = 0;
    double size = 1;
    for (arma::uword j = 0; j < sizes; ++j, ++size) {
      const double up = up_rate(frozen_, size);
      const double down = down_rate(frozen_, size);
      const double outflow = up + down + std::max(drive.growth, 0.0);
#pragma GCC unroll 4
      for (std::size_t p = 0; p < pairs; ++p) {
        // Rows are divided by h, so that J's entries are the same in all lanes.
        inverse[p] = 1 / (1 / step[p] + outflow - inflow * down * inverse[p]);
        store(inverse_.colptr(j), p, inverse[p]);
        store(shares_.colptr(j), p, Pair{shares[j], shares[j]});
      }
      inflow = up;
    }
  }

  // One substep in each of the first `active` lanes. New classes have the size
  // `founders`. The drive of the lane after those must be all zeros.
  void substep(const std::array<Drive, lanes>& drives, std::size_t active,
               arma::uword founders) {
    if (active > 6) return solve<4>(drives, founders);
    if (active > 4) return solve<3>(drives, founders);
    if (active > 2) return solve<2>(drives, founders);
    solve<1>(drives, founders);
  }

  // The lanes' shares of the size j + 1.
  const double* results(arma::uword j) const { return shares_.colptr(j); }

 private:
  using Pair = double __attribute__((vector_size(16)));
  static constexpr std::size_t pairs = lanes / 2;

  static Pair load(const double* column, std::size_t p) {
    return Pair{column[2 * p], column[2 * p + 1]};
  }
  static void store(double* column, std::size_t p, Pair values) {
    column[2 * p] = values[0];
    column[2 * p + 1] = values[1];
  }

  // shares += (I / h - J)^-1 shares'
  template <std::size_t Pairs>
  void solve(const std::array<Drive, lanes>& drives, arma::uword founders) {
    struct Sweep {
      Pair duplication, loss, growth, source;
      Pair flow;  // net, into the size from the one below
      Pair carried;
    };
    const arma::uword sizes = shares_.n_cols - 1;
    double* shares = shares_.memptr();
    const double* inverse = inverse_.memptr();
    double* sweep = sweep_.memptr();
    const Moves frozen = frozen_;
    std::array<Sweep, Pairs> state{};
    for (std::size_t p = 0; p < Pairs; ++p) {
      const Drive& a = drives[2 * p];
      const Drive& b = drives[2 * p + 1];
      const Pair loss{a.rates.loss, b.rates.loss};
      state[p] = {Pair{a.rates.duplication, b.rates.duplication},
                  loss,
                  Pair{a.growth, b.growth},
                  Pair{a.source, b.source},
                  -loss * (1 - frozen.loss_discount) * load(shares, p),
                  Pair{}};
    }
    double size = 1;
    for (arma::uword j = 0; j < sizes; ++j, ++size) {
      const double rising = size - frozen.discount;
      const double falling = size + 1 - frozen.loss_discount;
      const double inflow = frozen.duplication * (rising - 1);
      if (j + 1 == founders) {
#pragma GCC unroll 4
        for (Sweep& s : state) s.flow += s.source;
      }
#pragma GCC unroll 4
      for (std::size_t p = 0; p < Pairs; ++p) {
        Sweep& s = state[p];
        const Pair here = load(shares + j * lanes, p);
        const Pair above = load(shares + (j + 1) * lanes, p);
        const Pair onward =
            s.duplication * rising * here - s.loss * falling * above;
        const Pair pivot = load(inverse + j * lanes, p);
        s.carried = (s.flow - onward - s.growth * here) * pivot +
                    inflow * pivot * s.carried;
        store(sweep + j * lanes, p, s.carried);
        s.flow = onward;
      }
    }
    std::array<Pair, Pairs> change{};
    for (arma::uword j = sizes; j-- > 0; --size) {
      const double inflow = down_rate(frozen, size);
#pragma GCC unroll 4
      for (std::size_t p = 0; p < Pairs; ++p) {
        change[p] = load(sweep + j * lanes, p) +
                    inflow * load(inverse + j * lanes, p) * change[p];
        store(shares + j * lanes, p, load(shares + j * lanes, p) + change[p]);
      }
    }
  }

  Moves frozen_;  // the rates in J
  arma::mat shares_;
  arma::mat inverse_;  // of the pivots
  arma::mat sweep_;
};

}  // namespace domainome
