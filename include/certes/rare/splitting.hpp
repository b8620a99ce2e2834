// `Splitting`, the strategy for rare events, and the job that asks for its replications.
#pragma once

#include <cstdint>
#include <optional>

#include "certes/core/protocol.hpp"
#include "certes/rare/replication.hpp"
#include "certes/rare/replications.hpp"
#include "certes/stats/binomial.hpp"
#include "certes/stats/precision.hpp"

namespace certes {

/// Estimates a very small probability by copying the runs that come near the event (adaptive multilevel splitting).
struct Splitting {
  double relative_half_width = 0.1;  ///< a share of the estimate
  double confidence = 0.99;
  std::uint64_t budget = 2'000'000'000;  ///< transitions
  std::optional<std::uint64_t> clones =
      std::nullopt;  ///< in each replication. Left out, pilots find from 250 to 64,000.
};

namespace detail {

/// Asks for pilots with more and more clones until enough lines survive, and then for the replications that count.
/// Pilots are not among those: to keep the ones that looked good would bias the estimate.
class SplittingJob {
 public:
  using Input = ReplicationSize;
  using Outcome = Replication;

  explicit SplittingJob(const Splitting& options);

  [[nodiscard]] std::uint64_t most_transitions() const { return size_.most_transitions; }

  /// Counts transitions that were made outside any replication.
  void spend(std::uint64_t transitions) { transitions_ += transitions; }

  /// The first made none.
  void certes_use_revision(int /*revision*/) { transitions_ = 0; }

  /// A replication that makes no transition still takes time, so their number has a limit too.
  std::optional<Request<ReplicationSize>> ask() {
    if (asked_ > told_ || stage_.count() > 0) return std::nullopt;
    const std::uint64_t count = piloting_ ? pilots : options_.budget / size_.clones;
    asked_ += count;
    return Request<ReplicationSize>{size_, count, estimation_key, told_};
  }

  void tell(const Request<ReplicationSize>& request, const Replication& replication);

  [[nodiscard]] bool done() const {
    return precise_ || stage_.hopeless() || transitions_ + size_.most_transitions > options_.budget;
  }
  [[nodiscard]] std::optional<std::uint64_t> total() const { return std::nullopt; }

  [[nodiscard]] Snapshot snapshot() const {
    if (piloting_ || stage_.count() == 0) return {};
    const Estimate now = stage_.estimate(options_.confidence, precise_);
    return {.value = now.value, .lower = now.lower, .upper = now.upper};
  }

  [[nodiscard]] Estimate result() const;

 private:
  static constexpr std::uint64_t pilots = 4;
  static constexpr std::uint64_t share = Replications::fewest + 2 * pilots;  // one replication may take 1 / this
  static constexpr double enough_ancestors = 10;
  static constexpr std::uint64_t most_chosen = 64'000;

  /// With four times the clones, a replication must still be well within its share of the budget.
  void end_pilot();

  Splitting options_;
  ReplicationSize size_;
  bool piloting_;
  Replications stage_{size_.clones};
  std::uint64_t asked_ = 0;
  std::uint64_t told_ = 0;
  std::uint64_t undecided_ = 0;
  std::uint64_t transitions_ = 0;
  double largest_pilot_ = 0;
  Counts first_runs_;
  std::optional<Witness> witness_;
  bool precise_ = false;
};

}  // namespace detail
}  // namespace certes
