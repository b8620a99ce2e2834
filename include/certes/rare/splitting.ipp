// The pilots, the replications and the result of splitting.
#pragma once

#include <algorithm>
#include <cstdint>

#include "certes/rare/splitting.hpp"

namespace certes::detail {

CERTES_DEFINE SplittingJob::SplittingJob(const Splitting& options)
    : options_(options), size_{options.clones.value_or(250), options.budget / share}, piloting_(!options.clones) {
  require_between("Splitting.relative_half_width", options.relative_half_width, 0, 1);
  require_confidence("Splitting", options.confidence);
  require_within("Splitting.clones", size_.clones, 10, 10'000'000);
  require_within("Splitting.budget, for this many clones,", options.budget, share * size_.clones, most_simulations);
}

CERTES_DEFINE void SplittingJob::tell(const Request<ReplicationSize>& request, const Replication& replication) {
  ++told_;
  stage_.add(replication);
  transitions_ += replication.transitions;
  undecided_ += static_cast<std::uint64_t>(replication.undecided > 0 || replication.unfinished > 0);
  first_runs_.runs += request.input.clones;
  first_runs_.yes += replication.first_yes;
  first_runs_.undecided += request.input.clones - replication.first_yes - replication.first_no;
  if (!witness_ && replication.outcome > 0) witness_ = replication.witness;
  if (!piloting_) {
    precise_ = stage_.precise(options_.relative_half_width, options_.confidence);
  } else if (told_ == asked_) {
    end_pilot();
  }
}

CERTES_DEFINE Estimate SplittingJob::result() const {
  Estimate estimate = stage_.estimate(options_.confidence, precise_);
  estimate.simulations = told_;
  estimate.undecided = undecided_;
  estimate.transitions = transitions_;
  estimate.witness = witness_;
  estimate.complete = precise_ && Precision{.relative = options_.relative_half_width}.met_by(estimate);
  // Had that pilot counted, it alone would have put the mean above the interval.
  if (!piloting_ && largest_pilot_ > estimate.upper * static_cast<double>(told_)) {
    estimate.warnings.push_back("A pilot replication gave " + text(largest_pilot_, 2) +
                                ", far more than those that count. It met a way to the event that the score does not "
                                "lead along.");
  }
  if (estimate.warnings.empty() && stage_.varied()) return estimate;
  // A poor score errs low, so nothing is then believed from above but the first runs, which it cannot mislead.
  const Estimate plain = clopper_pearson(first_runs_, options_.confidence);
  estimate.upper = std::max(estimate.upper, plain.upper);
  if (!stage_.varied()) estimate.lower = std::min(estimate.lower, plain.lower);
  if (!estimate.warnings.empty()) estimate.guarantee = Guarantee::none;
  return estimate;
}

CERTES_DEFINE void SplittingJob::end_pilot() {
  const bool affordable = 4 * std::max(stage_.transitions() / pilots, size_.clones) <= size_.most_transitions * 2 / 3;
  largest_pilot_ = std::max(largest_pilot_, stage_.largest());
  piloting_ = stage_.ancestors() < enough_ancestors && affordable;
  if (piloting_) size_.clones *= 4;
  if (size_.clones == most_chosen) piloting_ = false;
  stage_ = Replications(size_.clones);
}

}  // namespace certes::detail
