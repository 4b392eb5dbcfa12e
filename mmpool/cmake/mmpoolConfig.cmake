# Defines mmpool::mmpool (static) and mmpool::shared.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/mmpoolTargets.cmake")
