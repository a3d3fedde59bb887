# Compiler flags: shockmix_common for all our code, and shockmix_kernels() for the targets that hold kernels.
include(CheckCXXCompilerFlag)
include(CheckCXXSourceCompiles)

if("${CMAKE_CXX_FLAGS}" MATCHES "-ffast-math|-Ofast|-ffinite-math-only")
  message(FATAL_ERROR "${CMAKE_MATCH_0} erases the checks for NaN. Take it out of CXXFLAGS.")
endif()

set(instruction_set default)
if("${CMAKE_CXX_FLAGS}" MATCHES ".*-m(arch|cpu)=([^ ]+)")
  set(instruction_set "${CMAKE_MATCH_2}")
endif()

add_library(shockmix_common INTERFACE)
target_include_directories(shockmix_common INTERFACE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
target_compile_definitions(shockmix_common INTERFACE SHOCKMIX_BACKEND=${SHOCKMIX_BACKEND})
target_compile_options(shockmix_common INTERFACE -Wall -Wextra -Wshadow)
if(SHOCKMIX_CHECKED)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(shockmix_common INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(shockmix_common INTERFACE _GLIBCXX_ASSERTIONS SHOCKMIX_CHECKED)
  target_link_options(shockmix_common INTERFACE ${sanitizers})
endif()

# Multiply-adds are fused only where the source says fma(), so that bits do not depend on how a grid is cut.
target_compile_options(shockmix_common INTERFACE -ffp-contract=off)
add_library(shockmix_device_flags INTERFACE)
target_link_libraries(shockmix_device_flags INTERFACE Kokkos::kokkos)
if(for_gpu)
  shockmix_backend_flags(shockmix_device_flags)
  message(STATUS "Compiling kernels for ${gpu_arch} with ${SHOCKMIX_GPU_COMPILER}")
else()
  # Debian's target for xsimd links xtl, which it does not define, so only the headers are taken.
  target_include_directories(shockmix_device_flags SYSTEM INTERFACE ${xsimd_INCLUDE_DIRS})
  target_compile_options(shockmix_common INTERFACE -fno-math-errno)
  target_compile_options(shockmix_device_flags INTERFACE -fno-trapping-math)
  set(cpu "${SHOCKMIX_CPU}")
  if(cpu STREQUAL "portable" AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    set(cpu x86-64-v3) # the first level with AVX2 and FMA
  elseif(cpu STREQUAL "portable")
    set(cpu "")
  endif()
  if(cpu)
    set(instruction_set "${cpu}")
    string(MAKE_C_IDENTIFIER "has_march_${cpu}" known)
    check_cxx_compiler_flag(-march=${cpu} ${known})
    # A target with the property RUNS_IN_BUILD is for the machine that builds, which may have an older CPU.
    target_compile_options(shockmix_common INTERFACE
                           $<$<NOT:$<BOOL:$<TARGET_PROPERTY:RUNS_IN_BUILD>>>:$<IF:$<BOOL:${${known}}>,-march,-mcpu>=${cpu}>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Keep whole states in registers, and do not clone a kernel for each of its run-time switches.
    target_compile_options(shockmix_device_flags INTERFACE --param=sra-max-scalarization-size-Ospeed=8192
                           -fno-unswitch-loops -fno-split-loops -fno-tree-vectorize)
    # These passes find next to nothing in a kernel's long, straight code, and take a third of its time to compile.
    target_compile_options(shockmix_device_flags INTERFACE -fno-gcse -fno-gcse-after-reload -fno-tree-pre
                           -fno-code-hoisting -fno-tree-vrp)
    # Longer searches for stores that may alias change next to nothing either.
    target_compile_options(shockmix_device_flags INTERFACE --param=ipa-max-aa-steps=100 --param=dse-max-alias-queries-per-store=32)
    # Ordering instructions before registers are assigned starts the divisions earlier.
    target_compile_options(shockmix_device_flags INTERFACE -fschedule-insns -fsched-pressure)
  endif()
  set(CMAKE_REQUIRED_LIBRARIES mvec)
  check_cxx_source_compiles([[extern "C" void _ZGVbN2v_exp(); int main() { _ZGVbN2v_exp(); }]] has_libmvec)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(has_libmvec)
    target_compile_definitions(shockmix_device_flags INTERFACE SHOCKMIX_HAVE_LIBMVEC)
    target_link_libraries(shockmix_device_flags INTERFACE mvec)
  endif()
endif()

# These checks would keep a kernel's every temporary in memory, and make it tens of times slower. Each access that is
# left is still checked, and so are indices and integer arithmetic.
if(SHOCKMIX_CHECKED AND NOT for_gpu)
  target_compile_options(shockmix_device_flags INTERFACE -O1 -fno-sanitize-address-use-after-scope
                         -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
endif()

if(SHOCKMIX_WERROR AND NOT SHOCKMIX_BACKEND STREQUAL "cuda") # nvcc reads -Werror as an option of its own
  target_compile_options(shockmix_common INTERFACE -Werror)
endif()

# Only these targets go through a GPU compiler. It never sees the headers of JSON, HDF5 or GoogleTest.
function(shockmix_kernels target)
  target_link_libraries(${target} PRIVATE shockmix_common shockmix_device_flags)
  shockmix_route(${target} COMPILER)
endfunction()

# Puts the compiler that built Kokkos in the place of a target's COMPILER or LINKER.
function(shockmix_route target tool)
  if(NOT for_gpu)
    return()
  endif()
  set(compiler "${Kokkos_CXX_COMPILER}")
  find_program(installed_wrapper nvcc_wrapper HINTS "${Kokkos_DIR}/../../../bin" NO_DEFAULT_PATH NO_CACHE)
  if(Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA" AND installed_wrapper)
    set(compiler "${installed_wrapper}")
  endif()
  set_property(TARGET ${target} PROPERTY CXX_${tool}_LAUNCHER env ${gpu_environment} "SHOCKMIX_GPU_TOOLS=${gpu_tools}"
               sh "${PROJECT_SOURCE_DIR}/cmake/use-compiler.sh" "${compiler}")
endfunction()
