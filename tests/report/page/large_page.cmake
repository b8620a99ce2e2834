file(REMOVE ten-million.html)
execute_process(COMMAND ${PROGRAM} --budget 10000000 --output ten-million.html
                OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
file(SIZE ten-million.html bytes)
file(READ ten-million.html page)
message(STATUS "The page has ${bytes} bytes")
if(bytes GREATER_EQUAL 2000000 OR NOT page MATCHES "in 10,000,000 simulations.*Where it looked"
   OR NOT printed MATCHES "The report is in /.*ten-million.html")
  message(FATAL_ERROR "It is too large, or lacks its history, or its path was not printed:\n${printed}")
endif()
