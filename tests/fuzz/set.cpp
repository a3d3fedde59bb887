// Each line of the input is a --set, for one of the cases that between them have every key. The first byte picks it.
#include "case/shipped.hpp"
#include "harness.hpp"
#include "output/files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shockmix;
  static const Words files = case_files_in(shipped_folder() / "../tests/case/every_key");
  if (size > 0) check_fuzzed_case(read_text(files.at(data[0] % files.size())), lines_of({data + 1, data + size}));
  return 0;
}
