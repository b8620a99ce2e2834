// The stored form of a map. Its types are only declared here, and all that touches them is a template, so that a
// program with no map need not compile the regression.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "certes/core/domains/lattice.hpp"
#include "certes/report/files/stored_results.hpp"

namespace certes {

class SatisfactionMap;
struct Hyperparameters;
struct Measurement;
enum class Kernel : std::uint8_t;

namespace detail::report {

inline auto spellings(Tag<Kernel> /*tag*/) { return std::array{"squared_exponential", "matern52"}; }

void fields(const auto& field, Like<Measurement> auto& measurement) {
  field("point", measurement.point);
  field.optional("runs", measurement.runs, measurement.runs > 0);
  // Under its own name, so that a release that knows only margins refuses the file.
  field(measurement.runs > 0 ? "share" : "value", measurement.value);
}

void fields(const auto& field, Like<Hyperparameters> auto& model) {
  field("kernel", model.kernel);
  field("signal", model.signal);
  field("lengths", model.lengths);
  field("noise", model.noise);
  field("noise_shape", model.noise_shape);
  field.optional("yes_no", model.yes_no, model.yes_no);
}

template <std::same_as<SatisfactionMap> Map>
struct Stored<Map> {
  struct Plain {
    Box box;
    std::vector<std::uint64_t> counts;
    std::uint64_t simulations = 0;
    bool complete = true;
    std::remove_cvref_t<decltype(std::declval<Map>().hyperparameters())> hyperparameters;
    std::remove_cvref_t<decltype(std::declval<Map>().measurements())> measurements;
    RunRecord run;
    std::vector<Point> undecided;
    std::vector<std::string> warnings;

    friend void fields(const auto& field, Like<Plain> auto& map) {
      field("box", map.box);
      field("counts", map.counts);
      field("simulations", map.simulations);
      field("complete", map.complete);
      field("hyperparameters", map.hyperparameters);
      field("measurements", map.measurements);
      field.optional("undecided", map.undecided, !map.undecided.empty());
      warnings_field(field, map.warnings);
      run_field(field, map.run);
    }
  };

  static Plain plain(const Map& map) {
    const Lattice& lattice = map.lattice();
    return {lattice.box(),
            {lattice.counts().begin(), lattice.counts().end()},
            map.simulations,
            map.complete,
            map.hyperparameters(),
            map.measurements(),
            map.run,
            map.undecided(),
            map.warnings};
  }

  static Map whole(Plain stored) {
    Map map(Lattice(stored.box, {stored.counts.begin(), stored.counts.end()}), std::move(stored.measurements),
            stored.hyperparameters, std::move(stored.undecided));
    map.simulations = stored.simulations;
    map.complete = stored.complete;
    map.run = std::move(stored.run);
    map.warnings = std::move(stored.warnings);
    return map;
  }
};

}  // namespace detail::report
}  // namespace certes
