# Run by CPack. It counts the library once for each of its symbolic links, so this gives the .deb its true size.

function(run)
    execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
    set(output "${output}" PARENT_SCOPE)
endfunction()

list(FILTER CPACK_PACKAGE_FILES INCLUDE REGEX "\\.deb$")
foreach(package IN LISTS CPACK_PACKAGE_FILES)
    set(tree "${package}.tree")
    run(dpkg-deb --raw-extract "${package}" "${tree}")
    run(du --summarize --block-size=1K --apparent-size --exclude=DEBIAN "${tree}")
    string(REGEX MATCH "^[0-9]+" size "${output}")
    file(READ "${tree}/DEBIAN/control" control)
    string(REGEX REPLACE "Installed-Size: [0-9]+" "Installed-Size: ${size}" control "${control}")
    file(WRITE "${tree}/DEBIAN/control" "${control}")
    run(dpkg-deb --root-owner-group --build "${tree}" "${package}")
    file(REMOVE_RECURSE "${tree}")
endforeach()
