// The stored form of traces, and of checks on single runs.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "certes/questions/audit.hpp"
#include "certes/questions/check_files.hpp"
#include "certes/report/files/stored_results.hpp"
#include "certes/report/timeline.hpp"

namespace certes::detail::report {

void fields(const auto& field, Like<Check> auto& check) {
  field("verdict", check.verdict);
  field("robustness", check.robustness);
  warnings_field(field, check.warnings);
}

void fields(const auto& field, Like<FileCheck> auto& file) {
  field("path", file.path);
  field("verdict", file.verdict);
  field("robustness", file.robustness);
  field("problem", file.problem);
}

void fields(const auto& field, Like<FileChecks> auto& checks) {
  field("formula", checks.formula);
  field("each", checks.each);
  field("unreadable", checks.unreadable);
  field("estimate", checks.estimate);
}

inline auto spellings(Tag<Fault> /*tag*/) { return std::array{"none", "own_randomness", "hidden_state", "threads"}; }

void fields(const auto& field, Like<Audit> auto& audit) {
  field("fault", audit.fault);
  field("simulations", audit.simulations);
  field("varied", audit.varied);
  field("witness", audit.witness);
}

CERTES_COLD inline void check_fields(Tag<Timeline> /*tag*/, const Timeline& run) { validate(run); }

struct PlainSignal {
  std::string name;
  std::vector<double> values;
};

void fields(const auto& field, Like<PlainSignal> auto& signal) {
  field("name", signal.name);
  field("values", signal.values);
}

struct PlainTimeline {
  Verdict outcome = Verdict::undecided;
  bool halted = false;
  std::vector<double> times;
  std::vector<PlainSignal> signals;
  std::vector<std::string> warnings;
  bool finished = false;
  std::string formula;
  double robustness = not_a_number;
  std::vector<Setting> inputs;
};

void fields(const auto& field, Like<PlainTimeline> auto& run) {
  field("outcome", run.outcome);
  field("halted", run.halted);
  field("times", run.times);
  field("signals", run.signals);
  warnings_field(field, run.warnings);
  field.optional("finished", run.finished, run.finished);
  field.optional("formula", run.formula, !run.formula.empty());
  field.optional("robustness", run.robustness, !std::isnan(run.robustness));
  field.optional("inputs", run.inputs, !run.inputs.empty());
}

template <>
struct Stored<Timeline> {
  using Plain = PlainTimeline;

  CERTES_COLD static Plain plain(const Timeline& run) {
    require_consistent(run);
    Plain stored{run.outcome,  run.halted,  run.times,      {},        run.warnings,
                 run.finished, run.formula, run.robustness, run.inputs};
    Recording names;  // as they will be read back
    for (const auto& [name, values] : run.signals) {
      add_signal(names, valid_utf8(name));
      stored.signals.push_back({name, values});
    }
    return stored;
  }

  CERTES_COLD static Timeline whole(Plain stored) {
    Timeline run{{.times = std::move(stored.times), .halted = stored.halted, .finished = stored.finished},
                 stored.outcome,
                 std::move(stored.warnings),
                 std::move(stored.formula),
                 stored.robustness,
                 std::move(stored.inputs)};
    for (PlainSignal& signal : stored.signals) add_signal(run, signal.name) = std::move(signal.values);
    require_consistent(run);
    return run;
  }
};

}  // namespace certes::detail::report
