// Trials whose inputs are drawn at random.
#include <certes/report.hpp>

#include "models/random_motion.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"
#include "support/trials.hpp"

namespace over_test {

using certes::Normal;
using certes::Point;
using certes::Rng;
using Breaks = std::function<bool(const Point&, Rng&)>;

constexpr certes::FixedRuns sure{20'000, 0.999999};

const Breaks breaks = [](const Point& x, Rng& rng) { return x[0] + x[1] + rng.normal() > 3; };

bool covers(const certes::Estimate& estimate, double truth) { return estimate.lower < truth && truth < estimate.upper; }

TEST_CASE("run: drawn inputs are independent of each other and of the trial's own draws") {
  const double truth = std::erfc(3 / std::sqrt(2 * 3.0)) / 2;
  const auto trial = certes::over(breaks, {{Normal{}, "a"}, Normal{}});
  const certes::Estimate found = certes::estimate(trial, sure, {.threads = 1});
  CHECK(covers(found, truth));
  CHECK(found == certes::estimate(trial, sure, {.threads = 3}));
  CHECK(covers(certes::estimate(certes::over(certes::over(breaks, {Normal{}}), {Normal{}}), sure), truth));

  const Breaks corner = [](const Point& x, Rng& /*rng*/) { return x[0] < 1 && x[1] == 7; };
  const auto in_box = certes::over(corner, certes::Box{{0, 4}, {7, 7}});
  CHECK(covers(certes::estimate(in_box, sure), 0.25));
  Rng rng(1);
  int yes = 0;
  for (int i = 0; i < 100; ++i) yes += static_cast<int>(in_box(rng));
  CHECK((yes > 0 && yes < 100));
}

TEST_CASE("run: a witness keeps the drawn values and replays on the trial itself") {
  const support::Folder folder;
  const auto trial = certes::over(breaks, {Normal{}});
  certes::save(certes::maximize(trial, {{-1, 1}}, certes::AutoSearch{2000}), folder / "worst.json");
  const auto worst = certes::load<certes::SearchResult>(folder / "worst.json");
  REQUIRE((worst.witness && worst.witness->point.size() == 2 && worst.point[0] > 0.5));
  CHECK_CONTAINS(certes::detail::describe(worst), "The witness replays one run in which the event happened");
  for (const auto& [witness, outcome] : {certes::KeptRun{*worst.witness, 1}, worst.run.lowest.value()}) {
    Rng rng(witness.stream);
    CHECK(breaks(witness.point, rng) == (outcome == 1));
  }

  const models::RandomMotion<> model;
  const auto failure = certes::unsafe_within(10);
  const certes::Estimate risk =
      certes::estimate(certes::over(certes::trial(model, failure), model.initial_set()), sure);
  CHECK(certes::replay(model, failure, risk.witness.value()).outcome == certes::YesNo(true));

  const Breaks throws = [](const Point& x, Rng& /*rng*/) { return x[0] > 2 ? throw std::runtime_error("far") : true; };
  CHECK_CONTAINS(support::error_of<certes::SimulationError>(
                     [&] { return certes::estimate(certes::over(throws, {certes::Uniform{2, 3}}), sure); }),
                 "Simulation 0 at (2.");
}

TEST_CASE("run: a result names its lowest and highest run and a journal knows the distributions") {
  std::vector<double> all;
  const support::MeasureAt value = [&](const Point& x, Rng& /*rng*/) { return all.emplace_back(x[0]); };
  const support::ScratchFile file("journal");
  const certes::RunOptions options{.threads = 1, .journal = file.path};
  const certes::RunRecord run = certes::estimate(certes::over(value, {Normal{}}), certes::FixedRuns{50}, options).run;
  CHECK((run.lowest.value().outcome == std::ranges::min(all) &&
         run.highest.value().witness.point[0] == std::ranges::max(all)));
  const auto wider = [&] {
    return certes::estimate(certes::over(value, {Normal{0, 2}}), certes::FixedRuns{50}, options);
  };
  CHECK_CONTAINS(support::error_of<certes::JournalError>(wider), "its distribution is 'normal(0, 1)'");
}

}  // namespace over_test
