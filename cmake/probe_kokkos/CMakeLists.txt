# Looks for an installed Kokkos with our back end. Imported targets belong to the folder that finds them,
# so an unsuitable Kokkos, such as Debian's Serial one, leaves no trace outside this one.
find_package(Kokkos 3.4 QUIET CONFIG COMPONENTS separable_compilation)
if(NOT Kokkos_FOUND)
  find_package(Kokkos QUIET CONFIG COMPONENTS separable_compilation) # some accept only their own major version
endif()
string(TOUPPER "${SHOCKMIX_BACKEND}" wanted)
set(gpus ${Kokkos_DEVICES})
list(FILTER gpus INCLUDE REGEX "^(CUDA|HIP|SYCL|OPENMPTARGET|OPENACC)$")
list(REMOVE_ITEM gpus ${wanted})
if(Kokkos_FOUND AND Kokkos_VERSION VERSION_GREATER_EQUAL 3.4 AND wanted IN_LIST Kokkos_DEVICES AND NOT gpus)
  set(installed_kokkos "${Kokkos_DIR}" PARENT_SCOPE)
else()
  if(Kokkos_FOUND)
    message(STATUS "Passing over Kokkos ${Kokkos_VERSION} (${Kokkos_DEVICES}) in ${Kokkos_DIR}: not for ${SHOCKMIX_BACKEND}")
  endif()
  unset(Kokkos_DIR CACHE)
endif()
