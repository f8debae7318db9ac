# Builds the examples against an installed pagesim. docs/library.md says how.
cmake_minimum_required(VERSION 3.16)
project(pagesim_examples CXX)

find_package(pagesim REQUIRED)

foreach(example replay emulator)
  add_executable(${example} ${example}.cc)
  target_link_libraries(${example} PRIVATE pagesim::pagesim)
endforeach()
