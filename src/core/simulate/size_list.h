#pragma once

#include <vector>

#include "core/count.h"

namespace domainome {

// A genome that has lost nothing: its class sizes in order of birth. Recorders
// read it through the same calls as a TicketGenome.
struct SizeList {
  std::vector<Count> sizes;
  Count total = 0;

  Count domains() const { return total; }
  Count classes() const { return length(sizes); }
  Count births() const { return classes(); }

  template <class Visit>
  void for_each_class(Visit visit) const {
    for (Count birth = 0; birth < classes(); ++birth) {
      visit(birth, sizes[as_index(birth)]);
    }
  }
  template <class Visit>
  void for_each_size(Visit visit) const {
    for (const Count size : sizes) visit(size, Count{1});
  }
  template <class Visit>
  void for_each_death(Visit /*visit*/) const {}
};

}  // namespace domainome
