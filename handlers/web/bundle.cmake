# Makes of each page one script and one style sheet, named by their content. embed.cmake includes
# this at build time: it copies the files that `names` lists from BASE to a folder of the build,
# adds its own there, and leaves BASE and `names` for that folder.

set(site "${OUTPUT}.site")
file(REMOVE_RECURSE "${site}")
foreach(name IN LISTS names)
  configure_file("${BASE}/${name}" "${site}/${name}" COPYONLY)
endforeach()
set(BASE "${site}")

# Builds `entry` into built/, and sets `result` to the address of what it became.
function(bundle entry stem result)
  execute_process(
    COMMAND "${ESBUILD}" "${entry}" --bundle --minify --splitting --format=esm --charset=utf8
            --legal-comments=none --log-level=warning --loader:.svg=copy --outdir=built
            "--entry-names=${stem}-[hash]" "--chunk-names=${stem}.[name]-[hash]"
            "--metafile=${OUTPUT}.json"
    WORKING_DIRECTORY "${site}" COMMAND_ERROR_IS_FATAL ANY)
  get_filename_component(extension "${entry}" LAST_EXT)
  file(READ "${OUTPUT}.json" report)
  if(NOT report MATCHES "\"(built/${stem}-[A-Z0-9]+\\${extension})\"")
    message(FATAL_ERROR "esbuild made nothing of ${entry}")
  endif()
  set(${result} "${PREFIX}${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()

file(SHA256 "${site}/icon.svg" hash)
string(SUBSTRING "${hash}" 0 8 hash)
set(icon "built/icon-${hash}.svg")
configure_file("${site}/icon.svg" "${site}/${icon}" COPYONLY)

set(link " *<link rel=\"stylesheet\" href=\"${PREFIX}([^\"]+)\">\n")
file(GLOB pages RELATIVE "${site}" "${site}/*.html")
foreach(page IN LISTS pages)
  get_filename_component(stem "${page}" NAME_WE)
  file(READ "${site}/${page}" html)
  string(REPLACE "${PREFIX}icon.svg" "${PREFIX}${icon}" html "${html}")

  if(html MATCHES "<script type=\"module\" src=\"${PREFIX}([^\"]+)\">")
    bundle("${CMAKE_MATCH_1}" "${stem}" script)
    string(REPLACE "${PREFIX}${CMAKE_MATCH_1}" "${script}" html "${html}")
  endif()

  string(REGEX MATCHALL "${link}" links "${html}")
  list(JOIN links "" links)
  string(REGEX REPLACE "${link}" "@import './\\1';\n" imports "${links}")
  file(WRITE "${site}/${stem}.css" "${imports}")
  bundle("${stem}.css" "${stem}" sheet)
  string(REGEX REPLACE "${link}" "" html "${html}")
  string(REPLACE "</head>" "  <link rel=\"stylesheet\" href=\"${sheet}\">\n  </head>" html "${html}")
  file(WRITE "${site}/${page}" "${html}")
endforeach()

file(GLOB built RELATIVE "${site}" "${site}/built/*")
list(APPEND names ${built})
execute_process(COMMAND "${BROTLI}" --best --keep ${built} ${pages}
                WORKING_DIRECTORY "${site}" COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${GZIP}" -9 --no-name --keep ${built} ${pages}
                WORKING_DIRECTORY "${site}" COMMAND_ERROR_IS_FATAL ANY)
