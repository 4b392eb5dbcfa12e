add_fuzzer(token SOURCES fuzz_token.c LIBRARIES handlers)
