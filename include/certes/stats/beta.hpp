// The special functions behind every interval and test.
#pragma once

namespace certes::detail {

/// The Beta(a, b) distribution. Each tail is computed directly, so a small one keeps its precision.
struct Beta {
  double a;
  double b;

  [[nodiscard]] double mean() const { return a / (a + b); }
  [[nodiscard]] double below(double x) const;
  [[nodiscard]] double above(double x) const;

  /// The x that has this much mass below it, or above it. Each errs towards its own end.
  [[nodiscard]] double lower_quantile(double tail) const { return quantile(tail, -1); }
  [[nodiscard]] double upper_quantile(double tail) const { return quantile(tail, 1); }

 private:
  [[nodiscard]] double quantile(double tail, int side) const;
};

/// The z that a standard normal variate exceeds with this probability.
double normal_quantile(double tail);

/// The same for Student's t, from t² / (ν + t²) ~ Beta(1/2, ν/2).
double student_quantile(double tail, double freedom);

}  // namespace certes::detail
