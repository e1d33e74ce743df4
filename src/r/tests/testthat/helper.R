# The tests run the real tool, which they find as the package does.

town <- list(
  days = 200, population = list(size = 2000), initial = list(infectious = 20), disease = list(r0 = 2, infectious = 4)
)

town_with <- function(...) replace(town, names(list(...)), list(...))

regions_of <- function(...) town_with(population = list(regions = data.frame(...)), travel = list(share = 0.1))

# Kermack and McKendrick's, for the town.
final_size <- function(r0) {
  2000 * stats::uniroot(function(share) 1 - share - 0.99 * exp(-r0 * share), c(0, 1), tol = 1e-12)$root
}

local_empty_folder <- function(test = parent.frame()) {
  withr::local_dir(withr::local_tempdir(.local_envir = test), .local_envir = test)
}
