// The one way to check an argument. Each test asks whether the value is valid, so NaN fails it.
#pragma once

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "certes/core/compiler.hpp"
#include "certes/core/text/text.hpp"
#include "certes/core/types.hpp"

namespace certes::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// No run is longer. Counts up to here are exact as doubles.
inline constexpr std::uint64_t most_simulations = 1'000'000'000'000;

[[noreturn]] void refuse_text(std::string_view field, const std::string& value, std::string_view valid);

[[noreturn]] void refuse_outside(std::string_view field, const std::string& value, const std::string& lowest,
                                 const std::string& highest);

template <class Value>
[[noreturn]] CERTES_COLD void refuse(std::string_view field, const Value& value, std::string_view valid) {
  refuse_text(field, text(value), valid);
}

template <class Value>
CERTES_INLINE void require(bool holds, std::string_view field, Value value, std::string_view valid) {
  if (!holds) [[unlikely]] {
    refuse(field, value, valid);
  }
}

/// Requires lowest <= value <= highest.
template <class Value>
void require_within(std::string_view field, Value value, std::type_identity_t<Value> lowest,
                    std::type_identity_t<Value> highest) {
  if (value >= lowest && value <= highest) return;
  refuse_outside(field, text(value), text(lowest), text(highest));
}

/// Requires below < value < above.
void require_between(std::string_view field, double value, double below, double above);

}  // namespace certes::detail
