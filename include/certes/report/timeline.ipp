// The part of `timeline` that needs no model.
#pragma once

#include <cstddef>
#include <iterator>
#include <string>
#include <vector>

#include "certes/report/timeline.hpp"

namespace certes::detail {

CERTES_DEFINE Timeline timeline_from_rows(const std::vector<double>& times, const std::vector<std::string>& names,
                                          const std::vector<std::vector<double>>& rows) {
  Timeline run{{.times = times}};
  std::vector<std::vector<double>*> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.push_back(&report::add_signal(run, name));
  for (const std::vector<double>& row : rows) {
    require(row.size() == names.size(), "The number of signals", row.size(),
            text(names.size()) + ", the number of their names");
    for (std::size_t i = 0; i < row.size(); ++i) columns[i]->push_back(row[i]);
  }
  return run;
}

}  // namespace certes::detail
