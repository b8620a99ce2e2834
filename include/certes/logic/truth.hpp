// A formula's value is a bool for its verdict, or a double for its robustness. Monitors need only min, max and
// negation.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <stdexcept>

#include "certes/core/compiler.hpp"
#include "certes/core/require.hpp"

namespace certes::detail {

template <class Value>
inline constexpr Value top = infinity;

template <>
inline constexpr bool top<bool> = true;

constexpr bool negated(bool value) { return !value; }
constexpr double negated(double value) { return -value; }

template <class Value>
inline constexpr Value bottom = negated(top<Value>);

constexpr bool meet(bool a, bool b) { return a && b; }
constexpr double meet(double a, double b) { return std::min(a, b); }
constexpr bool join(bool a, bool b) { return a || b; }
constexpr double join(double a, double b) { return std::max(a, b); }

[[noreturn]] CERTES_COLD inline void refuse_nan() { throw std::domain_error("A formula compares NaN"); }

enum class Relation : std::uint8_t { less, at_most, equal, unequal, at_least, greater };

/// Two numbers and how they should stand. The verdict is never taken from the margin, which is 0 for both > and >=.
struct Comparison {
  double left;
  Relation relation;
  double right;

  /// If a side is NaN, so is the margin, since a false guard may yet make it irrelevant.
  template <class Value>
  [[nodiscard]] CERTES_INLINE Value as() const {
    if constexpr (std::same_as<Value, bool>) {
      if (std::isunordered(left, right)) refuse_nan();
      return holds();
    } else {
      return left == right ? 0 : margin();  // equal infinities have no difference
    }
  }

 private:
  [[nodiscard]] CERTES_INLINE bool holds() const {
    switch (relation) {
      case Relation::less: return left < right;
      case Relation::at_most: return left <= right;
      case Relation::equal: return left == right;
      case Relation::unequal: return left != right;
      case Relation::at_least: return left >= right;
      case Relation::greater: break;
    }
    return left > right;
  }

  [[nodiscard]] CERTES_INLINE double margin() const {
    if (relation == Relation::equal) return -std::abs(left - right);
    if (relation == Relation::unequal) return std::abs(left - right);
    return relation < Relation::equal ? right - left : left - right;
  }
};

}  // namespace certes::detail
