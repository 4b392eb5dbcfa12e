foreach(part store decider)
  add_unit_test(test_journal_${part} SOURCES test_${part}.c campus.c LIBRARIES registry)
endforeach()
