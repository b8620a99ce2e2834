// Turns numbers into text and back.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "certes/core/text/number_by_strtod.hpp"
#include "certes/core/text/text.hpp"

namespace certes::detail {

CERTES_COLD CERTES_DEFINE std::string signed_text(std::int64_t value) { return chars(value); }

CERTES_COLD CERTES_DEFINE std::string unsigned_text(std::uint64_t value) { return chars(value); }

CERTES_DEFINE std::optional<double> number_from(std::string_view words) {
#ifdef __cpp_lib_to_chars
  double number = 0;
  const auto [end, error] = std::from_chars(words.data(), words.data() + words.size(), number);
  if (error == std::errc() && end == words.data() + words.size() && std::isfinite(number)) return number;
#endif
  return number_by_strtod(words);
}

CERTES_COLD CERTES_DEFINE std::string text(double value) { return chars(value, std::chars_format::general); }

CERTES_COLD CERTES_DEFINE std::string text(double value, int digits) {
  return chars(value, std::chars_format::general, digits);
}

CERTES_COLD CERTES_DEFINE std::string text(const Point& point) {
  std::string result = "(";
  for (Eigen::Index i = 0; i < point.size(); ++i) result += (i == 0 ? "" : ", ") + text(point[i]);
  return result + ")";
}

}  // namespace certes::detail
