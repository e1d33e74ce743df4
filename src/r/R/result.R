# What a command found, and how it is shown.

load_result <- function(command, folder, info, warnings, text_keys) {
  # The folder may also hold files of the user's, so its ledger says which are results.
  names <- unique(readLines(file.path(folder, ".agentepi"), encoding = "UTF-8"))
  names <- names[file.exists(file.path(folder, names))]
  first <- function(...) {
    found <- intersect(c(...), names)
    if (length(found) > 0) file.path(folder, found[1])
  }

  table_names <- names[endsWith(names, ".csv")]
  tables <- lapply(file.path(folder, table_names), read_table, text_keys)
  names(tables) <- tools::file_path_sans_ext(table_names)
  others <- list(
    command = command, info = info, warnings = warnings, folder = folder,
    report = first("report.html", "curves.png", paste0(command, ".png")),
    scenario = first("fitted.toml", "scenario.toml")
  )
  structure(c(tables, others), class = "agentepi_result")
}

# A list would answer $outcomes with outcomes_by_age, where only that was kept.
`$.agentepi_result` <- function(x, name) x[[name, exact = TRUE]]

print.agentepi_result <- function(x, ...) {
  tables <- Filter(is.data.frame, unclass(x))
  describe <- function(table) paste(prettyNum(nrow(table), big.mark = ","), "rows of", toString(names(table)))
  writeLines(c(
    paste0("agentepi ", x$command, ", in ", x$folder),
    sprintf("  $%s: %s", names(tables), vapply(tables, describe, ""))
  ))
  invisible(x)
}

show_report <- function(result) {
  if (!has_report(result)) refuse("This result has no report: it was made with report = FALSE, or its folder is gone.")

  # RStudio's viewer shows only what is in the session's temporary folder.
  copy <- tempfile("report-", fileext = paste0(".", tools::file_ext(result$report)))
  file.copy(result$report, copy)
  getOption("viewer", utils::browseURL)(copy)
  invisible(result)
}

has_report <- function(result) !is.null(result$report) && file.exists(result$report)

# For Jupyter, through repr.
report_html <- function(obj, ...) {
  if (!has_report(obj)) {
    return(NULL)
  }
  bytes <- readBin(obj$report, "raw", file.size(obj$report))
  if (endsWith(obj$report, ".png")) {
    picture <- gsub("\n", "", jsonlite::base64_enc(bytes), fixed = TRUE)
    return(paste0('<img alt="The figure" style="max-width: 100%" src="data:image/png;base64,', picture, '">'))
  }

  # A frame keeps the report's styles and the notebook's apart. On one line, Markdown leaves it alone.
  page <- as_utf8(rawToChar(bytes))
  entities <- c("&" = "&amp;", '"' = "&quot;", "<" = "&lt;", ">" = "&gt;", "\n" = "&#10;")
  for (letter in names(entities)) page <- gsub(letter, entities[[letter]], page, fixed = TRUE)
  style <- "width: 100%; height: 720px; border: 0"
  paste0('<iframe title="The report" sandbox style="', style, '" srcdoc="', page, '"></iframe>')
}

# For R Markdown and Quarto.
knit_result <- function(x, ...) {
  if (knitr::is_html_output() && has_report(x)) knitr::asis_output(report_html(x)) else print(x)
}
