// For libFuzzer:
//   clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Iinclude -Itests
//     -I/usr/include/eigen3 tests/logic/parse/fuzz_parser.cpp -o fuzz_parser && ./fuzz_parser -max_total_time=600
//     -timeout=5
#include <cstddef>
#include <string_view>

#include "logic/parse/fuzz_target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  support::exercise_formula(std::string_view(data, size));
  return 0;
}
