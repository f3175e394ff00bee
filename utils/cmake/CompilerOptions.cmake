# Compiler settings and output folders shared by every target of the stand-alone build.

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

add_compile_options(-Wall -Wextra -Wno-unused-parameter)
add_compile_options(-ffp-contract=off) # as in cdn-module.cmake, but for users' strategies too
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()
if(NS3_CDN_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_compile_options(-fno-semantic-interposition -fvisibility-inlines-hidden)
  add_link_options(LINKER:-Bsymbolic-functions) # fewer symbols to look up at start
  # A library that only registers TypeIds must still be loaded.
  add_link_options(LINKER:--no-as-needed)
endif()
if(NS3_CDN_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=undefined)
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(NS3_CDN_LOG)
  add_compile_definitions(NS3_LOG_ENABLE)
endif()
