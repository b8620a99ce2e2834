// Finds HOO-MB's noise and smoothness from the outcomes, when the user gives neither.
#pragma once

#include <utility>
#include <vector>

#include "certes/core/require.hpp"

namespace certes::detail {

/// The scale of numeric outcomes, as HOO-MB needs it. Poor batches do not move it, however vast their costs.
struct HooScale {
  using Batch = std::pair<double, double>;  ///< mean and standard deviation

  double nu = 1;     ///< in proportion to the gap from the best batch to the median one; any will do until two differ
  double sigma = 0;  ///< the mean deviation in the best quarter
  double floor = -infinity;  ///< the least that a batch's mean counts as, or one vast cost would condemn its neighbours

  static HooScale of(std::vector<Batch> batches);
};

}  // namespace certes::detail
