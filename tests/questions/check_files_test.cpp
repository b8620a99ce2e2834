#include <certes/report.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace check_files_test {

TEST_CASE("questions: each recorded run counts once and one that cannot be read is undecided") {
  const support::Folder folder;
  std::vector<std::string> paths;
  const auto add = [&](const std::string& name, const std::string& rows) {
    std::ofstream(paths.emplace_back(folder / name)) << "time,gap\n" << rows;
  };
  for (int i = 1; i <= 10; ++i) add(std::to_string(i) + ".csv", "0,20\n2," + std::to_string(i) + "\n");
  const certes::TextFormula formula = certes::parse_formula("G[0,2] gap > 0");
  std::filesystem::create_symlink("1.csv", folder / "link.csv");
  paths.insert(paths.end(), {folder / "link.csv", folder / "./2.csv"});
  const certes::FileChecks clean = certes::check_files(formula, paths);
  CHECK((clean.each.size() == 10 && clean.worst()->robustness == 1 && clean.estimate.warnings.empty()));
  CHECK(support::near(clean.estimate.lower, std::pow(0.005, 0.1), 1e-12));

  add("bad.csv", "0,-1\n");
  add("=copy.csv", "0,-1\n");
  add("short.csv", "0,1\n1,1\n");
  add("torn.csv", "0,1\n2");
  certes::save(certes::check_files(formula, paths), folder / "all.json");
  const auto all = certes::load<certes::FileChecks>(folder / "all.json");
  CHECK((all.worst()->path.ends_with("bad.csv") && all.unreadable == 1 && all.estimate.undecided == 2));
  for (const char* part : {"holds in 10, fails in 2 and is undecided in 2", "reaches past its end",
                           "line 3: it has 1 cells", "identical runs"})
    CHECK_CONTAINS(certes::detail::describe(all), part);
  certes::save(all, folder / "all.csv");
  CHECK(std::ranges::count(support::bytes_of(folder / "all.csv"), '\n') == 15);
}

}  // namespace check_files_test
