# AMD's GPUs, through hipcc. CMakeLists.txt lists what a back end's file provides.
set(ENV{HIP_PLATFORM} amd) # hipcc would otherwise hand over to an nvcc that it finds.
shockmix_find_gpu_compiler(hipcc ENV ROCM_PATH /opt/rocm)
if(NOT gpu_arch)
  set(gpu_arch gfx908)
  find_program(enumerator rocm_agent_enumerator HINTS "${gpu_tools}" NO_CACHE)
  execute_process(COMMAND "${enumerator}" OUTPUT_VARIABLE found ERROR_QUIET)
  if(found MATCHES "gfx[1-9][0-9a-f]+")
    set(gpu_arch ${CMAKE_MATCH_0})
  endif()
endif()
set(gpu_environment HIP_PLATFORM=amd "HCC_AMDGPU_TARGET=${gpu_arch}")

# Kokkos calls gfx908 AMD_GFX908, or VEGA908 in version 3.4. Code for one of AMD's architectures runs on no other.
function(shockmix_backend_kokkos_options source result)
  string(REGEX REPLACE "^gfx" "" number "${gpu_arch}")
  string(TOUPPER "${number}" number)
  file(READ "${source}/cmake/kokkos_arch.cmake" known)
  if(NOT known MATCHES "(AMD_GFX${number})[^0-9A-Z_]")
    string(REGEX MATCH "(VEGA${number})[^0-9A-Z_]" ignored "${known}")
  endif()
  if(NOT CMAKE_MATCH_1)
    shockmix_refuse_gpu("The Kokkos in ${source} does not know the GPU ${gpu_arch}. Set SHOCKMIX_KOKKOS_SOURCE to the "
                        "source of a newer one, or SHOCKMIX_GPU_ARCH to another GPU of this machine.")
  endif()
  # shockmix sorts nothing on a device, and hipMallocAsync fails with ROCm 7.
  set(${result} "-DCMAKE_CXX_COMPILER=${SHOCKMIX_GPU_COMPILER}" -DKokkos_ENABLE_SERIAL=ON -DKokkos_ENABLE_HIP=ON
      -DKokkos_ARCH_${CMAKE_MATCH_1}=ON -DKokkos_ENABLE_ROCTHRUST=OFF -DKokkos_ENABLE_IMPL_HIP_MALLOC_ASYNC=OFF PARENT_SCOPE)
endfunction()

function(shockmix_backend_flags target)
  target_compile_options(${target} INTERFACE -Wno-pass-failed -Wno-unused-command-line-argument ${clang_host_optimization})
  if(SHOCKMIX_REPORT_REGISTERS)
    target_compile_options(${target} INTERFACE -Rpass-analysis=kernel-resource-usage)
  endif()
  if(IMPL_HIP_MALLOC_ASYNC IN_LIST Kokkos_OPTIONS AND gpu_compiler_version MATCHES "HIP version: ([0-9]+)" AND CMAKE_MATCH_1 GREATER 6)
    message(WARNING "The Kokkos in ${Kokkos_DIR} allocates with hipMallocAsync, which fails with ROCm 7. "
                    "Take Kokkos 4.7.04 or later, or build it with Kokkos_ENABLE_IMPL_HIP_MALLOC_ASYNC=OFF.")
  endif()
endfunction()
