add_unit_test(test_import_cells SOURCES test_cells.c LIBRARIES registry)
add_unit_test(test_import_values SOURCES test_values.c LIBRARIES registry)
add_unit_test(test_import_memory SOURCES test_memory.c trial.c LIBRARIES registry)
add_fuzzer(import SOURCES fuzz_import.c trial.c LIBRARIES registry PkgConfig::ZIP)
