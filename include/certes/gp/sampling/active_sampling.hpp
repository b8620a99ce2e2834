// `ActiveSampling`, the options of a map, and their checks. sampler.hpp carries them out.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "certes/gp/kernel.hpp"
#include "certes/gp/measurements.hpp"
#include "certes/gp/sampling/error_reduction.hpp"

namespace certes {

/// Fits a Gaussian process to the outcomes so far, lets a policy choose the next batch of runs, and repeats. The method
/// of Quindlen, Topcu, Chowdhary and How is `.policy = VarianceReduction{}`, `.kernel = Kernel::squared_exponential`
/// and `.constant_noise = true`.
struct ActiveSampling {
  std::uint64_t budget = 450;                   ///< new simulations
  std::uint64_t initial = 50;                   ///< random measurements to begin with; half of a smaller budget
  std::uint64_t batch = 10;                     ///< points chosen together, which run in parallel
  detail::AnyPolicy policy = ErrorReduction{};  ///< any `SamplingPolicy`
  std::optional<Kernel> kernel{};               ///< if empty, the likelier one
  bool constant_noise = false;                  ///< if false, the noise varies over the box where the data show that
  std::vector<Measurement> measurements{};      ///< to start from: an earlier map's, or your own
  /// The share of each batch that tries to refute "safe" in place of the policy's choice. Left out, the default policy
  /// gives up to 0.45, and any other none.
  std::optional<double> refute{};
};

namespace detail {

inline constexpr std::uint64_t largest_batch = 1000;

/// The options with any default that would contradict the user's values made to fit them.
inline ActiveSampling with_fitting_defaults(ActiveSampling sampling, bool yes_no) {
  if (yes_no && sampling.initial == ActiveSampling{}.initial)  // a run says little, so more points are needed
    sampling.initial = std::clamp<std::uint64_t>(sampling.budget / 8, sampling.initial, 150);
  if (sampling.measurements.empty() && sampling.initial == ActiveSampling{}.initial &&
      sampling.initial > sampling.budget) {
    sampling.initial = (sampling.budget + 1) / 2;
  }
  if (!sampling.refute && sampling.policy.name != ActiveSampling{}.policy.name) sampling.refute = 0;
  return sampling;
}

inline void validate(const ActiveSampling& sampling, bool yes_no) {
  const std::uint64_t known = sampling.measurements.size();
  require_within("The number of ActiveSampling.measurements", known, 0, most_measurements);
  require_within("ActiveSampling.budget", sampling.budget, known == 0 ? 1 : 0,
                 yes_no ? most_simulations : most_measurements - known);
  require_within("ActiveSampling.initial", sampling.initial, known == 0 ? 1 : 0,
                 known == 0 ? std::min(sampling.budget, most_measurements) : most_measurements);
  require_within("ActiveSampling.batch", sampling.batch, 1, largest_batch);
  require_within("ActiveSampling.refute", sampling.refute.value_or(0), 0, 1);
  if (sampling.kernel) {
    require_within("ActiveSampling.kernel", static_cast<int>(*sampling.kernel), 0, static_cast<int>(Kernel::matern52));
  }
}

}  // namespace detail
}  // namespace certes
