// The integral behind the variance of a probability.
#pragma once

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>

#include "certes/gp/prediction.hpp"

namespace certes::detail {

CERTES_DEFINE double event_covariance(double h, double rho) {
  if (std::abs(h) > 40) return 0;
  const double a = std::sqrt((1 - rho) / (1 + rho));
  const double width = std::min(2 * rho / ((1 + rho) * (1 + a)), 8 / std::abs(h));  // the rest is below exp(-32)
  const auto integrand = [&](double t) {
    const double x = a + width * (1 + t) / 2;
    return std::exp(-h * h * (1 + x * x) / 2) / (1 + x * x);
  };
  return boost::math::quadrature::gauss<double, 20>::integrate(integrand) * width / (2 * std::numbers::pi);
}

}  // namespace certes::detail
