// Each class's best partners, out of a stream of correlations.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace domainome::links {

struct Neighbour {
  float correlation;
  std::uint32_t index;

  // Ties go by index, so the order of arrival does not matter.
  bool operator<(const Neighbour& other) const {
    return correlation != other.correlation ? correlation > other.correlation
                                            : index < other.index;
  }
};

class Neighbours {
 public:
  Neighbours(std::size_t classes, std::size_t kept)
      : kept_(kept), best_(classes), least_(classes) {}

  void offer(std::size_t owner, const Neighbour& neighbour) {
    if (neighbour.correlation < least_[owner]) return;
    std::vector<Neighbour>& best = best_[owner];
    best.insert(std::upper_bound(best.begin(), best.end(), neighbour),
                neighbour);
    if (best.size() > kept_) best.pop_back();
    if (best.size() == kept_) least_[owner] = best.back().correlation;
  }

  void add(const Neighbours& other) {
    for (std::size_t owner = 0; owner < best_.size(); ++owner) {
      for (const Neighbour& neighbour : other.best_[owner]) {
        offer(owner, neighbour);
      }
    }
  }

  const std::vector<std::vector<Neighbour>>& best() const { return best_; }

 private:
  std::size_t kept_;
  std::vector<std::vector<Neighbour>> best_;
  std::vector<float> least_;  // what a newcomer must reach; at first, 0
};

}  // namespace domainome::links
