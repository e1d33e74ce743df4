# Users' text and numbers reach the tool, and come back, as they were.

places <- c(
  "NA", "007", "1e3", "true", "=1+1", "'quoted'", 'a "b", c\\d', "S\u00e3o \U0001F9A0", "$(touch x); `y`", "</b>"
)

test_that("names in a list come back as they were", {
  regions <- lapply(places, function(name) list(name = name, size = 100))
  scenario <- town_with(population = NULL, region = regions, travel = list(share = 0.1))
  result <- run(scenario, set = list(name = "a\"\\\n\x7f"), report = FALSE)
  expect_identical(result$outcomes_by_region$region, places)
  expect_identical(result$info$scenario$name, "a\"\\\n\x7f")
})

test_that("names in a data frame come back as they were, in the C locale too", {
  withr::local_locale(LC_CTYPE = "C")
  for (names in list(places, c("007", "08"))) {
    scenario <- regions_of(name = factor(names), population = 100)
    expect_identical(unique(solve(scenario, report = FALSE)$by_region$region), names)
  }
})

test_that("a stage with the name of a text column is still counted", {
  stage <- list(name = "baseline", duration = 4, infectiousness = 1, `next` = "recovered")
  expect_equal(run(town_with(disease = list(r0 = 2), stage = list(stage)), report = FALSE)$trajectories$baseline[1], 20)
})

test_that("a matrix is matched by its labels, and without them by its order", {
  infected_in_b <- function(travel) {
    scenario <- town_with(
      population = NULL, region = list(list(name = "a", size = 1000), list(name = "b", size = 1000)),
      initial = list(infectious = 20, region = "a"), travel = list(matrix = travel)
    )
    sum(subset(solve(scenario, report = FALSE)$by_region, region == "b")$new_infections)
  }
  one_way <- rbind(c(0.5, 0.5), c(0, 1))
  expect_gt(infected_in_b(one_way), 500)
  expect_equal(infected_in_b(structure(one_way, dimnames = list(c("b", "a"), c("b", "a")))), 0)
})

test_that("paths in a list start from the working folder", {
  local_empty_folder()
  writeLines(c('extends = "boarding-school"', "days = 3"), "base.toml")
  writeLines(c("day,factor", "0,0"), "factors.csv")
  scenario <- list(extends = "base.toml", intervention = list(list(type = "contacts", file = "factors.csv")))
  expect_equal(solve(scenario, report = FALSE)$deterministic$S, rep(762, 4))
})

test_that("three decimals are not thousands, a gap keeps its day, and each region keeps its name", {
  counts <- c(522, 1.546, NA, 470, 1.234, 501)
  cases <- data.frame(rep(c("NA", "007"), each = 6), 1:6, counts)
  names(cases) <- c("regi\u00e3o", "day", "ill")
  withr::local_locale(LC_CTYPE = "C")
  result <- suppressWarnings(fit(
    "boarding-school", cases, by = names(cases)[1], observe = c(I = "ill"), free = list(disease.beta = c(1, 3)),
    uncertainty = "none", report = FALSE
  ))
  expect_equal(subset(result$fit, region == "NA" & day %in% 1:6)$observed, counts)
  expect_setequal(result$estimates$region, c("NA", "007"))
})
