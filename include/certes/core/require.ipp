// The messages of the checks in require.hpp.
#pragma once

#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

#include "certes/core/require.hpp"

namespace certes::detail {

CERTES_COLD CERTES_DEFINE void refuse_text(std::string_view field, const std::string& value, std::string_view valid) {
  throw std::invalid_argument(std::string(field) + " is " + value + "; it must be " + std::string(valid));
}

CERTES_COLD CERTES_DEFINE void refuse_outside(std::string_view field, const std::string& value,
                                              const std::string& lowest, const std::string& highest) {
  refuse_text(field, value, "from " + lowest + " to " + highest);
}

CERTES_DEFINE void require_between(std::string_view field, double value, double below, double above) {
  if (value > below && value < above) return;
  refuse(field, value, "above " + text(below) + (above == infinity ? " and finite" : " and below " + text(above)));
}

}  // namespace certes::detail
