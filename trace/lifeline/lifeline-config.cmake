# What find_package(lifeline) reads. It defines the target lifeline::lifeline.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/lifeline-targets.cmake")
