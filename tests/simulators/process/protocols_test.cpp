// The JSON protocol, and the checks that answers are in step and depend on the seed.
#include <certes/report/text/phrases.hpp>

#include "run/fuzz_targets.hpp"
#include "support/programs.hpp"

namespace protocols_test {

using certes::Point;
using certes::Program;
using support::each_line;
using support::failure;
using support::share;

/// A shell that runs this for each request, with `$tag` set, and `say` to reply with some fields.
Program each_request(const std::string& script) {
  const std::string loop =
      R"(say() { echo "{\"tag\":$tag,$1}"; }; while read -r line; do tag=${line#*:}; tag=${tag%%,*}; )";
  return {.command = {"sh", "-c", loop + script + "; done"}, .retries = 0, .protocol = certes::Protocol::json};
}

TEST_CASE("run: a JSON request has both seeds and the inputs by name") {
  const support::ScratchFile log("requests");
  Program program = each_request(R"(echo "$line" >> )" + log.path + R"(; say '"answer":true')");
  program.inputs = {{"speed"}, {"cars", true}};
  const auto trial = certes::at(certes::process<bool>(program), Point{{20, 3}});
  const certes::Estimate found = certes::estimate(trial, certes::FixedRuns{1}, {.threads = 1});
  const std::uint64_t seed = certes::Rng(found.witness.value().stream).seed() >> 11U;
  CHECK(log.read() == R"({"tag":1,"seed":)" + std::to_string(seed) + R"(,"seed32":)" +
                          std::to_string(seed % (1U << 31U)) + R"(,"inputs":{"speed":20.0,"cars":3}})" + "\n");
  program.inputs[1].name = "a\":1";
  CHECK_REFUSED("The name of an input is 'a\":1'", certes::process<bool>(program));
}

TEST_CASE("run: only the line with the right tag is a JSON answer") {
  const std::string noise =
      R"(echo 0; echo "$line"; echo '{"tag":0,"answer":false}'; echo '{"tag" oops'; printf 'working... ')";
  CHECK(share(each_request(noise + R"(; say '"answer":true'; say '"answer":false')")).value == 1);
  CHECK(share(each_request(R"(say '"answer":null')")).undecided == 3);
  CHECK_CONTAINS(failure(each_request(R"(say '"answer":NaN')")), "not JSON");
  CHECK_CONTAINS(failure(each_request(R"(say '"result":true')")), R"(no "answer")");
  CHECK_CONTAINS(failure(each_request(R"(say '"answer":1')")),
                 "answered with a number, and this question needs true or false");

  Program failing = each_request(R"(say '"error":"diverged"')");
  CHECK_CONTAINS(failure(failing), "}}\ndiverged");
  failing.failure_is_undecided = true;
  CHECK(share(failing).undecided == 3);
  failing.command = each_request(R"(say '"fatal":"has no licence"')").command;
  CHECK_CONTAINS(failure(failing), "has no licence");
}

TEST_CASE("run: signals come as lists or packed and make a finished recording") {
  const auto run = [](const std::string& signals) {
    const auto recorder = certes::process<certes::Recording>(each_request(R"(say '"answer":{)" + signals + "}'"));
    return certes::replay(recorder, certes::parse_formula("G gap > 0"), {});
  };
  const certes::Timeline listed = run(R"("Time":[0,0.5],"gap":[1,-2],"on":[false,true])");
  CHECK((listed.times == std::vector{0.0, 0.5} && listed.signals.at("on")[1] == 1 && listed.robustness == -2));
  CHECK(run(R"("t":[0,1],"gap":"AAAAAAAA8D8AAAAAAAAAwA==")").signals.at("gap") == listed.signals.at("gap"));
  const std::string zeros = '"' + std::string(320, 'A') + '"';
  CHECK(run(R"("t":)" + zeros + R"(,"@0":)" + zeros + R"(,"gap":)" + zeros).signals.at("@0") ==
        std::vector<double>(30));
  const auto refusal = [&](const std::string& signals) {
    return support::error_of<std::exception>([&] { return run(signals); });
  };
  CHECK_CONTAINS(refusal(R"("gap":[1])"), "none is called time: gap");
  CHECK_CONTAINS(refusal(R"("t":[0,1],"gap":[1])"), "The length of the signal 'gap' is 1");
  CHECK_CONTAINS(refusal(R"("t":[0],"gap":"AAAA")"), "'gap' that is not a list of numbers");
  CHECK_REFUSED("a line cannot hold signals", certes::process<certes::Recording>(each_line("echo 1")));

  certes::Rng rng(1);
  const std::string reply = R"({"tag":1,"answer":{"t":[0,1],"gap":"AAAAAAAA8D8AAAAAAAAAwA==","b":[true,null]}})";
  for (int i = 0; i < 1000; ++i) {
    const std::string piece = reply.substr(rng() % reply.size(), rng() % 5);
    CHECK_NOTHROW(fuzz::read_json_reply(std::string(reply).replace(rng() % reply.size(), rng() % 5, piece)));
  }
}

TEST_CASE("run: a stray answer at the start is caught at any speed") {
  for (const char* work : {":", "sleep 0.02", "sleep 0.3"}) {
    CAPTURE(work);
    CHECK_CONTAINS(failure(each_line(std::string(work) + "; echo 1", "echo 0")), "or a line as it started");
  }
  // With one run it shows only as the program ends.
  CHECK_CONTAINS(certes::detail::describe(share(each_line("sleep 0.1; echo 1", "echo 0"), 1)), "one answer more");
}

TEST_CASE("run: a simulator that ignores its seed is warned of and one with few outcomes is not") {
  const auto warnings = [](const std::string& script, const std::string& first = ":") {
    const certes::RunOptions options{.threads = 2, .range = {0, 10}};
    return certes::detail::warning_lines(
        certes::estimate(certes::process<double>(each_line(script, first)), certes::FixedRuns{200}, options).warnings);
  };
  CHECK_CONTAINS(warnings("echo 3"), "Different seeds gave identical numbers");
  CHECK_CONTAINS(warnings("sleep 0.001; own=$((own * 75 % 65537)); echo 0.$own", "own=1"), "the same series");
  CHECK(warnings("echo 0.$((seed % 5 * 98765431 + 123456791))").empty());
  CHECK_CONTAINS(certes::detail::describe(share(each_line("echo 0"))), "run audit on it");
  CHECK(share(each_line("echo $((seed % 2))"), 40).warnings.empty());
  const auto coin = certes::process<bool>(each_line("echo $((seed % 2))"));
  CHECK(certes::compare(coin, coin, certes::FixedRuns{200}, {.threads = 1}).warnings.empty());
}

}  // namespace protocols_test
