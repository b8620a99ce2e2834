// Feeds a recording to the monitors of a formula, for `check`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "certes/logic/check.hpp"
#include "certes/logic/finished_run.hpp"

namespace certes::detail {

using Columns = std::vector<const std::vector<double>*>;

/// The signals that the formula reads, after checking them and the times.
inline Columns columns_for(const ParsedFormula& formula, const Recording& log) {
  require(!log.times.empty(), "The length of Recording.times", 0, "at least 1");
  validate(log);
  std::vector<std::string> names;
  names.reserve(log.signals.size());
  for (const auto& signal : log.signals) names.push_back(signal.first);
  Columns columns;
  for (const std::size_t place : formula.find_signals(names)) {
    const std::vector<double>& values = *columns.emplace_back(&log.signals.at(names[place]));
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isnan(values[i]))
        refuse("Value " + text(i) + " of the signal '" + names[place] + "'", values[i],
               "a number, at time " + text(log.times[i]));
    }
  }
  return columns;
}

/// A finished run gets one more state, which only the last of the values tells from the one before.
template <class Value>
std::optional<Value> evaluate(const AnyFormula& formula, const Recording& log, const Columns& columns) {
  Monitor<Value, AnyFormula> monitor(formula);
  monitor.reset(log.times[0]);
  std::vector<double> values(columns.size() + 1, infinity);
  const SignalValues view(values);
  std::size_t i = 0;
  try {
    for (; i < log.times.size() && !monitor.known(); ++i) {
      for (std::size_t slot = 0; slot < columns.size(); ++slot) values[slot] = (*columns[slot])[i];
      monitor.update(Entry<SignalValues>{view, log.times[i]});
      if (!monitor.known() && i + 1 < log.times.size()) monitor.update(Exit<SignalValues>{view, log.times[i + 1]});
    }
    if (log.finished && !log.halted) {
      if (!monitor.known()) monitor.update(Exit<SignalValues>{view, just_after(log.times)});
      values.back() = -infinity;
      if (!monitor.known()) monitor.update(Entry<SignalValues>{view, just_after(log.times)});
    }
    if (!monitor.known() && (log.halted || log.finished)) monitor.update(Exit<SignalValues>{view, infinity});
  } catch (const std::domain_error& error) {
    throw std::invalid_argument(error.what() + (" at time " + text(log.times[std::min(i, log.times.size() - 1)])));
  }
  return monitor.known() ? std::optional(monitor.value()) : std::nullopt;
}

template <std::same_as<TextFormula> Formula>
Check judge(const Formula& formula, const Recording& log, bool with_robustness) {
  const Columns columns = columns_for(formula, log);
  Check result{.warnings = formula.warnings};
  auto judged = formula.formula;
  const UpToTheEnd<decltype(judged)> up_to_the_end(columns.size());
  const bool ends = log.finished && !log.halted;
  if (ends) judged = up_to_the_end(formula.formula, false);
  const std::optional<bool> holds = evaluate<bool>(judged, log, columns);
  if (ends && holds == false) {
    judged = up_to_the_end(formula.formula, true);
    if (evaluate<bool>(judged, log, columns) == true) {
      result.warnings.push_back("The run lasts from time " + text(log.times.front(), 12) + " to " +
                                text(log.times.back(), 12) + ", and a window of the formula reaches past its end.");
      return result;
    }
  }
  if (holds) result.verdict = *holds ? Verdict::holds : Verdict::fails;
  // Adding 0 turns -0 into 0.
  if (with_robustness) result.robustness = evaluate<double>(judged, log, columns).value_or(not_a_number) + 0.0;
  return result;
}

}  // namespace certes::detail
