# What all of the project's targets share.

if(RASTERLAB_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()

# Gives `target` the C++ files of the folders that follow, and the project's warnings.
function(rasterlab_sources target)
    foreach(folder IN LISTS ARGN)
        file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
        target_sources(${target} PRIVATE ${sources})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    if(RASTERLAB_UNIT STREQUAL "folder")
        set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    elseif(RASTERLAB_UNIT STREQUAL "library")
        set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    endif()
    set_target_properties(${target} PROPERTIES COMPILE_WARNING_AS_ERROR ${RASTERLAB_WERROR})
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wsign-conversion -Wpedantic)
    # A fused multiply-add would round differently from host to host.
    target_compile_options(${target} PRIVATE -ffp-contract=off)
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
        # GCC 12 warns of its own std::string (bug 105329).
        target_compile_options(${target} PRIVATE -Wno-restrict)
    elseif(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
        # Clang warns of what std::stable_sort uses inside GCC 12's library.
        target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
    endif()
endfunction()

# The static library rasterlab::<name>, from the folders that follow.
function(rasterlab_library name)
    set(target rasterlab_${name})
    add_library(${target} STATIC)
    add_library(rasterlab::${name} ALIAS ${target})
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
    set_property(GLOBAL APPEND PROPERTY RASTERLAB_LIBRARIES ${target})
    rasterlab_sources(${target} ${ARGN})
    if(RASTERLAB_SANITIZE)
        target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
    endif()
    if(RASTERLAB_SANITIZE AND NOT RASTERLAB_LONG_FUZZ)
        target_compile_options(${target} PRIVATE -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
    endif()
endfunction()

# Lets `target` include the inner headers of these top-level folders. Its users do not see them,
# and an include that points the wrong way does not compile.
function(rasterlab_sees target)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
    target_include_directories(${target} PRIVATE ${ARGN})
    if(RASTERLAB_HEADER_ONLY)
        target_link_libraries(${target} PRIVATE fmt::fmt-header-only)
    else()
        target_link_libraries(${target} PRIVATE fmt::fmt)
    endif()
endfunction()

# The headers under `folder` are the public API of `target`.
function(rasterlab_public_headers target folder)
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${folder}/*.hpp)
    target_sources(${target} PUBLIC FILE_SET HEADERS BASE_DIRS ${folder} FILES ${headers})
endfunction()
