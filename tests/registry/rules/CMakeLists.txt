foreach(name edits requisite meetings judge waitlist lottery draw registrar admission upkeep)
  add_unit_test(test_rules_${name} SOURCES test_${name}.c school.c LIBRARIES registry)
endforeach()
foreach(name memory random)
  add_unit_test(test_rules_${name} SOURCES test_${name}.c random_commands.c school.c
                LIBRARIES registry)
endforeach()
add_fuzzer(requisite SOURCES fuzz_requisite.c LIBRARIES registry)
