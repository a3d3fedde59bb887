# Kokkos 3.4, which Debian 12 carries inside its Trilinos source package.

# Downloads and unpacks it below `work`, with private apt lists: the system's own are left alone.
function(shockmix_fetch_debian_kokkos work result)
  execute_process(COMMAND apt-get indextargets --no-release-info --format "$(REPO_URI) $(RELEASE) $(COMPONENT)"
                  OUTPUT_VARIABLE targets ERROR_QUIET)
  if(NOT targets MATCHES "([^ \n]+) (bookworm|trixie|stable|oldstable) main")
    message(FATAL_ERROR "Kokkos is not installed, its release cannot be downloaded, and this machine has no Debian "
                        "mirror. Install Kokkos with the ${SHOCKMIX_BACKEND} back end and set Kokkos_ROOT to it, or set "
                        "SHOCKMIX_KOKKOS_SOURCE to its source.")
  endif()
  file(WRITE "${work}/sources.list" "deb-src ${CMAKE_MATCH_1} bookworm main\n")
  file(MAKE_DIRECTORY "${work}/lists/partial" "${work}/parts")
  set(apt "${CMAKE_COMMAND}" -E chdir "${work}" apt-get -o "Dir::Etc::sourcelist=${work}/sources.list"
          -o "Dir::Etc::sourceparts=${work}/parts" -o "Dir::State::lists=${work}/lists"
          -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= -o Acquire::Retries=3)
  shockmix_run_logged("${work}/log" ${apt} update)
  shockmix_run_logged("${work}/log" ${apt} source --download-only trilinos=13.2.0-4)
  set(archive "${work}/trilinos_13.2.0.orig.tar.gz")
  shockmix_check_hash("${archive}" 0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90)
  file(MAKE_DIRECTORY "${work}/kokkos")
  shockmix_run_logged("${work}/log" tar -xzf "${archive}" -C "${work}/kokkos" --strip-components=3 --no-same-owner
                      --wildcards --no-wildcards-match-slash "*/packages/kokkos")
  set(${result} "${work}/kokkos" PARENT_SCOPE)
endfunction()

function(shockmix_is_debian_kokkos source result)
  file(STRINGS "${source}/CMakeLists.txt" major REGEX "Kokkos_VERSION_MAJOR 3")
  set(${result} "${major}" PARENT_SCOPE)
endfunction()

# Flags that Kokkos 3.4 needs under CUDA 13, for itself and for us: its half type no longer compiles, and it
# calls a form of cudaMemPrefetchAsync that is gone.
function(shockmix_old_kokkos_cuda_flags result)
  set(shim "${SHOCKMIX_CACHE}/cuda13_prefetch.hpp")
  file(CONFIGURE OUTPUT "${shim}" CONTENT [[
#pragma once
#include <cuda_runtime.h>
#if CUDART_VERSION >= 13000
inline cudaError_t cudaMemPrefetchAsync(const void* data, size_t bytes, int device, cudaStream_t stream) {
  cudaMemLocation where{};
  where.type = device == cudaCpuDeviceId ? cudaMemLocationTypeHost : cudaMemLocationTypeDevice;
  where.id = device;
  return cudaMemPrefetchAsync(data, bytes, where, 0, stream);
}
#endif
]])
  set(${result} "-DKOKKOS_CUDA_HALF_HPP_ -include ${shim}" PARENT_SCOPE)
endfunction()
