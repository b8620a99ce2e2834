// Reads the CPU quota of a Linux control group, so that a run in a container starts no more threads than it can use.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "certes/core/require.hpp"
#include "certes/os/file.hpp"

namespace certes::detail {

/// Removes from the text all up to the first of these separators, and gives what stood before it.
inline std::string_view take_field(std::string_view& rest, std::string_view separators) {
  const std::string_view field = rest.substr(0, rest.find_first_of(separators));
  rest.remove_prefix(std::min(field.size() + 1, rest.size()));
  return field;
}

/// The cores' worth of time that a control group's folder allows, in version 2 or 1 of the format.
CERTES_COLD inline double folder_quota(const std::string& folder) {
  const auto read = [&](const char* name) { return start_of_file(folder + name, 100); };
  std::string both = read("/cpu.max");
  if (both.empty()) both = read("/cpu.cfs_quota_us") + read("/cpu.cfs_period_us");
  std::string_view rest = both;
  const double quota = number_from(take_field(rest, " \n")).value_or(0);
  const double period = number_from(take_field(rest, " \n")).value_or(0);
  return quota > 0 && period > 0 ? quota / period : infinity;
}

/// The tightest quota on a group and on its ancestors.
CERTES_COLD inline double group_quota(const std::string& root, std::string group) {
  double quota = folder_quota(root);
  for (; group.starts_with('/'); group.erase(group.rfind('/'))) quota = std::min(quota, folder_quota(root + group));
  return quota;
}

/// The tightest quota on the groups listed in the file `membership`, whose lines are "number:controllers:group". A
/// container sees all the machine's cores, and is often held to a few by such a quota.
CERTES_COLD inline double cpu_quota(const std::string& membership, const std::string& mount) {
  double quota = infinity;
  const std::string lines = start_of_file(membership, 1U << 16U);
  for (std::string_view rest = lines; !rest.empty();) {
    std::string_view line = take_field(rest, "\n");
    take_field(line, ":");
    const std::string controllers(take_field(line, ":"));
    const auto look_in = [&](const std::string& folder) {
      quota = std::min(quota, group_quota(mount + folder, std::string(line)));
    };
    if (controllers.empty()) look_in("");
    if (("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // The folder need not list the controllers in the order that the line does.
    for (const char* folder : {"/cpu", "/cpu,cpuacct", "/cpuacct,cpu"}) look_in(folder);
  }
  return quota;
}

}  // namespace certes::detail
