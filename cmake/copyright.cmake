# Installs, in `doc`, the terms under which this build may be passed on, and the notices of the code compiled into it.
if(with_mpi)
  set(terms "This program is linked with p4est, which is under the GNU General Public
License, version 2 or later. The program as a whole may therefore be passed on
only under that licence, and with its source. Running it binds you to nothing.
Debian has the licence in /usr/share/common-licenses/GPL-2, and it is published
at https://www.gnu.org/licenses/old-licenses/gpl-2.0.html.")
else()
  set(terms "This program is built without p4est, and may be passed on under the licence\nbelow.")
endif()
if(Kokkos_VERSION VERSION_LESS 4)
  set(kokkos_licence "BSD-3-Clause")
else()
  set(kokkos_licence "Apache-2.0 WITH LLVM-exception")
endif()
if(for_gpu)
  set(xsimd_name "xsimd, only in shockmix-cpu")
else()
  set(xsimd_name "xsimd ${xsimd_VERSION}")
endif()
file(READ "${PROJECT_SOURCE_DIR}/LICENSE" own_licence)
configure_file("${CMAKE_CURRENT_LIST_DIR}/copyright.in" "${PROJECT_BINARY_DIR}/copyright" @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/copyright" DESTINATION ${doc})

if(NOT installed_kokkos)
  install(FILES "${kokkos_source}/LICENSE" DESTINATION ${doc}/notices RENAME Kokkos OPTIONAL)
endif()
install(FILES /usr/share/doc/libcli11-dev/copyright DESTINATION ${doc}/notices RENAME CLI11 OPTIONAL)
install(FILES /usr/share/doc/nlohmann-json3-dev/copyright DESTINATION ${doc}/notices RENAME nlohmann_json OPTIONAL)
install(FILES /usr/share/doc/libfmt-dev/copyright DESTINATION ${doc}/notices RENAME fmt OPTIONAL)
install(FILES /usr/share/doc/libxsimd-dev/copyright DESTINATION ${doc}/notices RENAME xsimd OPTIONAL)
