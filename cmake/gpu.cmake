# Finds the compiler of a GPU back end. Sets gpu_arch, the GPU to compile for, and gpu_environment, the variables that
# its compiler needs.

# Stops the configuration with a cause, and with the way to the CPU.
function(shockmix_refuse_gpu)
  string(CONCAT cause ${ARGN})
  message(FATAL_ERROR "${cause}\nTo run on the CPU, put SHOCKMIX_BACKEND=openmp before the script, or take the preset openmp.")
endfunction()

# Looks on the PATH, and then in the folders that follow `name`.
macro(shockmix_find_gpu_compiler name)
  find_program(SHOCKMIX_GPU_COMPILER ${name} PATHS ${ARGN} PATH_SUFFIXES bin)
  if(NOT SHOCKMIX_GPU_COMPILER)
    shockmix_refuse_gpu("The ${SHOCKMIX_BACKEND} back end needs ${name} on the PATH.")
  endif()
  execute_process(COMMAND "${SHOCKMIX_GPU_COMPILER}" --version OUTPUT_VARIABLE gpu_compiler_version ERROR_QUIET)
  get_filename_component(gpu_tools "${SHOCKMIX_GPU_COMPILER}" DIRECTORY)
endmacro()

set(SHOCKMIX_GPU_ARCH "$ENV{SHOCKMIX_GPU_ARCH}" CACHE STRING "The GPU to compile for, such as sm_86 or gfx90a; empty for this machine's")
set(gpu_arch "${SHOCKMIX_GPU_ARCH}")
set(gpu_environment "")
set(clang_host_optimization "$<$<CONFIG:Release>:SHELL:-Xarch_host ${SHOCKMIX_HOST_OPTIMIZATION}>") # For hipcc and icpx.
include(${CMAKE_CURRENT_LIST_DIR}/backends/${SHOCKMIX_BACKEND}.cmake)

# Kokkos's own configuration runs the compiler too.
foreach(variable IN LISTS gpu_environment)
  string(REGEX MATCH "^([^=]+)=(.*)" ignored "${variable}")
  set(ENV{${CMAKE_MATCH_1}} "${CMAKE_MATCH_2}")
endforeach()
set(ENV{PATH} "${gpu_tools}:$ENV{PATH}")
