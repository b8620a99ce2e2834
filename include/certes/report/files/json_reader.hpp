// From the bytes of a file to a JSON tree, within limits.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "certes/core/text/foreign_text.hpp"
#include "certes/report/files/json_text.hpp"

namespace certes::detail::report {

/// Reads a text through without building anything, and throws at the first fault or limit.
class JsonLimits {
 public:
  bool null() { return count(); }
  bool boolean(bool /*value*/) { return count(); }
  bool number_integer(std::int64_t /*value*/) { return count(); }
  bool number_unsigned(std::uint64_t /*value*/) { return count(); }
  bool number_float(double /*value*/, const std::string& /*spelling*/) { return count(); }
  bool string(const std::string& /*value*/) { return count(); }
  bool binary(const Json::binary_t& /*value*/) { return count(); }
  bool start_array(std::size_t size) { return start_object(size); }
  bool end_array() { return end_object(); }

  bool start_object(std::size_t /*size*/) {
    open_.emplace_back();
    require_within("the depth of nesting", open_.size(), 0, most_json_depth);
    return count();
  }

  bool end_object() {
    open_.pop_back();
    return true;
  }

  bool key(const std::string& name) {
    std::vector<std::string>& seen = open_.back();
    if (std::ranges::find(seen, name) != seen.end()) {
      throw std::invalid_argument("an object has the field \"" + shortened(name, 40) + "\" twice");
    }
    seen.push_back(name);
    require_within("the number of fields in an object", seen.size(), 0, most_json_members);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
    const std::string message = error.what();  // it starts with a code in brackets
    throw std::invalid_argument("it is not valid JSON:" + shortened(message.substr(message.find(']') + 1), 200));
  }

 private:
  bool count() {
    require_within("the number of JSON values", ++values_, 0, most_json_values);
    return true;
  }

  std::size_t values_ = 0;
  std::vector<std::vector<std::string>> open_;  // the keys so far at each level
};

/// It is a template only so that a program that loads nothing need not compile the parser.
template <std::same_as<Json> Tree = Json>
CERTES_COLD Tree parse_json(std::string bytes) {
  const std::string utf8 = as_utf8(std::move(bytes));
  require_within("its size in bytes", utf8.size(), 0, most_json_bytes);
  if (utf8.empty()) throw std::invalid_argument("it is empty");
  // The parser would take a zero byte for the end of the file.
  if (utf8.find('\0') != std::string::npos) {
    throw std::invalid_argument("it holds a zero byte, so it is damaged or is not UTF-8");
  }
  JsonLimits limits;
  Tree::sax_parse(utf8, &limits);
  return Tree::parse(utf8);
}

}  // namespace certes::detail::report
