# Turns R's values into the tool's arguments, and into files where an argument cannot hold them.

# These flags take a table, so a named list there is one of columns, where elsewhere it is KEY=VALUE.
table_flags <- c("data", "parameters", "populations", "covariate")

# These flags take one list with commas, where the others repeat.
comma_lists <- c("tables", "device")

# The package reads what the tool prints and writes, so it chooses their form.
reserved_flags <- c("format", "json", "quiet", "help")

names_of <- function(values) if (is.null(names(values))) character(length(values)) else names(values)

is_record <- function(value) is.list(value) && !is.null(names(value))

# Scenarios go to `scratch`. Tables go to `inputs`, which must last, since the saved scenario names them.
new_files <- function(scratch, inputs) {
  list2env(list(scratch = scratch, inputs = inputs, labels = character()))
}

flags_of <- function(options, files) {
  unlist(Map(flag_words, sub("_$", "", names(options)), options, list(files)), use.names = FALSE)
}

flag_words <- function(name, value, files) {
  flag <- paste0("--", gsub("_", "-", name, fixed = TRUE))
  if (name %in% reserved_flags) refuse(paste(name, "is not an option here: the package sets it."))
  if (is.null(value) || isFALSE(value)) return(NULL)
  if (isTRUE(value) && name != "set") return(flag)

  texts <- flag_values(name, value, files)
  if (name %in% comma_lists) texts <- paste(c(texts, "none"[length(texts) == 0]), collapse = ",")
  if (!all(nzchar(texts))) refuse(paste(name, "is empty."))

  # Joined to its flag, a value cannot be taken for another flag.
  paste0(flag, "=", texts, recycle0 = TRUE)
}

flag_values <- function(name, value, files) {
  is_keyed <- name %in% c("set", "vary", "free", "observe", "weight", "where", "covariate_where")
  if (name %in% table_flags && (is_record(value) || is.matrix(value))) {
    return(flag_text(value, name, files))
  }
  if (!is_keyed || is.null(names(value))) {
    return(vapply(as.list(value), flag_text, "", name, files))
  }
  pair <- function(key, item) paste0(key, "=", keyed_values(name, key, item, files))
  unlist(Map(pair, names(value), as.list(value)))
}

keyed_values <- function(name, key, value, files) {
  if (name == "set") return(toml_value(value, key, files))
  if (length(value) == 0) refuse(paste0(name, ": ", key, " has no values."))
  if (name == "vary") return(paste(vapply(as.list(value), toml_value, "", key, files), collapse = ","))
  texts <- vapply(as.list(value), flag_text, "", name, files)
  if (name == "free") paste(texts, collapse = ":") else texts
}

flag_text <- function(value, name, files) {
  if (is_record(value) || is.matrix(value)) return(table_file(as.data.frame(value, optional = TRUE), name, files))
  if (length(value) != 1 || is.na(value)) refuse(paste(name, "needs a value that is not NA."))
  if (name %in% table_flags) path.expand(plain_text(value)) else plain_text(value)
}

# `name` is the name of a list that gives none.
scenario_word <- function(scenario, name, files) {
  if (is.character(scenario) && length(scenario) == 1) return(path.expand(scenario))
  if (!is_record(scenario) || is.data.frame(scenario)) refuse("A scenario is a built-in name, a path or a named list.")

  # The tool takes paths in a file with this ending from the working folder.
  path <- file.path(files$scratch, paste0(name, ".agentepi-inline"))
  write_lines(toml_pairs(scenario, name, files), path)
  files$labels[path] <- name
  path
}

table_file <- function(table, name, files) {
  draft <- file.path(files$scratch, "draft")
  write_lines(csv_lines(table), draft)

  # Named by its contents, so that a resumed run finds the same scenario.
  path <- file.path(files$inputs, paste0(substr(tools::md5sum(draft), 1, 16), ".csv"))
  dir.create(files$inputs, showWarnings = FALSE, recursive = TRUE)
  if (!file.copy(draft, path, overwrite = TRUE)) refuse(paste("Cannot write to", files$inputs), class = NULL)
  unlink(draft)
  files$labels[path] <- paste0("data frame (", name, ")")
  path
}

write_lines <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

# Names the user's list or data frame in place of the file that carried it.
reword <- function(text, files) {
  for (path in names(files$labels)) {
    # The tool gives a path in full, or from the working folder.
    parts <- paste0("\\Q", strsplit(as_utf8(path), "[/\\\\]+")[[1]], "\\E")
    tails <- Reduce(function(part, rest) paste0(part, "[/\\\\]+", rest), parts, right = TRUE, accumulate = TRUE)
    place <- sprintf("(\\.\\.[/\\\\])*(%s)(:\\d+)?", paste(tails, collapse = "|"))
    found <- gregexpr(place, text, perl = TRUE)
    line <- strtoi(sub(".*:", "", regmatches(text, found)[[1]]), 10)
    row <- ifelse(endsWith(path, ".csv") & !is.na(line) & line > 1, paste(", row", line - 1L), "")
    regmatches(text, found) <- list(paste0(files$labels[[path]], row))
  }
  text
}
