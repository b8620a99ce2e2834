// Numbers and letters as text, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "certes/core/compiler.hpp"
#include "certes/core/domains/point.hpp"

namespace certes::detail {

template <class... Arguments>
std::string chars(Arguments... arguments) {
  std::array<char, 400> buffer{};  // holds any double in fixed notation
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), arguments...).ptr};
}

/// The shortest text that reads back as the same number.
std::string text(double value);

std::string text(double value, int digits);

std::string signed_text(std::int64_t value);

std::string unsigned_text(std::uint64_t value);

template <std::integral Integer>
std::string text(Integer value) {
  if constexpr (std::is_signed_v<Integer>) {
    return signed_text(value);
  } else {
    return unsigned_text(value);
  }
}

std::string text(const Point& point);

/// The finite decimal number that is the whole of this text, read alike in every locale and standard library.
std::optional<double> number_from(std::string_view words);

inline char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace certes::detail
