# The library that traced programs use. It needs nothing but C++20 and the operating system.
add_library(lifeline_vocabulary INTERFACE)
target_include_directories(lifeline_vocabulary INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/trace>)
target_compile_features(lifeline_vocabulary INTERFACE cxx_std_20)

find_package(Threads REQUIRED)
add_library(lifeline_library STATIC
  memory/factory.cpp
  memory/first_fit_heap.cpp
  memory/pages.cpp
  memory/pool.cpp
  memory/tracing.cpp
  object/tracing.cpp
  ownership/holder_tracing.cpp
  ownership/weak_table.cpp
  record/event.cpp
  record/exceptions.cpp
  record/json_text.cpp
  record/recorder.cpp
  record/registry.cpp
  record/sources.cpp
  record/span.cpp
  record/store_trace.cpp)
if(WIN32)
  target_sources(lifeline_library PRIVATE record/system_windows.cpp record/trace_file_windows.cpp)
  target_compile_definitions(lifeline_library PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN)
else()
  target_sources(lifeline_library PRIVATE record/system_posix.cpp record/trace_file_posix.cpp)
endif()
add_library(lifeline::lifeline ALIAS lifeline_library)
set_target_properties(lifeline_library PROPERTIES OUTPUT_NAME lifeline POSITION_INDEPENDENT_CODE ON)
target_link_libraries(lifeline_library PUBLIC lifeline_vocabulary Threads::Threads)

option(LIFELINE_NO_RECORDING "Compile recording out of the library and of all that links to it" OFF)
if(LIFELINE_NO_RECORDING)
  target_compile_definitions(lifeline_library PUBLIC LIFELINE_NO_RECORDING)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" OR MINGW)
  target_sources(lifeline_library PRIVATE record/exception_hooks.cpp)
  # On their own in the archive, so that a program can link it without these options.
  set_source_files_properties(record/exception_hooks.cpp record/exit_hook.cpp
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # --undefined pulls the hooks in even when only a library later on the line throws.
  target_link_options(lifeline_library INTERFACE
    "LINKER:--wrap=__cxa_throw,--wrap=__cxa_rethrow,--wrap=__cxa_begin_catch"
    "LINKER:--wrap=_ZSt9terminatev,--wrap=_ZSt13set_terminatePFvvE,--wrap=_ZSt13get_terminatev"
    "LINKER:--wrap=__cxa_call_terminate,--undefined=__wrap___cxa_throw")
  if(MINGW)
    target_sources(lifeline_library PRIVATE record/exit_hook.cpp)
    target_link_options(lifeline_library INTERFACE "LINKER:--wrap=exit")
  endif()
endif()

# Inside another project, the library stays out of that project's install unless it is asked for.
option(LIFELINE_INSTALL "Install the library and its CMake package" ${on_its_own})
if(LIFELINE_INSTALL)
  include(install.cmake)
endif()
