add_compile_definitions(_GNU_SOURCE)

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

# A/B/test_NAME.c becomes the test A_B_NAME. The other C files of a folder are fixtures, for the
# tests in it and below it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${sources})
  string(REGEX REPLACE "/.*" "" library ${source})
  if(NOT library MATCHES "^(base|db|analysis)$")
    set(library harness)
  endif()
  set(libraries "")
  get_filename_component(folder ${source} DIRECTORY)
  while(folder)
    string(REPLACE "/" "_" fixtures ${folder}_fixtures)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER files EXCLUDE REGEX "/test_[^/]*$")
    if(files AND NOT TARGET ${fixtures})
      add_library(${fixtures} STATIC ${files})
      target_link_libraries(${fixtures} PUBLIC test_support ${library})
    endif()
    if(files)
      list(APPEND libraries ${fixtures})
    endif()
    get_filename_component(folder ${folder} DIRECTORY)
  endwhile()
  string(REGEX REPLACE "/test_(.*)\\.c$" "/\\1" name ${source})
  string(REPLACE "/" "_" name ${name})
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE ${libraries} test_support ${library})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endforeach()

add_library(stand_in_display MODULE stand_ins/display.c)
sightline_packages(stand_in_display PRIVATE sdl2)
target_link_libraries(stand_in_display PRIVATE m ${CMAKE_DL_LIBS})
target_compile_definitions(harness_run_pacing
                           PRIVATE STAND_IN_DISPLAY="$<TARGET_FILE:stand_in_display>")
add_dependencies(harness_run_pacing stand_in_display)

# Loaded before the real driver, by the tests of what happens when that is broken.
add_library(faulty_driver MODULE stand_ins/faulty_driver.c)
target_link_libraries(faulty_driver PRIVATE ${CMAKE_DL_LIBS})
foreach(name harness_doctor_drivers harness_doctor_run)
  add_dependencies(${name} faulty_driver)
  target_compile_definitions(${name} PRIVATE FAULTY_DRIVER="$<TARGET_FILE:faulty_driver>")
endforeach()

# Weston loads this, and has no sanitizers.
add_library(weston_seat MODULE stand_ins/weston_seat.c)
target_compile_options(weston_seat PRIVATE -fno-sanitize=all)
target_link_options(weston_seat PRIVATE -fno-sanitize=all)
add_dependencies(harness_window_onsets weston_seat)
target_compile_definitions(harness_window_onsets PRIVATE WESTON_SEAT="$<TARGET_FILE:weston_seat>")

sightline_packages(base_io_json PRIVATE json-glib-1.0)
sightline_packages(scenarios_canyon_tiff PRIVATE libtiff-4)
sightline_packages(analysis_data_other_programs PRIVATE xlsxwriter)

# The window's tests give it a second or two to draw, which a busy machine may not manage.
set_tests_properties(harness_run_window harness_run_declared PROPERTIES RUN_SERIAL ON)
