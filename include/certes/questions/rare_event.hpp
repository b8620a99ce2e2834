// `estimate` with the strategy `Splitting`, for probabilities too small for plain simulation.
#pragma once

#include <concepts>
#include <utility>

#include "certes/model/trial.hpp"
#include "certes/questions/advice.hpp"
#include "certes/questions/jobs/replication_bytes.hpp"
#include "certes/questions/settings.hpp"
#include "certes/rare/population.hpp"
#include "certes/rare/shared_state.hpp"
#include "certes/rare/splitting.hpp"
#include "certes/run/driver.hpp"

namespace certes {
namespace detail {

/// The trial whose every simulation is a whole replication.
template <class Source>
struct SplitTrial {
  Source trial;

  Replication operator()(const ReplicationSize& size, Rng& rng) { return ability::bind(*this, size)(rng); }
  [[nodiscard]] SplitTrial<InstanceOf<Source>> certes_offer(ability::ForWorker /*tag*/) const {
    return {for_worker(trial)};
  }
  auto certes_offer(ability::Bind /*tag*/, const ReplicationSize& size) {
    return Population(bind_input(trial, NoInput()), size);
  }
  [[nodiscard]] const Source& certes_wrapped() const { return trial; }
};

}  // namespace detail

/// How likely is a rare event? The result's `simulations` are replications.
template <detail::SplittableTrial Source, std::same_as<Splitting> Strategy>
Estimate estimate(const Source& trial, const Strategy& strategy, const RunOptions& options = {}) {
  detail::validate(options);
  RunOptions of_replications = options;
  of_replications.range = {};
  detail::SplittingJob job(strategy);
  auto instance = detail::for_worker(trial);
  detail::SharedStateProbe probe(detail::bind_input(instance, detail::NoInput()), job.most_transitions());
  if (!(options.stop.requested && options.stop.requested())) probe.check(options.seed);
  job.spend(probe.transitions());
  detail::DriverResult driven = detail::drive(job, detail::SplitTrial<Source>{trial}, of_replications,
                                              detail::new_run_record("estimate", strategy));
  Estimate result = job.result();
  driven.move_to(result.run, result.warnings);
  if (result.witness) detail::ability::fill_witness(trial, *result.witness);
  return result;
}

template <Trial Source, std::same_as<Splitting> Strategy>
  requires(!detail::SplittableTrial<Source>)
Estimate estimate(const Source& /*trial*/, const Strategy& /*strategy*/, const RunOptions& /*options*/ = {}) {
  static_assert(std::same_as<Source, detail::NoTrial>,  // that mistake has had its message
                "certes: Splitting needs trial(model, property, score), with a yes-or-no property and a State that can "
                "be copied, not in lanes. The score is a number that is higher for a state nearer to the event.");
  return {};
}

}  // namespace certes
