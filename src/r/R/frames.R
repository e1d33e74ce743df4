# Data frames to and from the tool's CSV.

text_columns <- c(
  "activity", "age", "agent", "baseline", "cost", "forecast", "future", "infector", "key", "layer", "measure",
  "not_fixed", "on_bound", "outcome", "region", "scenario", "series"
)
date_columns <- c("date", "start_date", "peak_date")

# After the day, these have a count for each stage, and a stage may have any name.
series_tables <- c("trajectories", "deterministic", "daily", "by_")

# The apostrophe that keeps a spreadsheet from running a name as a formula.
formula_guard <- "^'(?=\\s*[-=+@]|[\t\r])"

# Reads a table of results, in which only an empty cell is missing. `text_keys` are further columns of text.
read_table <- function(path, text_keys) {
  read <- function(...) utils::read.csv(path, check.names = FALSE, na.strings = "", encoding = "UTF-8", ...)
  names <- names(read(nrows = 1))
  is_text <- names %in% c(text_columns, as_utf8(as.character(text_keys)))
  if (any(startsWith(basename(path), series_tables))) is_text <- is_text & seq_along(names) < match("day", names)

  table <- read(colClasses = ifelse(is_text, "character", NA_character_))
  table[is_text] <- lapply(table[is_text], sub, pattern = formula_guard, replacement = "", perl = TRUE)
  is_date <- names %in% date_columns
  table[is_date] <- lapply(table[is_date], as.Date)
  is_empty <- vapply(table, is.logical, NA)
  table[is_empty] <- lapply(table[is_empty], as.double)
  table
}

csv_lines <- function(table) {
  columns <- Map(function(title, values) c(csv_cells(title), csv_cells(values)), names(table), table)

  # Beside text or dates, row names are what rbind left behind. Beside numbers alone they are labels.
  if (is.character(attr(table, "row.names")) && all(vapply(table, is.numeric, NA))) {
    columns <- c(list(csv_cells(c("", rownames(table)))), columns)
  }
  do.call(paste, c(unname(columns), sep = ","))
}

csv_cells <- function(values) {
  if (is.list(values) && !inherits(values, "POSIXlt") || NCOL(values) > 1) {
    refuse("A data frame's columns must be plain vectors, not lists or matrices.")
  }
  text <- plain_text(values)
  cells <- if (is.numeric(values)) {
    # The tool reads 1.546 among counts as 1546 where its neighbours suggest it. 1.5460 has one reading.
    sub("(\\.\\d{3})$", "\\10", text)
  } else {
    paste0('"', gsub('"', '""', text, fixed = TRUE), '"', recycle0 = TRUE)
  }

  # Not empty: in a table of one column, the tool would skip the line and lose a day.
  replace(cells, is.na(values), "NA")
}
