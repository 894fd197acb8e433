#pragma once

#include <cstddef>
#include <cstdint>

namespace domainome {

// A number of domains or classes. Genomes pass 2^31 domains.
using Count = std::int64_t;

inline double as_real(Count count) { return static_cast<double>(count); }
inline std::size_t as_index(Count count) {
  return static_cast<std::size_t>(count);
}
template <class Container>
Count length(const Container& items) {
  return static_cast<Count>(items.size());
}

}  // namespace domainome
