# A function for each command of the tool.

run <- function(scenario = "reference", ...) {
  execute("run", list(scenario), list(...))
}

# solve, sweep and rt hide functions of R's own once the package is attached, so they pass on the calls meant for those.
solve <- function(scenario, ...) {
  if (missing(scenario)) {
    return(base::solve(...))
  }
  if (is_scenario(scenario)) execute("solve", list(scenario), list(...)) else base::solve(scenario, ...)
}

compare <- function(...) {
  given <- list(...)
  is_option <- nzchar(names_of(given))
  scenarios <- lapply(given[!is_option], function(one) if (is_record(one)) list(one) else as.list(one))
  execute("compare", do.call(c, scenarios), given[is_option])
}

sweep <- function(scenario, vary, ...) {
  if (missing(scenario)) {
    return(base::sweep(...))
  }
  if (!is_scenario(scenario)) {
    return(if (missing(vary)) base::sweep(scenario, ...) else base::sweep(scenario, vary, ...))
  }
  if (!is_record(vary)) {
    refuse("vary is a list of each key's values, such as list(disease.r0 = c(1.5, 2)).")
  }
  are_numbers <- function(values) all(vapply(as.list(values), function(one) is.numeric(one) && length(one) == 1, NA))
  execute("sweep", list(scenario), list(vary = vary, ...), text_keys = names(Filter(Negate(are_numbers), vary)))
}

sensitivity <- function(scenario, method = "prcc", ...) {
  execute("sensitivity", list(scenario), list(method = method, ...))
}

fit <- function(scenario, data = NULL, ...) {
  result <- execute("fit", list(scenario), list(data = data, ...))
  result$estimates <- estimates_of(result$info)
  result
}

rt <- function(data, ...) {
  if (missing(data)) {
    return(stats::rt(...))
  }
  if (is.numeric(data) && all(names_of(list(...)) %in% c("", "n", "df", "ncp"))) {
    return(stats::rt(data, ...))
  }
  execute("rt", list(if (is.numeric(data)) counts_table(data) else data), list(...))
}

is_scenario <- function(value) is.character(value) || (is.list(value) && !is.object(value))

counts_table <- function(counts) {
  if (is.matrix(counts)) {
    return(as.data.frame(counts))
  }
  table <- data.frame(count = as.vector(counts))
  if (is.null(names(counts))) table else cbind(date = names(counts), table)
}

estimates_of <- function(info) {
  rows_of <- function(fitted) {
    field <- function(name, missing) {
      vapply(fitted$parameters, function(one) c(one[[name]], missing)[[1]], missing, USE.NAMES = FALSE)
    }
    data.frame(
      key = names(fitted$parameters),
      estimate = field("estimate", NA_real_), low = field("low", NA_real_), high = field("high", NA_real_),
      identifiable = field("identifiable", NA), on_bound = field("on_bound", NA)
    )
  }
  regions <- info[["regions"]]
  if (is.null(regions)) {
    return(rows_of(info))
  }
  do.call(rbind, unname(Map(function(region, fitted) cbind(region, rows_of(fitted)), names(regions), regions)))
}

execute <- function(command, subjects, options, text_keys = NULL) {
  if (!all(nzchar(names_of(options)))) {
    refuse("Every option needs a name, as in replicates = 100.")
  }
  scratch <- tempfile("agentepi-")
  dir.create(scratch)
  result <- NULL
  on.exit(if (is.null(result)) unlink(scratch, recursive = TRUE))

  folder <- folder_for(options, scratch)
  listener <- new_listener(options[["progress"]], basename(scratch))
  on.exit(listener$clear(), add = TRUE)
  files <- new_files(scratch, file.path(folder, "inputs"))
  own <- list(out = folder, no_report = isFALSE(options[["report"]]))
  words <- c(
    command, "--json", flags_of(c(own, options[!names(options) %in% c("out", "report", "progress")]), files),
    "--", subject_words(command, subjects, files)
  )
  info <- call_tool(words, listener$hear, function(text) reword(text, files))
  listener$finish()
  result <- load_result(command, folder, info, listener$warnings(), text_keys)
  result
}

folder_for <- function(options, scratch) {
  out <- options[["out"]]
  if (is.null(out)) {
    if (isTRUE(options[["resume"]])) refuse("resume needs out, the folder to go on with.")
    return(file.path(scratch, "results"))
  }
  if (!is.character(out) || !isTRUE(nzchar(out, keepNA = TRUE))) {
    refuse("out is the name of one folder.")
  }
  # normalizePath leaves a missing folder relative, and resolves the links of one that exists: a resume would differ.
  out <- path.expand(out)
  if (grepl("^([/\\\\]|[A-Za-z]:)", out)) out else file.path(getwd(), out)
}

subject_words <- function(command, subjects, files) {
  if (command == "rt") {
    return(flag_text(subjects[[1]], "data", files))
  }
  names <- if (length(subjects) > 1) paste("scenario", seq_along(subjects)) else "scenario"
  vapply(seq_along(subjects), function(index) scenario_word(subjects[[index]], names[index], files), "")
}
