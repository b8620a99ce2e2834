// A JSON document: the format and its version, then one result and its kind, or a report's list of them.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "certes/core/version.hpp"
#include "certes/report/files/consistency.hpp"
#include "certes/report/files/no_such_kind.hpp"
#include "certes/report/files/stored_certificates.hpp"
#include "certes/report/files/stored_map.hpp"
#include "certes/report/files/stored_traces.hpp"
#include "certes/report/result_types.hpp"

namespace certes::detail::report {

inline constexpr std::uint64_t format_version = 1;

CERTES_COLD inline Json document(const char* kind) {
  Json tree = Json::object();
  tree["format"] = "certes";
  tree["version"] = format_version;
  tree["written_by"] = CERTES_VERSION_STRING;
  tree["kind"] = kind;
  return tree;
}

/// Adds a result to a document or to a section of one.
template <class Result>
Json holding(Json tree, const Result& result) {
  tree["kind"] = kind_of<Result>.name;
  tree["result"] = encode(result);
  return tree;
}

CERTES_COLD inline std::string text_at(const Json& tree, const char* field) {
  if (!tree.contains(field)) throw std::invalid_argument(std::string(field) + " is missing");
  return decode<std::string>(tree[field], {nullptr, field});
}

CERTES_COLD inline void require_known_format(const Json& tree) {
  if (!tree.contains("format") || !tree["format"].is_string() || text_at(tree, "format") != "certes") {
    throw std::invalid_argument(R"(it is JSON, but not a saved result: it lacks "format": "certes")");
  }
  if (!tree.contains("version")) throw std::invalid_argument("version is missing");
  const auto version = decode<std::uint64_t>(tree["version"], {nullptr, "version"});
  if (version > format_version) {
    throw std::invalid_argument("it is in version " + text(version) + " of the format, and Certes " +
                                CERTES_VERSION_STRING + " reads only up to version " + text(format_version) +
                                ": use a newer Certes");
  }
  require_within("version", version, 1, format_version);
}

/// The part of a document that holds the result wanted. An empty heading matches any.
CERTES_COLD inline const Json* holder_of(const Json& tree, const std::string& kind, std::string_view heading) {
  require_known_format(tree);
  const std::string found = text_at(tree, "kind");
  if (found == kind && heading.empty()) return &tree;
  if (found != "Report") {
    throw NoSuchKind("its kind is " + shortened(found, 40) + ", not " + (heading.empty() ? kind : "Report"));
  }
  if (!tree.contains("sections") || !tree["sections"].is_array()) throw std::invalid_argument("sections is missing");
  const Json* match = nullptr;
  std::size_t matches = 0;
  std::string contents;
  for (const Json& section : tree["sections"]) {
    contents +=
        (contents.empty() ? "\"" : ", \"") + text_at(section, "heading") + "\" (" + text_at(section, "kind") + ")";
    if (text_at(section, "kind") != kind || (!heading.empty() && text_at(section, "heading") != heading)) continue;
    match = &section;
    ++matches;
  }
  if (matches == 1) return match;
  const std::string fault = "it has " + text(matches) + " sections of kind " + kind +
                            (heading.empty() ? "" : " headed \"" + std::string(heading) + "\"") +
                            "; name one of: " + shortened(contents, 400);
  if (matches == 0) throw NoSuchKind(fault);
  throw std::invalid_argument(fault);
}

template <class Result>
Result result_in(const Json& tree, std::string_view heading) {
  const Json& holder = *holder_of(tree, kind_of<Result>.name, heading);
  if (!holder.contains("result")) throw std::invalid_argument("result is missing");
  return decode<Result>(holder["result"], {nullptr, "result"});
}

}  // namespace certes::detail::report
