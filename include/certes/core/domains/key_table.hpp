// A compact hash table from a state's key to a small number. A learned scheduler keeps its choices in one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace certes::detail {

/// Maps well-mixed 64-bit keys to numbers, by linear probing. It is one flat array, so that it is cheap to copy.
class KeyTable {
 public:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Entry {
    std::uint64_t key = 0;
    std::uint32_t value = none;
  };

  /// The most that an entry takes: the array is at least a quarter full, and the old one lives on while it grows.
  static constexpr std::size_t bytes_per_entry = 6 * sizeof(Entry);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::uint32_t find(std::uint64_t key) const { return entries_[place(key)].value; }

  /// How many other entries a look-up of the key passes.
  [[nodiscard]] std::size_t collisions(std::uint64_t key) const { return (place(key) - key) & (entries_.size() - 1); }

  template <class Visitor>
  void for_each(const Visitor& visit) const {
    for (const Entry& entry : entries_) {
      if (entry.value != none) visit(entry);
    }
  }

  void set(std::uint64_t key, std::uint32_t value) {
    Entry& entry = entries_[place(key)];
    size_ += static_cast<std::size_t>(entry.value == none);
    entry = {key, value};
    if (2 * size_ <= entries_.size()) return;
    for (const Entry& old : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (old.value != none) entries_[place(old.key)] = old;
    }
  }

  friend bool operator==(const KeyTable& a, const KeyTable& b) {
    for (const Entry& entry : a.entries_) {
      if (entry.value != none && b.find(entry.key) != entry.value) return false;
    }
    return a.size_ == b.size_;
  }

 private:
  [[nodiscard]] std::size_t place(std::uint64_t key) const {
    const std::size_t mask = entries_.size() - 1;
    std::size_t i = key & mask;
    while (entries_[i].value != none && entries_[i].key != key) i = (i + 1) & mask;
    return i;
  }

  std::vector<Entry> entries_ = std::vector<Entry>(4);
  std::size_t size_ = 0;
};

}  // namespace certes::detail
