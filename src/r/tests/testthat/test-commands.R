test_that("run gives the tables of the command line", {
  local_empty_folder()
  result <- run("boarding-school", replicates = 5, seed = 1e5, set = list(disease.r0 = 2), report = FALSE)
  flags <- "--replicates 5 --seed 100000 --set disease.r0=2 --no-report --out typed"
  processx::run(tool_path(), c("run", "boarding-school", strsplit(flags, " ")[[1]]))
  for (name in c("trajectories", "outcomes", "summary")) {
    expect_identical(result[[name]], read.csv(file.path("typed", paste0(name, ".csv"))))
  }
  expect_null(result$traj)
  expect_output(print(result), "outcomes: 5 rows of replicate")
})

test_that("solve takes a list with dates, whatever the decimal mark", {
  withr::local_options(OutDec = ",")
  changes <- list(disease.r0 = 1.5, days = 400, start_date = as.Date("2020-02-28"))
  twin <- solve(town, set = changes, report = FALSE)$deterministic
  expect_equal(twin$R[401], final_size(1.5), tolerance = 1e-5)
  expect_identical(twin$date[3], as.Date("2020-03-01"))
})

test_that("compare finds that no contacts avert all but the first cases", {
  closed <- town_with(name = "007", intervention = list(list(type = "contacts", day = 0, factor = 0)))
  row <- subset(compare(town, closed, replicates = 4, report = FALSE)$comparison, outcome == "infections")
  expect_equal(list(row$baseline, row$scenario, row$mean), list("scenario 1", "007", 20))
})

test_that("sweep keeps numbers as numbers and text as text", {
  vary <- list(disease.r0 = c(1.5, 3), name = c("1:2:1", "a,b", "007"))
  result <- suppressWarnings(sweep(town, vary, replicates = 1, report = FALSE), "agentepi_warning")
  table <- subset(result$sweep, outcome == "final_size")
  expect_identical(table$name, rep(vary$name, 2))
  expect_equal(table$twin, vapply(table$disease.r0, final_size, 0), tolerance = 1e-4)
})

test_that("replicates take the rows of a data frame in turn", {
  outcomes <- run(town, parameters = data.frame(disease.r0 = c(0, 1.546)), replicates = 4, report = FALSE)$outcomes
  expect_equal(outcomes$disease.r0, c(0, 1.546, 0, 1.546))
  expect_equal(outcomes$final_size == 20, c(TRUE, FALSE, TRUE, FALSE))
})

test_that("sensitivity finds that R0 alone sets the final size", {
  priors <- list(list(key = "disease.r0", low = 2, high = 3), list(key = "disease.infectious", low = 2, high = 4))
  result <- sensitivity(town_with(uncertain = priors), "sobol", model = "twin", replicates = 256, report = FALSE)
  total <- subset(result$sensitivity, outcome == "final_size" & measure == "total")
  expect_identical(total$key, c("disease.r0", "disease.infectious"))
  expect_equal(total$value, c(1, 0), tolerance = 0.1)
})

test_that("fit finds the published rates in a data frame", {
  school <- data.frame(day = 1:14, in_bed = c(3, 6, 25, 75, 227, 296, 258, 236, 192, 126, 71, 28, 11, 7))
  result <- fit(
    "boarding-school", school, observe = c(I = "in_bed"),
    free = list(disease.beta = c(0.1, 5), disease.infectious = c(0.5, 10)),
    loss = "sse", uncertainty = "none", report = FALSE
  )
  expect_equal(result$estimates$estimate, c(1.66659, 2.26224), tolerance = 1e-4)
  expect_identical(result$estimates$low, c(NA_real_, NA_real_))
  expect_match(readLines(result$scenario), "beta = 1.666", all = FALSE)
})

test_that("rt of steady counts is one, on the dates of a table of onsets", {
  onsets <- table(rep(as.Date("2020-03-01") + 0:59, 1000))
  found <- rt(onsets, daily = TRUE, si_mean = 4, si_sd = 2, from = as.Date("2020-04-20"), report = FALSE)$rt
  expect_equal(found$date, as.Date("2020-04-20") + 0:9)
  expect_equal(found$rt, rep(1, 10), tolerance = 1e-3)
})

test_that("calls meant for R's own solve, sweep and rt reach them", {
  expect_equal(solve(diag(2, 2), c(2, 4)), c(1, 2))
  expect_equal(solve(a = diag(2, 2)), diag(0.5, 2))
  expect_equal(sweep(diag(2), 2, 1:2, "*"), diag(1:2))
  expect_equal(sweep(diag(2), MARGIN = 2, STATS = 1:2, FUN = "*"), diag(1:2))
  expect_identical(withr::with_seed(1, rt(3, df = 2)), withr::with_seed(1, stats::rt(3, 2)))
})

test_that("notebooks show the report in a frame of its own", {
  result <- run(town_with(name = '"></iframe><b>'))
  frame <- repr::repr_html(result)
  expect_match(frame, '^<iframe [^<>]* srcdoc="[^"<>]*&lt;h1[^"<>]*"></iframe>$')

  withr::defer(knitr::opts_knit$restore())
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  expect_identical(as.character(knitr::knit_print(result)), frame)

  withr::local_options(viewer = function(path) cat(file.size(path)))
  expect_output(show_report(result), as.character(file.size(result$report)))
})

test_that("out keeps a scenario that runs again, and leaves other tables alone", {
  local_empty_folder()
  dir.create("kept")
  writeLines(c("a", "1"), "kept/mine.csv")
  scenario <- regions_of(name = c("a", "b"), population = c(900, 1100))
  first <- run(scenario, out = "kept", tables = "outcomes", report = FALSE)
  expect_named(Filter(is.data.frame, unclass(first)), "outcomes")
  expect_identical(run("kept/scenario.toml", report = FALSE)$outcomes, first$outcomes)
  again <- run(scenario, out = "kept", tables = "outcomes", resume = TRUE, report = FALSE)
  expect_identical(again$outcomes, first$outcomes)
})
