option(SHOCKMIX_REQUIRE_TESTS "Fail, and do not just say so, if the tests lack something" OFF)
macro(lacking what)
  if(SHOCKMIX_REQUIRE_TESTS)
    message(FATAL_ERROR "The tests need ${what}.")
  endif()
  message(STATUS "Tests that need ${what} are left out")
  return()
endmacro()

if(SHOCKMIX_BACKEND STREQUAL "cuda") # Only NVIDIA's driver is known to refuse this kernel.
  add_executable(shockmix_refused_launch parallel/refused_launch.cpp)
  shockmix_kernels(shockmix_refused_launch)
  target_link_libraries(shockmix_refused_launch PRIVATE $<LINK_ONLY:shockmix_host>)
  shockmix_route(shockmix_refused_launch LINKER)
  add_test(NAME device.refused_launch COMMAND shockmix_refused_launch)
endif()

find_package(GTest CONFIG QUIET)
if(NOT TARGET GTest::gmock)
  lacking("GoogleTest and GoogleMock")
endif()

file(GLOB kernel_sources CONFIGURE_DEPENDS */*_kernels.cpp)
file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp)
set(pack_test "${CMAKE_CURRENT_SOURCE_DIR}/core/pack_test.cpp") # It needs the flags of a CPU's kernels.
list(REMOVE_ITEM sources "${pack_test}")
add_executable(shockmix_tests ${sources})
target_include_directories(shockmix_tests PRIVATE .)
target_link_libraries(shockmix_tests PRIVATE shockmix_host GTest::gmock)
# These only drive the kernels, and build faster without optimisation.
add_library(shockmix_unoptimized INTERFACE) # A linked target's options come last.
target_compile_options(shockmix_unoptimized INTERFACE -O0)
target_link_libraries(shockmix_tests PRIVATE shockmix_unoptimized)
set_source_files_properties("${pack_test}" PROPERTIES COMPILE_OPTIONS -O0)
if(SHOCKMIX_HOST_UNITY)
  set_target_properties(shockmix_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
shockmix_route(shockmix_tests LINKER)
if(NOT for_gpu)
  add_library(shockmix_test_kernels OBJECT ${kernel_sources} "${pack_test}")
  shockmix_kernels(shockmix_test_kernels)
  target_link_libraries(shockmix_test_kernels PRIVATE GTest::gmock)
  target_include_directories(shockmix_test_kernels PRIVATE .)
  target_link_libraries(shockmix_tests PRIVATE shockmix_test_kernels)
  target_compile_definitions(shockmix_tests PRIVATE SHOCKMIX_HOST_TEAMS)
endif()

include(GoogleTest)
set(timeout 600)
if(SHOCKMIX_CHECKED)
  set(timeout 3000) # The checks make a run about ten times slower.
endif()
gtest_discover_tests(shockmix_tests TEST_FILTER "-Teams*" NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
                     PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT ${timeout})
if(NOT for_gpu)
  add_test(NAME Teams COMMAND shockmix_tests --gtest_filter=Teams*)
  set_tests_properties(Teams PROPERTIES ENVIRONMENT "OMP_NUM_THREADS=32;OMP_WAIT_POLICY=passive;OMP_PROC_BIND=false")
endif()

add_test(NAME configure.refuses_finite_math
         COMMAND ${CMAKE_COMMAND} -DCMAKE_CXX_FLAGS=-Ofast -P "${PROJECT_SOURCE_DIR}/cmake/flags.cmake")
set_tests_properties(configure.refuses_finite_math PROPERTIES PASS_REGULAR_EXPRESSION "-Ofast erases the checks for NaN")
add_test(NAME configure.names_every_missing_library
         COMMAND ${CMAKE_COMMAND} -S "${PROJECT_SOURCE_DIR}" -B lacking -G "${CMAKE_GENERATOR}"
                 -DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON -DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON
                 -DCMAKE_DISABLE_FIND_PACKAGE_xsimd=ON)
set_tests_properties(configure.names_every_missing_library PROPERTIES
                     PASS_REGULAR_EXPRESSION "are missing:.*libhdf5-dev.*libfmt-dev.*libxsimd-dev")

# A Python that has the readers: the system's if it does, as Debian installs ParaView for that one.
foreach(candidate IN ITEMS python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import h5py, jsonschema, pytest, PIL" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(NOT failed)
    set(python ${candidate})
  endif()
endforeach()
if(NOT python)
  lacking("Python with pytest, h5py, jsonschema and Pillow")
endif()
set(environment "SHOCKMIX=$<TARGET_FILE:shockmix>" OMP_NUM_THREADS=1 SHOCKMIX_TEST_SECONDS=${timeout})
set(python_environment "")
if(SHOCKMIX_PYTHON)
  set(python "${Python_EXECUTABLE}")
  list(APPEND environment "PYTHONPATH=${PROJECT_BINARY_DIR}/python" PYTHONDONTWRITEBYTECODE=1)
endif()
if(SHOCKMIX_PYTHON AND SHOCKMIX_CHECKED) # Python itself is not built with the sanitizers, and leaks.
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=libasan.so OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(python_environment "LD_PRELOAD=${asan}:libstdc++.so.6" ASAN_OPTIONS=detect_leaks=0)
  list(JOIN python_environment " " words)
  list(APPEND environment "SHOCKMIX_PYTHON_ENVIRONMENT=${words}")
endif()
file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(file IN LISTS program_tests)
  get_filename_component(name "${file}" NAME_WE)
  add_test(NAME program.${name} COMMAND ${python} -B -m pytest -q -p no:cacheprovider "${file}")
  set_tests_properties(program.${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT ${timeout})
  set_tests_properties(program.${name} PROPERTIES COST 100) # These are the longest, so they start first.
endforeach()
set_property(TEST program.test_python APPEND PROPERTY ENVIRONMENT ${python_environment})
if(NOT SHOCKMIX_PYTHON)
  set_tests_properties(program.test_python PROPERTIES SKIP_RETURN_CODE 5) # Pytest ends so when it skips a whole file.
endif()
