library(testthat)
library(agentepi)

test_check("agentepi")
