// What a page shows of each kind of result: its words, its charts, and how to repeat it.
#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

#include "certes/report/page/cell_chart.hpp"
#include "certes/report/page/map_charts.hpp"
#include "certes/report/page/page.hpp"
#include "certes/report/page/prose.hpp"
#include "certes/report/page/region_charts.hpp"
#include "certes/report/page/scheduler_charts.hpp"
#include "certes/report/page/signal_chart.hpp"
#include "certes/report/text/phrases.hpp"
#include "certes/report/text/print.hpp"

namespace certes::detail::report {

CERTES_COLD inline std::string history_hint(const RunRecord& run) {
  if (!run.history.snapshots.empty() || !run.history.visits.empty()) return "";
  return hint("For charts of how the run went, ask again with .history = true in the run options.");
}

CERTES_COLD inline std::string section(const Estimate& estimate) {
  return prose(describe(estimate), 2, interval_words(estimate)) +
         charts(estimate_chart(estimate, estimate.run.history) + region_charts(estimate) + facts(estimate.run)) +
         (was_weighted(estimate) ? "" : history_hint(estimate.run));
}

CERTES_COLD inline std::string section(const Decision& decision) {
  if (decision.estimate) {
    return prose(describe(decision), 3, name(decision.verdict)) +
           charts(threshold_chart(*decision.estimate, decision.requirement) + region_charts(*decision.estimate) +
                  facts(decision.run));
  }
  const bool two_promises = decision.verdict != Verdict::undecided && decision.guarantee == Guarantee::frequentist;
  return prose(describe(decision), two_promises ? 3 : 2, name(decision.verdict)) +
         charts(evidence_chart(decision) + share_chart(decision, decision.run.history) + facts(decision.run)) +
         history_hint(decision.run);
}

CERTES_COLD inline std::string section(const GoalReward& result) {
  const std::string reward = result.reached.yes == 0 ? "" : estimate_chart(result.if_reached, result.run.history);
  return prose(describe(result), 2) + charts(share_chart(result.reached, {}) + reward + facts(result.run));
}

/// The confidence of a frequentist interval says all. Any other needs its caveat in the same sentence.
CERTES_COLD inline std::string search_prose(const std::string& words, const Estimate& estimate) {
  return prose(words, estimate.guarantee == Guarantee::frequentist ? 2 : 3, interval_words(estimate));
}

/// Where a search of a box looked, and then the other figures.
CERTES_COLD inline std::string box_figures(const SearchResult& result, const std::string& others) {
  const std::vector<Pair> pairs = pairs_of(result.domain, 6);
  return pairs.size() > 1 ? charts(visits_charts(result, pairs), true) + hint(visits_key(result)) + charts(others)
                          : charts(visits_charts(result, pairs, visits_key(result)) + others);
}

CERTES_COLD inline std::string section(const SearchResult& result) {
  std::string values = progress_chart(result);
  if (values.empty() || !result.others.empty()) values += regions_chart(result);
  return search_prose(describe(result), result.estimate) +
         box_figures(result, values + region_charts(result.estimate) + facts(result.run)) + history_hint(result.run);
}

CERTES_COLD inline std::string section(const Falsification& result) {
  const std::string words =
      prose(describe(result), result.violated ? 1 : 2, result.violated ? "is violated" : "proves nothing");
  if (!result.witness) return words + charts(facts(result.run));
  SearchResult search;
  const double margin = result.margin.value_or(0);
  search.estimate = {.value = margin, .lower = margin, .upper = margin, .quantity = Quantity::mean};
  search.run = result.run;
  search.point = result.point;
  search.domain = result.domain;
  return words + box_figures(search, margins_chart(result) + facts(result.run)) + history_hint(result.run);
}

CERTES_COLD inline std::string section(const Certificate& result) {
  std::string figures = cell_charts(result);
  if (result.worst) {
    const Requirement line = result.requirement.value_or(Requirement{result.bound, false});
    figures += threshold_chart(result.worst->estimate, line, result.requirement ? "required: " : "shown: ");
  }
  const std::string stress =
      result.verdict == Verdict::holds ? percent(result.confidence) + " confidence" : name(result.verdict);
  return prose(describe(result), 1, stress) + charts(figures + facts(result.run));
}

CERTES_COLD inline std::string section(const Design& result) {
  return prose(describe(result), 1, coordinates(result.parameters, result.parameter_set)) +
         charts(regions_chart(result.worst) + facts(result.run));
}

CERTES_COLD inline std::string section(const SchedulerResult& result) {
  std::string figures = progress_chart(result) + tried_chart(result);
  if (figures.empty()) figures = estimate_chart(result.estimate, {});
  return search_prose(describe(result), result.estimate) + charts(figures + facts(result.run)) +
         history_hint(result.run);
}

CERTES_COLD inline std::string section(const SchedulerDecision& result) {
  return prose(describe(result), 2) + charts(facts(result.run));
}

CERTES_COLD inline std::string section(const SchedulerEstimates& result) {
  return prose(describe(result), 2) + charts(spread_charts(result) + facts(result.run));
}

CERTES_COLD inline std::string map_figures(const MapView& map) {
  std::string figures;
  for (const Pair pair : pairs_of(map.box, 3)) {
    figures += pair.x == pair.y ? curve_charts(map, pair) : slice_charts(map, pair);
  }
  if (map.box.free_size() <= 2) return charts(figures);
  return charts(figures) + hint("Each chart is a slice through the least trusted point, " +
                                coordinates(map.through, map.box) + ". It marks all the runs, also those far from it." +
                                (map.box.free_size() > 6 ? " Only the first 6 free dimensions are drawn." : ""));
}

template <std::same_as<SatisfactionMap> Map>
std::string section(const Map& map) {
  std::string words = describe(map);
  const std::size_t end = words.find(". ", words.rfind("All this rests"));
  if (end != std::string::npos) words[end + 1] = '\n';  // what follows from that stands apart
  return prose(words, 2) + map_figures(view_of(map)) + charts(facts(map.run));
}

CERTES_COLD inline std::string section(const Check& check) { return prose(describe(check), 1, name(check.verdict)); }

CERTES_COLD inline std::string section(const FileChecks& checks) {
  return hint("The formula: " + checks.formula) + prose(describe(checks), 1) +
         charts(estimate_chart(checks.estimate, {}));
}

CERTES_COLD inline std::string section(const Audit& audit) { return prose(describe(audit), 2); }

CERTES_COLD inline std::string section(const Timeline& run) {
  constexpr std::size_t most_signals = 36;
  if (run.times.empty()) return prose(describe(run), 1);
  const bool marked = run.formula.empty() && run.outcome != Verdict::undecided;
  std::string words = prose(describe(run) + (marked ? "\nThat state is marked in orange." : "") +
                                "\nOne run says nothing of how likely it is.",
                            1, run.formula.empty() ? "at time " + text(run.times.back(), 12) : name(run.outcome)) +
                      (run.formula.empty() ? "" : hint("The formula: " + run.formula));
  if (run.times.size() == 1 && !run.inputs.empty()) return words;
  std::string figures;
  for (std::size_t drawn = 0; const auto& signal : run.signals) {
    if (drawn++ < most_signals) figures += signal_chart(run, signal.first, marked);
  }
  return words + charts(figures, run.signals.size() > 2 && run.signals.size() != 4) +
         (run.signals.size() > most_signals ? hint("Only the first 36 signals are drawn. CSV has them all.") : "");
}

CERTES_COLD inline std::string section(const Witness& witness) {
  return prose("These name one simulation, which replay runs again.", 1) +
         element("dl", (witness.point.size() == 0 ? "" : fact("point", text(witness.point))) +
                           (witness.scheduler ? fact("scheduler", text(*witness.scheduler)) : "") +
                           fact("seed", text(witness.stream.seed)) + fact("key", text(witness.stream.key)) +
                           fact("index", text(witness.stream.index)));
}

}  // namespace certes::detail::report
