# The man page and the shells' completions, which tools/manual writes during the build.
set(SHOCKMIX_ZSH_FOLDER share/zsh/site-functions CACHE STRING "Where zsh's completion goes, below the prefix")

# A shipped case answers to its path and to its file's name.
file(GLOB_RECURSE case_paths CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/cases" "${PROJECT_SOURCE_DIR}/cases/*.json")
list(TRANSFORM case_paths REPLACE "\\.json$" "")
list(FILTER case_paths INCLUDE REGEX "^[-A-Za-z0-9_./]+$") # the completions do not quote them
list(TRANSFORM case_paths REPLACE ".*/" "" OUTPUT_VARIABLE case_names)
list(APPEND case_names ${case_paths})
list(REMOVE_DUPLICATES case_names)

set(manual "${PROJECT_BINARY_DIR}/manual")
set(pages "${manual}/shockmix.1" "${manual}/shockmix.bash" "${manual}/_shockmix" "${manual}/shockmix.fish")
add_custom_command(OUTPUT ${pages}
                   COMMAND "${CMAKE_COMMAND}" -E make_directory "${manual}"
                   COMMAND shockmix_manual "${manual}" ${case_names}
                   DEPENDS shockmix_manual COMMENT "Writing the man page and the completions" VERBATIM)
add_custom_target(shockmix_pages DEPENDS ${pages})
add_dependencies(shockmix shockmix_pages)

install(FILES "${manual}/shockmix.1" DESTINATION share/man/man1)
install(FILES "${manual}/shockmix.bash" DESTINATION share/bash-completion/completions RENAME shockmix)
install(FILES "${manual}/_shockmix" DESTINATION "${SHOCKMIX_ZSH_FOLDER}")
install(FILES "${manual}/shockmix.fish" DESTINATION share/fish/vendor_completions.d)
