#pragma once

#include <certes/process.hpp>
#include <sstream>
#include <string>

#include "support/catch.hpp"
#include "support/forked.hpp"
#include "support/scratch.hpp"

// Simulators that are shell scripts.
namespace support {

/// A shell that runs this for each line, with `$seed` and `$x` set.
inline certes::Program each_line(const std::string& script, const std::string& first = ":") {
  return {.command = {"sh", "-c", first + "; while read seed x; do " + script + "; done"}, .retries = 0};
}

inline certes::Estimate share(const certes::Program& program, std::uint64_t runs = 3, int threads = 1) {
  return certes::estimate(certes::process<bool>(program), certes::FixedRuns{runs}, {.threads = threads});
}

inline std::string failure(const certes::Program& program, std::uint64_t runs = 3) {
  return error_of<certes::SimulationError>([&] { return share(program, runs); });
}

/// Whether all the processes that are listed in the file end soon.
inline bool all_end(const ScratchFile& list) {
  std::istringstream ids(list.read());
  for (std::string id; ids >> id;) {
    const auto ended = [&] {
      std::string word;
      return !(std::ifstream("/proc/" + id + "/stat") >> word >> word >> word) || word == "Z";
    };
    if (!soon(ended)) return false;
  }
  return !ids.str().empty();
}

}  // namespace support
