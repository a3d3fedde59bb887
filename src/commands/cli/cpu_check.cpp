// Refuses an x86 CPU that lacks instructions with which the program was compiled, before it meets one of them. A
// package also has a twin of the program with kernels for AVX-512, to which this hands over on a CPU that has that.
#if defined(__x86_64__) && defined(__GNUC__)
#include <unistd.h>

#include <climits>

#include "support/error.hpp"

// The compiler defines a macro as 1 for each extension that it may use.
#define SHOCKMIX_TEXT(macro) #macro
#define SHOCKMIX_NEED(macro, name) \
  if (SHOCKMIX_TEXT(macro)[0] == '1' && !__builtin_cpu_supports(name)) return name

namespace shockmix {
namespace {

[[gnu::target("arch=x86-64")]] const char* missing_extension() {
  __builtin_cpu_init();
  SHOCKMIX_NEED(__SSSE3__, "ssse3");
  SHOCKMIX_NEED(__SSE4_2__, "sse4.2");
  SHOCKMIX_NEED(__POPCNT__, "popcnt");
  SHOCKMIX_NEED(__AVX__, "avx");
  SHOCKMIX_NEED(__AVX2__, "avx2");
  SHOCKMIX_NEED(__FMA__, "fma");
  SHOCKMIX_NEED(__BMI__, "bmi");
  SHOCKMIX_NEED(__BMI2__, "bmi2");
  SHOCKMIX_NEED(__AVX512F__, "avx512f");
  SHOCKMIX_NEED(__AVX512BW__, "avx512bw");
  SHOCKMIX_NEED(__AVX512DQ__, "avx512dq");
  SHOCKMIX_NEED(__AVX512VL__, "avx512vl");
  SHOCKMIX_NEED(__AVX512VBMI__, "avx512vbmi");
  return nullptr;
}

[[gnu::target("arch=x86-64")]] void complain(const char* text) {
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, text, __builtin_strlen(text));
}

/// Returns if there is no twin for this CPU.
void hand_over([[maybe_unused]] char** arguments, [[maybe_unused]] char** environment) {
#ifdef SHOCKMIX_TWIN_SUFFIX
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512bw") ||
      !__builtin_cpu_supports("avx512cd") || !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512vl"))
    return;
  char path[PATH_MAX + sizeof(SHOCKMIX_TWIN_SUFFIX)];
  const ssize_t length = ::readlink("/proc/self/exe", path, PATH_MAX);
  if (length <= 0) return;
  __builtin_memcpy(path + length, SHOCKMIX_TWIN_SUFFIX, sizeof(SHOCKMIX_TWIN_SUFFIX));
  ::execve(path, arguments, environment);
#endif
}

[[gnu::target("arch=x86-64")]] void check_cpu(int /*count*/, char** arguments, char** environment) {
  const char* missing = missing_extension();
  if (!missing) return hand_over(arguments, environment);
  complain("shockmix: this CPU lacks ");
  complain(missing);
  complain(", which a build for the instruction set " SHOCKMIX_INSTRUCTION_SET
           " uses. Build shockmix on this machine, or with -DSHOCKMIX_CPU=x86-64 for any.\n");
  ::_exit(int(ExitCode::failed));
}

// This runs even before the shared libraries start, as they may call our copies of the standard library's templates.
[[gnu::section(".preinit_array"), gnu::used]] void (*const at_start)(int, char**, char**) = check_cpu;

}  // namespace
}  // namespace shockmix
#endif
