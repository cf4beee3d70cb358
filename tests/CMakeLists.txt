file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC db)
sightline_packages(test_support PUBLIC sqlite3)
target_compile_definitions(test_support PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                                PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

add_subdirectory(fuzz)
if(NOT SIGHTLINE_TESTS)
  return()
endif()

# Before GCC 14, the leak check may misjudge where a library's thread-local storage lies, and crash.
set(leak_options print_suppressions=0:intercept_tls_get_addr=0)
set(environment
    "G_SLICE=always-malloc" "UBSAN_OPTIONS=print_stacktrace=1"
    "LSAN_OPTIONS=${leak_options}:suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.txt")

# FOLDER/test_NAME.c becomes the test FOLDER_NAME. A folder's other C files are shared by its tests.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB fixtures CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER fixtures EXCLUDE REGEX "/test_[^/]*$")
  if(folder MATCHES "^(analysis|export)$")
    set(libraries test_support analysis)
  elseif(folder MATCHES "^(cameras|shading|focus)$")
    set(libraries shaders_fixtures)
  elseif(TARGET ${folder} AND NOT folder STREQUAL shaders)
    set(libraries test_support ${folder})
  else()
    set(libraries test_support harness)
  endif()
  if(fixtures)
    add_library(${folder}_fixtures STATIC ${fixtures})
    target_link_libraries(${folder}_fixtures PUBLIC ${libraries})
    set(libraries ${folder}_fixtures)
  endif()
  foreach(source ${tests})
    string(REGEX REPLACE ".*/test_(.*)\\.c$" "${folder}_\\1" name ${source})
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${name} PRIVATE ${libraries})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
  endforeach()
endforeach()

# The window's tests give it a second or two to draw, which a busy machine may not manage.
set_tests_properties(harness_window PROPERTIES RUN_SERIAL ON)
