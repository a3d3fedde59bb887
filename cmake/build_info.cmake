# Adds to a target the definitions of src/support/build_info.hpp, which describe how `kernels` is compiled.
function(shockmix_add_build_info target kernels)
  set(compiler "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} ${gpu_flags}")
  if(for_gpu)
    get_filename_component(name "${SHOCKMIX_GPU_COMPILER}" NAME)
    string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${gpu_compiler_version}")
    set(compiler "${name} ${version} for ${gpu_arch}, with ${compiler} for the host")
  endif()
  string(STRIP "${flags}" flags)
  # Kokkos' options depend on the language, so CMake insists on a file for each.
  file(GENERATE OUTPUT "build_info_$<COMPILE_LANGUAGE>.cpp" CONTENT "#include \"support/build_info.hpp\"
const char* shockmix::kernel_compiler() { return R\"text(${compiler})text\"; }
const char* shockmix::kernel_flags() { return R\"text(${flags} $<JOIN:$<TARGET_PROPERTY:${kernels},COMPILE_OPTIONS>, >)text\"; }
const char* shockmix::instruction_set() { return R\"text(${instruction_set})text\"; }
")
  target_sources(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/build_info_CXX.cpp")
endfunction()
