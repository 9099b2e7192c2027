add_executable(textured_scene textured_scene.c)
target_link_libraries(textured_scene ferrogl::GL m)
add_test(NAME examples/textured_scene COMMAND textured_scene)
