cmake_minimum_required(VERSION 3.18)
project(sightline VERSION 0.1.0 LANGUAGES C)

option(SIGHTLINE_TESTS "Build the tests" OFF)
option(SIGHTLINE_STRICT "Treat warnings as errors" OFF)
option(SIGHTLINE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(SIGHTLINE_FUZZ "Build the fuzzers, with Clang and the sanitizers" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Fused multiply-add rounds differently, and a seed must give the same scene on every machine.
add_compile_options(-ffp-contract=off)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wpointer-arith
                    -Wno-missing-field-initializers -Wno-overlength-strings)
add_compile_definitions(SIGHTLINE_VERSION="${PROJECT_VERSION}")
if(NOT APPLE)
  add_link_options(LINKER:--as-needed)
endif()
if(SIGHTLINE_STRICT)
  add_compile_options(-Werror)
endif()
if(SIGHTLINE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link -Wno-pass-failed)
endif()
if(SIGHTLINE_SANITIZE OR SIGHTLINE_FUZZ)
  if(CMAKE_BUILD_TYPE STREQUAL None)
    add_compile_options(-O1 -g1)
  endif()
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
include(cmake/modules.cmake)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME analysis)
foreach(folder base db scenarios shaders trials harness analysis)
  add_subdirectory(${folder})
endforeach()

# The program finds its studies at ../share/sightline, in the build tree as when installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/sightline)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/studies ${PROJECT_BINARY_DIR}/share/sightline/studies
     SYMBOLIC)
include(cmake/packages.cmake)

if(SIGHTLINE_TESTS OR SIGHTLINE_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
