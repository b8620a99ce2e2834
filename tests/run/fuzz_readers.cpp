// For libFuzzer. It reads journals; or with -DREPLIES a simulator's replies, or with -DCSV recordings:
//   clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Iinclude -Itests
//     -I/usr/include/eigen3 tests/run/fuzz_readers.cpp -o fuzz && ./fuzz -max_total_time=600 -timeout=5 -max_len=9000
#include <certes/certes.hpp>
#include <cstddef>

#include "run/fuzz_targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
#ifdef REPLIES
  fuzz::read_replies({data, size});
  fuzz::read_json_reply({data, size});
#elif defined(CSV)
  fuzz::read_csv({data, size});
#else
  fuzz::read_journal({data, size});
#endif
  return 0;
}
