// The table, cut into blocks of like classes. Within a block, classes that have
// the same counts below a node share one pattern there, which is computed once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <vector>

#include "core/tree/lanes.h"
#include "core/tree/shape.h"

namespace domainome::tree {

// A compressed sparse matrix with a column for each class, owned elsewhere.
struct Table {
  const int* starts;
  const int* rows;
  const double* counts;
  int genomes;
  int classes;

  bool same(int a, int b) const {
    return std::equal(rows + starts[a], rows + starts[a + 1], rows + starts[b],
                      rows + starts[b + 1]) &&
           std::equal(counts + starts[a], counts + starts[a + 1],
                      counts + starts[b]);
  }
};

// Numbers keys in the order in which they first come.
class Numbering {
 public:
  explicit Numbering(int keys) {
    while ((1 << bits_) < 4 * keys) ++bits_;
    slots_.resize(std::size_t{1} << bits_);
  }

  // Replaces each of `ids` by the number of its pair with `others`.
  void pair(int* ids, const int* others, int count) {
    ++round_;
    firsts.clear();
    for (int k = 0; k < count; ++k) {
      const auto key = static_cast<std::uint32_t>(ids[k]) << 16U |
                       static_cast<std::uint32_t>(others[k]);
      std::size_t at = key * 0x9e3779b1U >> (32U - bits_);
      while (slots_[at].round == round_ && slots_[at].key != key) {
        at = (at + 1) & (slots_.size() - 1);
      }
      if (slots_[at].round != round_) {
        slots_[at] = {key, round_, static_cast<int>(firsts.size())};
        firsts.push_back(k);
      }
      ids[k] = slots_[at].id;
    }
  }

  std::vector<int> firsts;  // where each number was first given

 private:
  struct Slot {
    std::uint32_t key;
    int round;
    int id;
  };
  unsigned bits_ = 2;
  int round_ = 0;
  std::vector<Slot> slots_;
};

class Block {
 public:
  // A profile is a set of classes with equal counts.
  void add(int column, bool new_profile) {
    if (new_profile) examples_.push_back(column);
    columns.push_back(column);
    profile_of.push_back(profiles() - 1);
  }

  int profiles() const { return static_cast<int>(examples_.size()); }
  int example(int profile) const { return examples_[as_index(profile)]; }
  bool built() const { return !first_.empty(); }

  // Patterns are numbered node by node.
  int patterns() const { return first_.back(); }
  int begin(int node) const { return first_[as_index(node)]; }
  int end(int node) const { return first_[as_index(node + 1)]; }
  int top(int profile) const { return tops_[as_index(profile)]; }

  // The count of a leaf's pattern.
  int count(int node, int pattern) const { return *links(node, pattern, 1); }

  // Calls visit(child, its pattern) for each child.
  template <class Visit>
  DOMAINOME_INLINE void for_children(const Shape& shape, int node, int pattern,
                                     Visit visit) const {
    const std::vector<int>& children = shape.children(node);
    const std::uint16_t* link = links(node, pattern, children.size());
    for (const int child : children) visit(child, begin(child) + *link++);
  }

  // For a node of two children, calls visit(pattern, left, right) for each of
  // its patterns.
  template <class Visit>
  DOMAINOME_INLINE void for_pairs(const Shape& shape, int node,
                                  Visit visit) const {
    const int left = begin(shape.children(node)[0]);
    const int right = begin(shape.children(node)[1]);
    const std::uint16_t* link = links(node, begin(node), 2);
    for (int at = begin(node), last = end(node); at < last; ++at, link += 2) {
      visit(at, left + link[0], right + link[1]);
    }
  }

  // A profile that has this pattern.
  int owner(const Shape& shape, int node, int pattern) const {
    for (; node != shape.root(); node = shape.parent(node)) {
      int above = begin(shape.parent(node)) - 1;
      for (bool found = false; !found;) {
        for_children(shape, shape.parent(node), ++above, [&](int, int below) {
          found = found || below == pattern;
        });
      }
      pattern = above;
    }
    return static_cast<int>(std::find(tops_.begin(), tops_.end(), pattern) -
                            tops_.begin());
  }

  // Without `share`, each profile has a pattern of its own at every node.
  void build(const Shape& shape, const Table& table, bool share) {
    const int count = profiles();
    const std::vector<int> counts = dense_counts(table);
    std::vector<int> ids(as_index(Count{shape.nodes()} * count));
    const auto row_of = [&](auto& matrix, int row) {
      return matrix.data() + Count{row} * count;
    };
    std::vector<int> start(as_index(count));
    if (!share) std::iota(start.begin(), start.end(), 0);
    Numbering numbering(count);
    std::vector<const int*> parts;
    first_.assign(1, 0);
    for (int node = 0; node < shape.nodes(); ++node) {
      parts.clear();
      if (shape.observed(node))
        parts.push_back(row_of(counts, shape.row(node)));
      for (const int child : shape.children(node)) {
        parts.push_back(row_of(ids, child));
      }
      int* own = row_of(ids, node);
      const bool pairs = share && parts.size() > 1;
      std::copy_n(pairs ? parts[0] : start.data(), count, own);
      if (parts.empty()) numbering.pair(own, start.data(), count);
      for (std::size_t k = pairs ? 1 : 0; k < parts.size(); ++k) {
        numbering.pair(own, parts[k], count);
      }
      keep(numbering.firsts, parts);
    }
    tops_.assign(row_of(ids, shape.root()), row_of(ids, shape.nodes()));
    for (int& pattern : tops_) pattern += begin(shape.root());
    links_.shrink_to_fit();
  }

  std::vector<int> columns;
  std::vector<int> profile_of;
  int largest = 0;

 private:
  const std::uint16_t* links(int node, int pattern, std::size_t each) const {
    return links_.data() + link_starts_[as_index(node)] +
           as_index(pattern - begin(node)) * each;
  }

  std::vector<int> dense_counts(const Table& table) const {
    std::vector<int> counts(as_index(Count{table.genomes} * profiles()));
    for (int profile = 0; profile < profiles(); ++profile) {
      const int column = example(profile);
      for (int k = table.starts[column]; k < table.starts[column + 1]; ++k) {
        counts[as_index(Count{table.rows[k]} * profiles() + profile)] =
            static_cast<int>(table.counts[k]);
      }
    }
    return counts;
  }

  void keep(const std::vector<int>& firsts,
            const std::vector<const int*>& parts) {
    link_starts_.push_back(links_.size());
    for (const int profile : firsts) {
      for (const int* part : parts) {
        links_.push_back(static_cast<std::uint16_t>(part[profile]));
      }
    }
    first_.push_back(first_.back() + static_cast<int>(firsts.size()));
  }

  std::vector<int> examples_;
  std::vector<int> first_;
  std::vector<int> tops_;
  std::vector<std::size_t> link_starts_;
  std::vector<std::uint16_t> links_;
};

// Blocks of about `room` small profiles, or fewer large ones, the largest
// first. They depend on the table alone, so sums over them do not depend on
// threads. A `SmallSweep` pays for each block, and follows all its profiles as
// far as the largest. So `for_scores`, blocks hold more large profiles, and end
// early where those get much smaller.
inline std::vector<Block> cut_blocks(const Table& table, int room,
                                     bool for_scores = false) {
  struct Key {
    std::uint64_t order;  // the largest count, the total, and a hash
    int column;
  };
  std::vector<Key> keys(as_index(table.classes));
  for (int column = 0; column < table.classes; ++column) {
    std::uint64_t largest = 0;
    std::uint64_t total = 0;
    std::uint64_t hash = 0;
    for (int k = table.starts[column]; k < table.starts[column + 1]; ++k) {
      const auto count = static_cast<std::uint32_t>(table.counts[k]);
      largest = std::max<std::uint64_t>(largest, count);
      total += count;
      hash = hash * 0x9e3779b97f4a7c15U + (count << 16U) +
             static_cast<std::uint32_t>(table.rows[k]);
    }
    keys[as_index(column)] = {
        largest << 48U | std::min<std::uint64_t>(total, 0xfffff) << 28U |
            hash * 0x9e3779b97f4a7c15U >> 36U,
        column};
  }
  std::stable_sort(keys.begin(), keys.end(), [](const Key& a, const Key& b) {
    return a.order > b.order;
  });
  std::vector<Block> blocks;
  double left = 0;
  const Key* previous = nullptr;
  for (const Key& key : keys) {
    const bool fresh = previous == nullptr || previous->order != key.order ||
                       !table.same(previous->column, key.column);
    const auto largest = static_cast<int>(key.order >> 48U);
    const bool smaller = for_scores && left < 0.9 * room && largest > 1 &&
                         !blocks.empty() &&
                         3 * largest < 2 * blocks.back().largest;
    if (fresh && (left <= 0 || smaller)) {
      blocks.emplace_back().largest = largest;
      left = room;
    }
    if (fresh) left -= 1 + largest * largest / (for_scores ? 1000.0 : 100.0);
    blocks.back().add(key.column, fresh);
    previous = &key;
  }
  return blocks;
}

}  // namespace domainome::tree
