# Errors, warnings, progress, Ctrl-C, and finding the tool.

test_that("bad input names the problem and no temporary file", {
  expect_error(
    run(town_with(disease = list(r0 = 2, infectous = 4))),
    '(^|\n)scenario: unknown key "disease.infectous". Did you mean "infectious"', class = "agentepi_bad_input"
  )
  expect_error(run("boarding-school", replicats = 3), "--replicates", class = "agentepi_bad_input")
  expect_error(run("boarding-school", 100), "needs a name", class = "agentepi_bad_input")
  expect_error(run(town_with(days = NA)), "days: .* NA", class = "agentepi_bad_input")
})

test_that("a bad cell is named by its row", {
  cases <- data.frame(day = 1:30, new_cases = replace(rep(5, 30), 8, "many"))
  expect_error(rt(cases, column = "new_cases", si_mean = 4, si_sd = 2), "^data frame \\(data\\), row 8: .*many")

  local_empty_folder()
  regions <- regions_of(name = c("a", "b"), population = c(5, -5))
  expect_error(solve(regions, out = "my results/1"), "^data frame \\(regions\\), row 2: ")
})

test_that("the tool's warnings are R's, and progress ends at one", {
  shares <- NULL
  expect_warning(
    result <- rt(
      rep(50, 30), method = "deaths", daily = TRUE, si_mean = 4, report = FALSE,
      progress = function(share) shares <<- c(shares, share)
    ),
    "--si-mean has no effect", class = "agentepi_warning"
  )
  expect_match(result$warnings, "--si-mean has no effect")
  expect_equal(shares, 1)
})

test_that("Ctrl-C stops the tool, which keeps its work", {
  skip_on_os("windows")
  local_empty_folder()
  start <- function(...) run("boarding-school", replicates = 1e7, threads = 1, out = "long", ...)
  press <- function(message) {
    if (grepl("[0-9]%", conditionMessage(message))) {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      Sys.sleep(1)
    }
    invokeRestart("muffleMessage")
  }
  ending <- tryCatch(withCallingHandlers(start(progress = TRUE), message = press), interrupt = function(e) "stopped")
  expect_identical(ending, "stopped")

  # A tool that was still running would hold the folder's lock, and the refusal would say that.
  expect_error(start(), "--resume to go on")
})

test_that("a missing tool says how to get it", {
  withr::local_envvar(PATH = "", AGENTEPI_TOOL = "")
  expect_error(run(), "dotnet tool install", class = "agentepi_tool_not_found")
})

test_that("a tool that sends no messages is explained", {
  skip_on_os("windows")
  local_tool <- function(code, test = parent.frame()) {
    path <- withr::local_tempfile(.local_envir = test)
    writeLines(c("#!/bin/sh", "echo No runtime >&2", paste("exit", code)), path)
    Sys.chmod(path, "755")
    withr::local_envvar(AGENTEPI_TOOL = path, .local_envir = test)
  }
  local_tool(2)
  expect_error(run(), "older than this package", class = "agentepi_tool_not_found")
  local_tool(131)
  expect_error(run(), "code 131.\nNo runtime", class = "agentepi_error")
})
