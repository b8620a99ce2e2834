// The JSON tree, the limits of a file, and how a tree becomes text.
#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <string>

#include "certes/core/require.hpp"
#include "certes/report/page/markup.hpp"

namespace certes::detail::report {

using Json = nlohmann::ordered_json;

inline constexpr std::size_t most_json_bytes = 256'000'000;
inline constexpr std::size_t most_json_values = 10'000'000;
inline constexpr std::size_t most_json_depth = 32;
inline constexpr std::size_t most_json_members = 64;  // of one object; an ordered one takes time as their square

CERTES_COLD inline std::size_t count_values(const Json& tree) {
  std::size_t count = 1;
  if (tree.is_structured()) {
    for (const Json& part : tree) count += count_values(part);
  }
  return count;
}

/// Refuses to write what could not be read back.
CERTES_COLD inline std::string json_text(const Json& tree) {
  std::string utf8 = tree.dump(1, '\t') + '\n';
  require_within("its size in bytes", utf8.size(), 0, most_json_bytes);
  require_within("the number of JSON values", count_values(tree), 0, most_json_values);
  return utf8;
}

}  // namespace certes::detail::report
