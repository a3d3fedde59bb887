# CPack's settings, for a .deb and a tarball.
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The shockmix contributors" CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "shockmix solves shocks that hit gas bubbles, cavities that collapse in water,
underwater explosions and impacts, in one to three dimensions.

This build has the ${SHOCKMIX_BACKEND} back end and the ${instruction_set} instruction set.")
set(machine ${instruction_set})
if(NOT machine MATCHES "^x86-64")
  string(REPLACE "-default" "" machine "${CMAKE_SYSTEM_PROCESSOR}-${machine}")
endif()
if(NOT with_mpi)
  string(APPEND machine -no-mpi)
endif()
set(CPACK_PACKAGE_FILE_NAME shockmix-${PROJECT_VERSION}-${SHOCKMIX_BACKEND}-${machine})
if(for_gpu) # scripts/lib/bundle reads this.
  file(WRITE "${PROJECT_BINARY_DIR}/bundle-name" "shockmix-${PROJECT_VERSION}-${SHOCKMIX_BACKEND}-${gpu_arch}-${machine}")
endif()
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_PROJECT_CONFIG_FILE "${CMAKE_CURRENT_LIST_DIR}/package_check.cmake")
if(instruction_set STREQUAL "native" OR "${CMAKE_CXX_FLAGS}" MATCHES "-m(arch|cpu)=native")
  set(CPACK_SHOCKMIX_NATIVE ON)
endif()

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What dpkg-shlibdeps cannot see.
set(depends "")
set(recommends "")
if(TARGET PkgConfig::cairo)
  list(APPEND depends fonts-dejavu-core)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, ")
endif()
string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview, python3-h5py")
if(with_mpi AND "${MPI_C_LIBRARIES}" MATCHES "openmpi")
  list(APPEND depends openmpi-common) # the messages of Open MPI, which a refined run starts by itself
  list(APPEND recommends openmpi-bin)
elseif(with_mpi AND "${MPI_C_LIBRARIES}" MATCHES "mpich")
  list(APPEND recommends mpich)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN recommends ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
