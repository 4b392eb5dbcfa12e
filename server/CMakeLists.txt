find_package(llhttp REQUIRED)
pkg_check_modules(LIBUV REQUIRED IMPORTED_TARGET GLOBAL libuv>=1.40)

add_library(server STATIC
  accept.c access_log.c body.c config.c connection.c crowd.c date.c deadline.c exchange.c
  exchange_end.c head.c input.c listener.c output.c parser.c problem.c refusal.c reply.c request.c
  scan.c server.c stats.c stream.c target.c wake.c worker.c worker_lists.c)
target_include_directories(server PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(server PUBLIC mmpool::mmpool PkgConfig::LIBUV Threads::Threads
                             PRIVATE llhttp::llhttp)
