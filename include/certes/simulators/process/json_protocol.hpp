// The JSON protocol of docs/processes.md: an object each way, matched by a tag.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "certes/simulators/process/line_protocol.hpp"
#include "certes/simulators/process/packed_signals.hpp"
#include "certes/simulators/process/process_trial.hpp"
#include "certes/simulators/time_names.hpp"

#if __has_include(<nlohmann/json.hpp>)
#include <nlohmann/json.hpp>
#endif

namespace certes::detail {

inline constexpr std::size_t longest_json_line = 256'000'000;

/// It has 31 bits, so that it also fits the signed integers of R and Java.
inline std::uint64_t short_seed(std::uint64_t seed) { return seed % (std::uint64_t{1} << 31U); }

inline std::string json_number(double value, bool integer) {
  const std::string digits = plain_text(value);
  return integer || digits.find_first_of(".e") != std::string::npos ? digits : digits + ".0";
}

/// Names need no escapes: `set_up` refuses those that would.
inline std::string json_request(std::uint64_t tag, std::uint64_t seed, const Point& input,
                                const std::vector<ProgramInput>& names) {
  require(std::ssize(names) == input.size(), "The length of Program.inputs", names.size(), "that of the point");
  std::string request = R"({"tag":)" + text(tag);
  request.append(R"(,"seed":)").append(text(seed)).append(R"(,"seed32":)").append(text(short_seed(seed)));
  request += R"(,"inputs":{)";
  for (Eigen::Index i = 0; const ProgramInput& name : names) {
    request.append(i == 0 ? "\"" : ",\"").append(name.name).append("\":").append(json_number(input[i], name.integer));
    ++i;
  }
  return request + "}}\n";
}

/// Takes the times out of the signals.
inline Recording with_times(Recording log) try {
  auto time = log.signals.end();
  std::size_t rank = std::string::npos;
  std::string names;
  std::string unit;
  for (auto signal = log.signals.begin(); signal != log.signals.end(); ++signal) {
    names += (names.empty() ? "" : ", ") + signal->first;
    const std::optional<TimeName> name = as_time_name(signal->first);
    if (!name || name->rank >= rank) continue;
    unit = name->unit;
    time = signal;
    rank = name->rank;
  }
  if (time == log.signals.end())
    throw ProgramError("answered with signals, and none is called time: " + printable(names, 200));
  if (nanoseconds_in(unit).value_or(1e9) != 1e9)
    throw ProgramError("answered with times in " + unit +
                       ". Give them in the unit of the formula, and call them time.");
  log.times = std::move(time->second);
  log.signals.erase(time);
  require(!log.times.empty(), "The number of its times", 0, "at least 1");
  validate(log);
  return log;
} catch (const std::invalid_argument& fault) {
  throw ProgramError(std::string("answered with signals that are no recording. ") + fault.what());
}

#if __has_include(<nlohmann/json.hpp>)

inline constexpr bool has_json = true;

inline std::vector<double> signal_in(const nlohmann::json& list, const std::string& name, const ShortenedJson& source) {
  std::optional<std::vector<double>> values;
  if (list.is_string()) values = unpacked(source.original(list.get_ref<const std::string&>()));
  if (list.is_array()) values.emplace();
  for (std::size_t i = 0; list.is_array() && values && i < list.size(); ++i) {
    const nlohmann::json& item = list[i];
    if (item.is_boolean()) {
      values->push_back(item.get<bool>() ? 1 : 0);
    } else if (item.is_number() || item.is_null()) {
      values->push_back(item.is_null() ? not_a_number : item.get<double>());
    } else {
      values.reset();
    }
  }
  if (!values) throw ProgramError("answered with a signal '" + printable(name, 80) + "' that is not a list of numbers");
  return std::move(*values);
}

inline Answer answer_in(const nlohmann::json& answer, const ShortenedJson& source) {
  if (answer.is_null()) return {};
  if (answer.is_boolean()) return answer.get<bool>();
  if (answer.is_number()) return answer.get<double>();
  if (!answer.is_object()) throw ProgramError("gave an answer that is not true, false, a number, null or signals");
  Recording log{.finished = true};
  for (auto signal = answer.begin(); signal != answer.end(); ++signal) {
    const std::string name(source.original(signal.key()));
    log.signals[name] = signal_in(*signal, name, source);
  }
  return with_times(std::move(log));
}

/// Nothing if the line is not the reply with this tag. What comes before the object on its line does not matter.
inline std::optional<Answer> parse_json_reply(std::string_view line, std::uint64_t tag, std::string& warning) {
  const std::size_t tagged = line.find(R"("tag")");
  if (tagged == std::string_view::npos) return std::nullopt;
  const ShortenedJson object(line.substr(std::min(line.find('{'), tagged)));
  const auto reply = nlohmann::json::parse(object.text(), nullptr, false);
  const auto has = [&](const char* field) { return line.find(field) != std::string_view::npos; };
  if (reply.is_discarded() && line.starts_with('{') && has(R"("answer")"))
    throw ProgramError("answered with a line that is not JSON, which has no NaN or Infinity: " + printable(line, 200));
  if (!reply.is_object() || !reply.contains("tag") || reply["tag"] != tag) return std::nullopt;
  const auto words = [&](const char* field) {
    const bool given = reply.contains(field) && reply[field].is_string();
    return given ? printable(trimmed(object.original(reply[field].get_ref<const std::string&>())), 10'000) : "";
  };
  if (const std::string why = words("fatal"); !why.empty()) throw ProgramError(why);
  if (const std::string why = words("error"); !why.empty()) throw ReportedError(why);
  warning = words("warning");
  if (reply.contains("answer")) return answer_in(reply["answer"], object);
  if (reply.contains("inputs")) return std::nullopt;  // an echo of the request
  throw ProgramError(R"(wrote the right tag, but no "answer": )" + printable(line, 200));
}

#else

inline constexpr bool has_json = false;
inline std::optional<Answer> parse_json_reply(std::string_view /*line*/, std::uint64_t /*tag*/,
                                              std::string& /*warning*/) {
  return std::nullopt;
}

#endif

}  // namespace certes::detail
