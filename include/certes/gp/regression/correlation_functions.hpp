// The correlation function of each `Kernel`, and its slope.
#pragma once

#include <concepts>

#include "certes/core/domains/point.hpp"
#include "certes/gp/kernel.hpp"

namespace certes::detail {

/// A correlation k as a function of q, the squared distance in length scales. Its `slope` is -2 dk/dq.
template <class Type>
concept RadialKernel = requires(const Eigen::ArrayXd& q) {
  { Type::correlation(q) } -> std::same_as<Eigen::ArrayXd>;
  { Type::slope(q) } -> std::same_as<Eigen::ArrayXd>;
};

// Both level off at exp(-100), which keeps slow subnormal numbers out of the matrix products.
struct SquaredExponential {
  static Eigen::ArrayXd correlation(const Eigen::ArrayXd& q) { return (-0.5 * q.min(200.0)).exp(); }
  static Eigen::ArrayXd slope(const Eigen::ArrayXd& q) { return correlation(q); }
};

struct Matern52 {
  static Eigen::ArrayXd correlation(const Eigen::ArrayXd& q) {
    const Eigen::ArrayXd r = reach(q);
    return (1 + r * (1 + r * (1.0 / 3))) * (-r).exp();
  }

  static Eigen::ArrayXd slope(const Eigen::ArrayXd& q) {
    const Eigen::ArrayXd r = reach(q);
    return 5.0 / 3 * (1 + r) * (-r).exp();
  }

  static Eigen::ArrayXd reach(const Eigen::ArrayXd& q) { return (5 * q.min(2000.0)).sqrt(); }
};

/// A kernel chosen at run time, so that the regression is compiled once. Each call does a whole column.
struct KernelFunctions {
  template <RadialKernel Type>
  explicit KernelFunctions(Type /*kernel*/) : correlation(Type::correlation), slope(Type::slope) {}

  Eigen::ArrayXd (*correlation)(const Eigen::ArrayXd&);
  Eigen::ArrayXd (*slope)(const Eigen::ArrayXd&);
};

inline KernelFunctions functions_of(Kernel kernel) {
  return kernel == Kernel::matern52 ? KernelFunctions(Matern52{}) : KernelFunctions(SquaredExponential{});
}

}  // namespace certes::detail
