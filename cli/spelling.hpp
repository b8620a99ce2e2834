// Suggests the word that was meant.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Levenshtein's.
inline std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < to.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i] ? 0 : 1);
      diagonal = std::exchange(row[i + 1], std::min({row[i] + 1, row[i + 1] + 1, replaced}));
    }
  }
  return row.back();
}

/// A word that was only cut short is nearest of all.
inline std::string nearest(std::string_view word, const std::vector<std::string>& known) {
  word = word.substr(0, 100);
  return std::ranges::min(known, {},
                          [&](const std::string& one) { return one.starts_with(word) ? 0 : edit_distance(word, one); });
}

}  // namespace cli
