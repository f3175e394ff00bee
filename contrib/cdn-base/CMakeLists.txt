find_library(CDN_BOOST_IOSTREAMS boost_iostreams)
find_path(CDN_BOOST_INCLUDE_DIR boost/iostreams/filter/zstd.hpp)
if(NOT CDN_BOOST_IOSTREAMS OR NOT CDN_BOOST_INCLUDE_DIR)
  message(WARNING "Skipping cdn-base: it needs Boost.Iostreams (Debian: libboost-iostreams-dev).")
  return()
endif()
include_directories(SYSTEM ${CDN_BOOST_INCLUDE_DIR})

build_lib(
  LIBNAME cdn-base
  SOURCE_FILES
    model/cdn-attribute.cc
    model/cdn-error.cc
    model/cdn-output-file.cc
    model/cdn-process.cc
    model/cdn-random.cc
    model/cdn-strategy.cc
    model/cdn-test.cc
    model/cdn-text.cc
    model/cdn-units.cc
    model/input/cdn-byte-source.cc
    model/input/cdn-decompression.cc
    model/input/cdn-encoding.cc
    model/input/cdn-gml.cc
    model/input/cdn-line-reader.cc
    model/input/cdn-table-header.cc
    model/input/cdn-table-reader.cc
    model/input/cdn-table-syntax.cc
  HEADER_FILES
    model/cdn-attribute.h
    model/cdn-compat.h
    model/cdn-error.h
    model/cdn-output-file.h
    model/cdn-process.h
    model/cdn-random.h
    model/cdn-strategy.h
    model/cdn-test.h
    model/cdn-text.h
    model/cdn-units.h
    model/input/cdn-byte-source.h
    model/input/cdn-encoding.h
    model/input/cdn-gml.h
    model/input/cdn-line-reader.h
    model/input/cdn-table-reader.h
    model/input/cdn-table-syntax.h
  LIBRARIES_TO_LINK
    ${libcore}
    ${CDN_BOOST_IOSTREAMS}
  TEST_SOURCES
    test/cdn-base-test.cc
    test/cdn-input-test.cc
)
