// The fitted model behind a map, as plain data.
#pragma once

#include "certes/core/domains/point.hpp"
#include "certes/gp/kernel.hpp"

namespace certes {

/// The model behind a map, as plain data. A run's margin is a Gaussian process of mean 0, plus normal noise.
struct Hyperparameters {
  Kernel kernel = Kernel::squared_exponential;
  double signal = 1;              ///< the standard deviation of the process, in the margin's unit
  Eigen::VectorXd lengths{};      ///< a length scale for each free dimension, as a share of its range
  double noise = 1;               ///< the standard deviation of the noise: its geometric mean over the box
  Eigen::VectorXd noise_shape{};  ///< the logarithm of the noise as a quadratic over the box; empty if it is constant
  /// Whether runs give only yes or no. The margin is then a hidden one with a noise of 1, and yes is that it is above
  /// 0.
  bool yes_no = false;
};

}  // namespace certes
