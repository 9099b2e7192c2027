# The targets, for the build tree and for an installation alike. Needs library_dir, include_dir and launcher.

add_library(ferrogl::GL SHARED IMPORTED GLOBAL)
set_target_properties(ferrogl::GL PROPERTIES
    IMPORTED_LOCATION "${library_dir}/libferrogl.so"
    IMPORTED_SONAME libGL.so.1
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")

add_executable(ferrogl::launcher IMPORTED GLOBAL)
set_target_properties(ferrogl::launcher PROPERTIES IMPORTED_LOCATION "${launcher}")
