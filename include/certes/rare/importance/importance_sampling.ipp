// The plan of an estimate by importance sampling.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "certes/rare/importance/importance_estimator.hpp"

namespace certes::detail {

class ImportancePlan final : public Plan<Point, Graded, Estimate> {
 public:
  ImportancePlan(const RareGoal& goal, std::uint64_t budget, OpenInputs inputs, std::uint64_t seed)
      : estimator_({batch, std::move(inputs), {seed, strategy_key, 0}, budget}, goal, estimation_key) {}

  Coroutine run() override { return estimator_.run(); }
  [[nodiscard]] Snapshot snapshot() const override { return estimator_.snapshot(); }
  [[nodiscard]] Estimate result() const override { return estimator_.result(); }

 private:
  ImportanceEstimator estimator_;
};

CERTES_DEFINE std::unique_ptr<Plan<Point, Graded, Estimate>> importance_plan(const ImportanceSampling& strategy,
                                                                             OpenInputs inputs, std::uint64_t seed,
                                                                             const std::optional<double>& threshold) {
  const RareGoal goal = RareGoal::of(strategy, "ImportanceSampling", threshold);
  require_importance_options(strategy.budget, fewest_importance_runs, inputs.random);
  return std::make_unique<ImportancePlan>(goal, strategy.budget, std::move(inputs), seed);
}

}  // namespace certes::detail
