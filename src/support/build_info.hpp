// These functions say how the kernels were compiled. CMake writes their definitions, from cmake/build_info.cmake.
#pragma once

namespace shockmix {

const char* kernel_compiler();
const char* kernel_flags();
/// Returns the CPU that the program is for, as -march names it, or "default" for the compiler's own choice.
const char* instruction_set();

}  // namespace shockmix
