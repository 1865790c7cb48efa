# Builds against an installed placard; or with -DPLACARD_GIT=URL, fetches and builds placard too.
cmake_minimum_required(VERSION 3.21)
project(label LANGUAGES C)

if(PLACARD_GIT)
  include(FetchContent)
  FetchContent_Declare(placard GIT_REPOSITORY ${PLACARD_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(placard)
else()
  find_package(placard 1.0 REQUIRED)
endif()

add_executable(label label.c)
target_link_libraries(label PRIVATE placard::placard)

add_executable(label-static label.c)
target_link_libraries(label-static PRIVATE placard::static)
