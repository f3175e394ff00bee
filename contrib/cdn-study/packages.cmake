find_package(SQLite3 QUIET)
cdn_require(SQLite3_FOUND SQLite libsqlite3-dev)
find_package(tomlplusplus QUIET)
cdn_require(tomlplusplus_FOUND toml++ libtomlplusplus-dev)
find_package(nlohmann_json QUIET)
cdn_require(nlohmann_json_FOUND nlohmann/json nlohmann-json3-dev)
find_package(CLI11 QUIET)
cdn_require(CLI11_FOUND CLI11 libcli11-dev)
find_package(Threads QUIET) # for replay; a source tree requires them already
if(cdn_missing)
  return()
endif()

# The users of this module need none of these libraries' headers.
foreach(library tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json CLI11::CLI11)
  include_directories(SYSTEM $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
include_directories(SYSTEM ${SQLite3_INCLUDE_DIRS})

# Without these two, a log's clients are not placed by their addresses.
set(location_libraries "")
set(location_macros "")
find_library(CDN_LIBLOC loc)
find_path(CDN_LIBLOC_INCLUDE_DIR libloc/database.h)
find_library(CDN_MAXMINDDB maxminddb)
find_path(CDN_MAXMINDDB_INCLUDE_DIR maxminddb.h)
foreach(library LIBLOC MAXMINDDB)
  if(CDN_${library} AND CDN_${library}_INCLUDE_DIR)
    include_directories(SYSTEM ${CDN_${library}_INCLUDE_DIR})
    list(APPEND location_libraries ${CDN_${library}})
    list(APPEND location_macros CDN_HAS_${library})
  endif()
endforeach()

# Where toml++ comes compiled, as in Debian, using that saves most of its compile time. The macros
# are options, because a source tree would pass definitions on to every user's script.
find_library(CDN_TOML_LIBRARY tomlplusplus)
set(toml_library "")
if(CDN_TOML_LIBRARY)
  set(toml_library ${CDN_TOML_LIBRARY})
  add_compile_options(-DTOML_HEADER_ONLY=0 -DTOML_SHARED_LIB=1)
endif()
