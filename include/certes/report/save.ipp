// Writes results as pages, JSON and CSV, and reads JSON back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "certes/os/whole_file.hpp"
#include "certes/report/files/csv.hpp"
#include "certes/report/files/document.hpp"
#include "certes/report/files/json_reader.hpp"
#include "certes/report/page/sections.hpp"
#include "certes/report/save.hpp"

namespace certes::detail::report {

struct Section {
  std::string heading;
  std::string html;
  Json json;
};

enum class Format : std::uint8_t { html, json, csv };

CERTES_COLD inline Format format_of(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c = lower_case(c);
  if (extension == ".html" || extension == ".htm") return Format::html;
  if (extension == ".json") return Format::json;
  if (extension == ".csv") return Format::csv;
  throw std::invalid_argument("its name must end in .html, .json or .csv");
}

/// With no content, it only checks that it could.
CERTES_COLD inline void write_as_named(const std::filesystem::path& path,
                                       const std::function<std::string(Format)>& content) {
  try {
    const Format format = format_of(path);
    replace_file(path, content ? std::optional(valid_utf8(content(format))) : std::nullopt);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument("Cannot write " + path.string() + ": " + error.what());
  }
}

template <class Result>
std::shared_ptr<const Section> make_section(std::string heading, const Result& result) {
  require_consistent(result);
  return std::make_shared<const Section>(Section{std::move(heading), section(result), holding({}, result)});
}

template <class Result>
void save_result(const Result& result, const std::filesystem::path& path) {
  write_as_named(path, [&](Format format) {
    require_consistent(result);
    if (format == Format::html) return page(kind_of<Result>.title, element("section", section(result)));
    if (format == Format::json) return json_text(holding(document(kind_of<Result>.name), result));
    Csv table;
    tabulate(table, result);
    return table.bytes();
  });
}

CERTES_COLD CERTES_DEFINE void save_sections(const std::string& title, const Sections& sections,
                                             const std::filesystem::path& path) {
  write_as_named(path, [&](Format format) {
    if (format == Format::csv) throw std::invalid_argument("a report is not one table; save each result by itself");
    std::string body;
    Json tree = document("Report");
    tree["title"] = encode(title);
    tree["sections"] = Json::array();
    for (const auto& part : sections) {
      body += element("section", element("h2", escaped(part->heading)) + part->html);
      tree["sections"].emplace_back()["heading"] = encode(part->heading);
      tree["sections"].back().update(part->json);
    }
    return format == Format::html ? page(title, body) : json_text(tree);
  });
}

template <class Result>
Result load_result(const std::filesystem::path& path, std::string_view heading) {
  using Tree = std::conditional_t<never<Result>, void, Json>;  // puts off compiling the parser until a result is loaded
  try {
    return result_in<Result>(parse_json<Tree>(read_file(path, most_json_bytes)), valid_utf8(heading));
  } catch (const NoSuchKind& error) {
    throw NoSuchKind("Cannot read " + path.string() + ": " + error.what());
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error("Cannot read " + path.string() + ": " + error.what());
  }
}

}  // namespace certes::detail::report

namespace certes {

CERTES_DEFINE void require_savable(const std::filesystem::path& path) { detail::report::write_as_named(path, {}); }

}  // namespace certes
