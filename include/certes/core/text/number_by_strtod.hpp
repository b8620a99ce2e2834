// Reads a decimal number where `std::from_chars` cannot.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "certes/core/text/text.hpp"

namespace certes::detail {

/// Not every standard library has `from_chars` for doubles, and their streams disagree. So this checks the form itself,
/// and hands `strtod` digits and an exponent, with no decimal point for a locale to differ on.
inline std::optional<double> number_by_strtod(std::string_view words) {
  const auto take = [&](std::string_view allowed, std::size_t most = std::string_view::npos) {
    const std::string_view taken = words.substr(0, std::min(words.find_first_not_of(allowed), most));
    words.remove_prefix(taken.size());
    return taken;
  };
  constexpr std::string_view digits = "0123456789";
  const std::string_view sign = take("+-", 1);
  const std::string_view whole = take(digits);
  const std::string_view fraction = take(".", 1).empty() ? "" : take(digits);
  if (whole.empty() && fraction.empty()) return std::nullopt;

  std::int64_t exponent = 0;
  if (!take("eE", 1).empty()) {
    const bool negative = take("+-", 1) == "-";
    if (words.empty()) return std::nullopt;
    for (const char digit : take(digits)) exponent = std::min<std::int64_t>(10 * exponent + (digit - '0'), 10'000'000);
    if (negative) exponent = -exponent;
  }
  if (!words.empty()) return std::nullopt;

  exponent -= static_cast<std::int64_t>(fraction.size());
  const std::string plain = std::string(sign).append(whole).append(fraction).append("e").append(text(exponent));
  const double number = std::strtod(plain.c_str(), nullptr);
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace certes::detail
