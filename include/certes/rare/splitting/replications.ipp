// The interval and the warnings of splitting.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "certes/rare/splitting/replications.hpp"

namespace certes::detail {

CERTES_DEFINE Estimate Replications::estimate(double confidence) const {
  return {.value = std::min(1.0, mean()),
          .lower = std::min(1.0, unit_ * interval(least_, confidence).lower),
          .upper = count() < 2
                       ? 1
                       : std::min(1.0, unit_ * (interval(most_, confidence).upper + upper_allowance() * least_.mean())),
          .confidence = confidence,
          .guarantee = Guarantee::asymptotic,
          .warnings = warnings(),
          // Only the first runs of each replication are sure to pass through every step with their full weight.
          .unseen = unseen_by(count() * static_cast<std::uint64_t>(clones_), confidence)};
}

CERTES_COLD CERTES_DEFINE std::vector<std::string> Replications::warnings() const {
  const std::string of_all = " of " + text(count()) + " replications";
  std::vector<std::string> all;
  if (count() < fewest) all.push_back("Too few replications count, " + text(count()) + ", to judge their spread.");
  if (unfinished_ > 0)
    all.push_back(text(unfinished_) + of_all + " used up their share of the budget. Raise the budget.");
  if (extinct_ > 0)
    all.push_back("In " + text(extinct_) + of_all +
                  " every clone died out. The score does not lead to the event, or it cannot happen.");
  if (kinship_ * fewest_ancestors > sum()) {
    all.push_back("Too few lines of clones reached the event: about " + text(sum() / kinship_, 2) +
                  " in a replication. Improve the score, or raise the budget and the clones.");
  }
  if (count() >= fewest && largest_ > sum() / 4)
    all.push_back("One" + of_all + " gave " + text(100 * largest_ / sum(), 3) +
                  "% of the estimate. A rarer one may give far more.");
  return all;
}

}  // namespace certes::detail
