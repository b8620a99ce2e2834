// Trials of a recorder and a formula.
#include <certes/gp.hpp>
#include <certes/report.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace recorder_test {

using certes::Point;
using certes::Recording;
using certes::Rng;
using certes::Verdict;
using Drive = std::function<std::optional<Recording>(const Point&, Rng&)>;

/// The least gap is normal, with mean 5 - x and deviation 0.5.
const Drive drive = [](const Point& x, Rng& rng) {
  return Recording{.times = {0, 1, 2}, .signals = {{"gap", {9, rng.normal(5 - x[0], 0.5), 9}}}, .finished = true};
};

const certes::TextFormula& clear() {
  static const certes::TextFormula formula = certes::parse_formula("G gap > 0");
  return formula;
}

TEST_CASE("model: a recorder serves estimates and its runs replay") {
  const auto trial = certes::at(certes::trial(drive, clear()), Point{{4.5}});
  const certes::Estimate found = certes::estimate(trial, certes::FixedRuns{3000, 0.999999}, {.threads = 2});
  CHECK((found.lower < 0.8413 && 0.8413 < found.upper && found.warnings.empty()));
  CHECK(certes::replay(drive, clear(), found.witness.value()).outcome == Verdict::holds);

  const support::Folder folder;
  certes::save(certes::replay(drive, clear(), found.run.lowest.value().witness), folder / "run.json");
  const auto run = certes::load<certes::Timeline>(folder / "run.json");
  CHECK((run.outcome == Verdict::fails && run.robustness == run.signals.at("gap")[1] && run.finished));
  CHECK_CONTAINS(certes::detail::describe(run), "the formula fails, with robustness -");
  certes::save(run, folder / "run.csv");
  CHECK(certes::read_recording(folder / "run.csv").signals == run.signals);

  const auto made = certes::per_worker([] { return drive; });
  CHECK(certes::estimate(certes::at(certes::trial(made, clear()), Point{{4.5}}), certes::FixedRuns{3000, 0.999999}) ==
        found);
}

TEST_CASE("model: a recorder's robustness guides a search and makes a map") {
  // Even at the worst start, only 1 run in 1e9 fails.
  const certes::SearchResult worst =
      certes::minimize(certes::trial(drive, clear()), {{0, 2}}, certes::AutoSearch{2000});
  CHECK((worst.point[0] > 1.8 && !worst.arbitrary));
  const auto margin = certes::trial(drive, certes::robustness(clear()));
  const certes::SatisfactionMap map = certes::map_satisfaction(margin, {{{0, 10}}, {41}}, {.budget = 60});
  CHECK((map.probability(Point{{2.0}}) > 0.99 && map.probability(Point{{8.0}}) < 0.01));
  CHECK(certes::replay(drive, clear(), map.run.lowest.value().witness).robustness == map.run.lowest.value().outcome);
}

TEST_CASE("model: a result says why a recorder's runs were undecided") {
  const auto ask = [](const Drive& recorder, const char* text) {
    const auto trial = certes::at(certes::trial(recorder, certes::parse_formula(text)), Point{{0.0}});
    return certes::detail::describe(certes::estimate(trial, certes::FixedRuns{5}));
  };
  CHECK_CONTAINS(ask(drive, "G[0,3] gap > 0"), "a window of the formula reaches past its end");
  CHECK_CONTAINS(ask([](const Point&, Rng&) { return Recording{{0, 1}, {{"gap", {1, 1}}}}; }, "G[0,1] gap > 0"),
                 "set its field finished");
  CHECK_CONTAINS(ask([](const Point&, Rng&) { return std::nullopt; }, "G gap > 0"), "every run was undecided");
  CHECK_CONTAINS(support::error_of<certes::SimulationError>([&] { return ask(drive, "G gab > 0"); }),
                 "the signals are gap");
}

}  // namespace recorder_test
