#pragma once

#include <algorithm>
#include <certes/run/journal/hurried_run.hpp>
#include <certes/run/journal/journal_format.hpp>
#include <certes/simulators/csv/read_recording.hpp>
#include <certes/simulators/process/json_protocol.hpp>
#include <certes/simulators/process/lines.hpp>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

// Each takes any bytes, and throws `std::logic_error` if a promise is broken.
namespace fuzz {

struct MemoryFile {
  std::string_view bytes;

  [[nodiscard]] std::uint64_t size() const { return bytes.size(); }
  [[nodiscard]] std::string_view read(std::uint64_t offset, std::uint64_t count) const {
    return bytes.substr(std::min(offset, size()), count);
  }
  [[nodiscard]] std::string path() const { return "in memory"; }
  [[noreturn]] void refuse(const std::string& fault) const { throw certes::JournalError(path(), fault); }
};

template <class Outcome>
void read_records(std::string_view bytes) try {
  using namespace certes::detail;
  MemoryFile file{bytes};
  JournalReader reader(file, identity_of({}, outcome_kind<Outcome>), outcome_kind<Outcome>);
  last_hurried_run(reader);
  while (const auto record = reader.next()) {
    if (record->count == 0) continue;
    ByteReader outcomes{record->outcomes};
    Outcome outcome{};
    for (std::uint32_t i = 0; i < record->count; ++i) load_outcome(outcomes, outcome);
    if (!outcomes.rest.empty() || reader.whole() > bytes.size()) throw std::logic_error("A record was misread");
  }
} catch (const certes::JournalError&) {
  return;
}

/// As a file, as records behind a true header, and as a header or a record with true checksums.
template <class Outcome>
void read_journal_of(std::string_view bytes) {
  using namespace certes::detail;
  const std::string header = journal_header(identity_of({}, outcome_kind<Outcome>));
  read_records<Outcome>(bytes);
  read_records<Outcome>(header + std::string(bytes));
  std::string own(journal_mark);
  append(own, journal_version);
  append_text(own, bytes);
  append(own, checksum(own));
  read_records<Outcome>(own);
  if (bytes.empty()) return;
  std::string head(record_head_size, '\0');
  store_record_head(head.data(), 0, 0, static_cast<unsigned char>(bytes[0]), bytes.substr(1));
  read_records<Outcome>(header + head + std::string(bytes.substr(1)));
}

inline void read_journal(std::string_view bytes) {
  read_journal_of<certes::YesNo>(bytes);
  read_journal_of<certes::Number>(bytes);
  read_journal_of<certes::detail::Graded>(bytes);
  read_journal_of<certes::detail::Replication>(bytes);
  read_journal_of<certes::detail::Episode<certes::Number>>(bytes);
}

/// The first byte sets the kind of outcome, and the size of the pieces in which the rest arrives.
inline void read_replies(std::string_view bytes) try {
  using namespace certes::detail;
  if (bytes.empty()) return;
  const std::size_t setting = static_cast<unsigned char>(bytes[0]);
  const bool yes_no = setting % 2 == 0;
  Lines lines(longest_line);
  for (std::size_t at = 1, piece = 1 + setting * setting / 4; at < bytes.size(); at += piece) {
    lines.buffer() += bytes.substr(at, piece);
    while (const auto line = lines.next()) {
      const Answer answer = parse_reply(*line, yes_no);
      const double* const number = std::get_if<double>(&answer);
      if (number != nullptr && (yes_no || !std::isfinite(*number))) throw std::out_of_range("A bad reply passed");
    }
    if (lines.unread().size() > longest_line) throw std::length_error("An endless line was kept");
  }
} catch (const certes::detail::TransientError&) {
  return;
} catch (const std::domain_error&) {
  return;
}

inline void require_well_formed(const certes::Recording& log) try {
  certes::detail::validate(log);
  if (!log.finished) throw std::invalid_argument("It is not finished");
} catch (const std::invalid_argument& error) {
  throw std::out_of_range(std::string("A bad recording passed: ") + error.what());
}

inline void read_json_reply(std::string_view bytes) try {
  std::string warning;
  const auto answer = certes::detail::parse_json_reply(bytes, 1, warning);
  if (answer && std::holds_alternative<certes::Recording>(*answer))
    require_well_formed(std::get<certes::Recording>(*answer));
} catch (const certes::detail::ProgramError&) {
  return;
}

inline void read_csv(std::string_view bytes) try {
  require_well_formed(certes::detail::parse_recording(std::string(bytes), {.time_unit = "s"}));
} catch (const std::invalid_argument&) {
  return;
}

}  // namespace fuzz
