// A violation, or the nearest miss, in plain words.
#pragma once

#include <cmath>
#include <string>

#include "certes/report/text/phrases.hpp"
#include "certes/report/text/print.hpp"

namespace certes::detail {

CERTES_COLD inline std::string nearest_miss(const Falsification& result) {
  if (!result.margin) {
    return "The runs gave no margin, so the search had nothing to follow, and no run can be called the nearest.\nA "
           "margin, or a formula that compares a signal with a number, would guide it.";
  }
  return "The nearest miss was at " + coordinates(result.point, result.domain) + ", with a margin of " +
         text(*result.margin, 6) + ".\nThe witness replays that run.";
}

/// No bound holds for runs that a search chose, so this gives the one for as many runs at random.
CERTES_COLD inline std::string what_could_hide(const Falsification& result) {
  const double share = 1 - std::pow(0.05, 1 / static_cast<double>(result.simulations - result.undecided));
  return "Finding none proves nothing, and does not certify that the system is safe.\nEven as many runs at random "
         "would, one time in 20, all miss a violation that happens in " +
         text(100 * share, 2) + "% of runs;\na search that follows a margin away from one can miss a commoner one.";
}

CERTES_COLD CERTES_DEFINE std::string describe(const Falsification& result) {
  const std::string runs = counted(result.simulations, "simulation");
  std::string words;
  if (result.violated) {
    words =
        "The requirement is violated at " + coordinates(result.point, result.domain) +
        (result.margin ? ", with a margin of " + text(*result.margin, 6) : "") + ".\nIt took " + runs +
        " to find that run, and the witness replays it.\nOne run does not say how likely a violation is, or where it "
        "is worst.";
  } else if (result.undecided == result.simulations) {
    words = result.simulations == 0
                ? "Nothing is known of the requirement: there was no simulation."
                : "Nothing is known of the requirement: every run was undecided (" + runs + ").\n" + undecided_advice;
  } else {
    words = "No violation was found in " + runs + ".\n" + what_could_hide(result) + "\n" + nearest_miss(result);
    if (result.undecided > 0) {
      words += "\nWARNING: " + counted(result.undecided, "run") + " had no outcome, and each may hide a violation. " +
               undecided_advice;
    }
  }
  return words + warning_lines(result.warnings) + circumstances(result.run);
}

}  // namespace certes::detail
