foreach(name calendar format record)
  add_unit_test(test_model_${name} SOURCES test_${name}.c LIBRARIES registry)
endforeach()
