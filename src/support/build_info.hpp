// How the kernels were compiled. CMake writes the definitions, from cmake/build_info.cmake.
#pragma once

namespace shockmix {

const char* kernel_compiler();
const char* kernel_flags();

}  // namespace shockmix
