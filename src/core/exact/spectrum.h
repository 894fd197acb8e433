#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/count.h"

namespace domainome {

// How many times each value occurs, by rising value.
struct Frequency {
  Count value;
  Count times;
};
using Frequencies = std::vector<Frequency>;

// Sorts and joins the repeats.
inline Frequencies merged(Frequencies items) {
  std::sort(items.begin(), items.end(),
            [](Frequency a, Frequency b) { return a.value < b.value; });
  Frequencies result;
  for (const Frequency item : items) {
    if (result.empty() || result.back().value != item.value) {
      result.push_back({item.value, 0});
    }
    result.back().times += item.times;
  }
  return result;
}

// All that the CRP's likelihood needs of a genome.
struct Spectrum {
  Frequencies sizes;
  Count domains = 0;
  Count classes = 0;
};

// The spectrum of each row of a sparse matrix, from its non-zero cells.
inline std::vector<Spectrum> row_spectra(int genomes, const int* rows,
                                         const double* counts, Count cells) {
  // Nearly all classes are small, and are counted without sorting.
  constexpr Count small = 32;
  std::vector<std::array<int, small>> histograms(as_index(genomes));
  std::vector<Spectrum> spectra(as_index(genomes));
  for (Count cell = 0; cell < cells; ++cell) {
    const auto size = static_cast<Count>(counts[cell]);
    if (size < small) {
      ++histograms[as_index(rows[cell])][as_index(size)];
    } else {
      spectra[as_index(rows[cell])].sizes.push_back({size, 1});
    }
  }
  for (std::size_t row = 0; row < spectra.size(); ++row) {
    Spectrum& spectrum = spectra[row];
    const Frequencies large = merged(std::move(spectrum.sizes));
    spectrum.sizes = {};
    for (Count size = 1; size < small; ++size) {
      const int classes = histograms[row][as_index(size)];
      if (classes > 0) spectrum.sizes.push_back({size, classes});
    }
    spectrum.sizes.insert(spectrum.sizes.end(), large.begin(), large.end());
    for (const Frequency item : spectrum.sizes) {
      spectrum.domains += item.value * item.times;
      spectrum.classes += item.times;
    }
  }
  return spectra;
}

}  // namespace domainome
