# Intel's GPUs, through icpx. CMakeLists.txt lists what a back end's file provides.
shockmix_find_gpu_compiler(icpx /opt/intel/oneapi/compiler/latest)
set(gpu_arch spir64) # The driver compiles this for its device, when a kernel first runs.
get_filename_component(oneapi "${gpu_tools}" DIRECTORY)
cmake_path(IS_PREFIX oneapi "${CMAKE_CXX_COMPILER}" host_compiler_is_beside)
if(EXISTS "${oneapi}/conda-meta" AND NOT host_compiler_is_beside)
  # conda-forge's icpx would take another C library than the host compiler's.
  set(gpu_environment "ICPXCFG=${CMAKE_CURRENT_LIST_DIR}/icpx.cfg")
endif()

# icpx does fast math unless it is told not to, and the precise model lets it fuse multiply-adds again.
set(exact_arithmetic "-fp-model=precise -ffp-contract=off -Wno-overriding-option")
set(old_kokkos_shim "-include \"${CMAKE_CURRENT_LIST_DIR}/sycl_for_old_kokkos.hpp\"")

function(shockmix_backend_kokkos_options source result)
  shockmix_is_debian_kokkos("${source}" old)
  set(flags "${exact_arithmetic}")
  if(old)
    string(APPEND flags " ${old_kokkos_shim}")
  endif()
  set(${result} "-DCMAKE_CXX_COMPILER=${SHOCKMIX_GPU_COMPILER}" -DKokkos_ENABLE_SERIAL=ON -DKokkos_ENABLE_SYCL=ON
      -DKokkos_ENABLE_ONEDPL=OFF "-DCMAKE_CXX_FLAGS=${flags}" PARENT_SCOPE)
endfunction()

function(shockmix_backend_flags target)
  target_compile_options(${target} INTERFACE "SHELL:${exact_arithmetic}" -Wno-pass-failed -Wno-cpp ${clang_host_optimization})
  if(Kokkos_VERSION VERSION_LESS 3.5)
    target_compile_options(${target} INTERFACE "SHELL:${old_kokkos_shim}")
  endif()
  # With an image for each kernel, the driver compiles only those that a run launches.
  target_link_options(${target} INTERFACE -fp-model=precise -fsycl-device-code-split=per_kernel "LINKER:-rpath,${oneapi}/lib")
endfunction()
