// The input is a case file.
#include "harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  shockmix::check_fuzzed_case({data, data + size}, {});
  return 0;
}
