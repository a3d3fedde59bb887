# The target shockmix_cpu of a GPU build: the same source, built for the CPU as shockmix-cpu beside the program.
# `shockmix selftest` holds the GPU to its results.
include(ExternalProject)

set(inherited "")
foreach(name IN ITEMS CMAKE_BUILD_TYPE CMAKE_C_COMPILER CMAKE_CXX_COMPILER CMAKE_PREFIX_PATH CMAKE_SKIP_INSTALL_RPATH
                      HDF5_ROOT P4EST_ROOT SHOCKMIX_CACHE SHOCKMIX_CPU SHOCKMIX_KOKKOS_SOURCE SHOCKMIX_MPI
                      SHOCKMIX_OFFLINE SHOCKMIX_PICTURES xsimd_ROOT)
  string(REPLACE ";" "|" value "${${name}}")
  list(APPEND inherited "-D${name}=${value}")
endforeach()

# Kokkos_ROOT would name the GPU's Kokkos.
ExternalProject_Add(shockmix_cpu SOURCE_DIR "${PROJECT_SOURCE_DIR}" PREFIX "${PROJECT_BINARY_DIR}/cpu"
  BINARY_DIR "${PROJECT_BINARY_DIR}/cpu/build" LIST_SEPARATOR | EXCLUDE_FROM_ALL ON BUILD_ALWAYS ON USES_TERMINAL_BUILD ON
  CONFIGURE_COMMAND "${CMAKE_COMMAND}" -E env --unset=Kokkos_ROOT "${CMAKE_COMMAND}" -S <SOURCE_DIR> -B <BINARY_DIR>
                    -G "${CMAKE_GENERATOR}" -DSHOCKMIX_BACKEND=openmp -DBUILD_TESTING=OFF -DSHOCKMIX_TWIN=OFF
                    ${inherited}
  BUILD_COMMAND "${CMAKE_COMMAND}" --build <BINARY_DIR> --target shockmix
  INSTALL_COMMAND "${CMAKE_COMMAND}" -E copy_if_different <BINARY_DIR>/shockmix "${PROJECT_BINARY_DIR}/shockmix-cpu")
install(PROGRAMS "${PROJECT_BINARY_DIR}/shockmix-cpu" DESTINATION bin OPTIONAL)
