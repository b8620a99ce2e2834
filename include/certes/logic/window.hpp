// The time window of a temporal operator, and how times are compared with its ends despite rounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "certes/core/require.hpp"

namespace certes {

/// The times [lower, upper], measured from the entry of the state at which a formula is evaluated. One number is [0,
/// upper].
class Window {
 public:
  Window() = default;
  Window(double upper) : Window(0, upper) {}
  Window(double lower, double upper) : lower_(lower), upper_(upper) {
    detail::require(lower >= 0 && lower < detail::infinity, "The start of a window", lower, "at least 0 and finite");
    detail::require(upper >= lower, "The end of a window", upper, "at least its start, " + detail::text(lower));
  }

  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }

 private:
  double lower_ = 0;
  double upper_ = detail::infinity;
};

namespace detail {

/// A window placed at an origin. A state is in it if it was entered by the end, and either entered at or after the
/// start or left after it. Times compare to within 1e-9 of the bound plus a few ulps of the timestamps.
class Span {
 public:
  Span() = default;
  CERTES_INLINE Span(const Window& window, double origin)
      : first_entry_(origin + window.lower() - tolerance(origin, window.lower())),
        last_early_exit_(origin + window.lower() + tolerance(origin, window.lower())),
        // Kept finite, so that the exit of a halted state, at infinity, ends even an unbounded window.
        last_entry_(std::min(origin + window.upper() + tolerance(origin, window.upper()),
                             std::numeric_limits<double>::max())) {}

  [[nodiscard]] bool entered_early(double entry) const { return entry < first_entry_; }
  [[nodiscard]] bool left_early(double exit) const { return exit <= last_early_exit_; }
  [[nodiscard]] bool entered_late(double entry) const { return entry > last_entry_; }

  CERTES_INLINE static double tolerance(double origin, double bound) {
    return 1e-9 * bound + 2 * std::numeric_limits<double>::epsilon() * (std::abs(origin) + bound);
  }

 private:
  double first_entry_ = 0;
  double last_early_exit_ = 0;
  double last_entry_ = 0;
};

}  // namespace detail
}  // namespace certes
