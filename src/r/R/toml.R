# R's values as TOML, each on one line.

toml_pairs <- function(values, name, files) {
  if (!all(nzchar(names(values)))) refuse(paste0(name, ": give all of these a name, or none."))
  values <- Filter(Negate(is.null), as.list(values))
  pair <- function(key, value) paste(toml_text(key), "=", toml_value(value, if (key == "file") name else key, files))
  as.character(Map(pair, names(values), values))
}

toml_value <- function(value, key, files) {
  if (is.null(value) || !(is.list(value) || is.atomic(value))) refuse(paste0(key, ": a scenario cannot hold this."))
  if (length(dim(value)) == 2) return(toml_table(value, key, files))
  if (!is.null(names(value))) return(paste0("{", toString(toml_pairs(value, key, files)), "}"))
  if (is.list(value) || length(value) != 1) {
    return(paste0("[", toString(vapply(as.list(value), toml_value, "", key, files)), "]"))
  }
  toml_scalar(value, key)
}

# A list of rows would lose the labels, by which the tool matches rows to ages or regions.
toml_table <- function(table, key, files) {
  if (!is.null(dimnames(table))) {
    return(toml_text(table_file(if (is.matrix(table)) as.data.frame.matrix(table) else table, key, files)))
  }
  toml_value(lapply(seq_len(nrow(table)), function(row) as.list(table[row, ])), key, files)
}

toml_scalar <- function(value, key) {
  if (is.na(value)) refuse(paste0(key, ": a scenario cannot hold NA."))
  if (is.character(value) || is.factor(value)) toml_text(as.character(value)) else tolower(plain_text(value))
}

# All but plain ASCII is escaped, so that no locale stands between the text and the tool.
toml_text <- function(text) {
  codes <- utf8ToInt(as_utf8(text))
  is_plain <- codes >= 32 & codes < 127 & !codes %in% utf8ToInt("\"\\")
  paste0('"', paste(ifelse(is_plain, intToUtf8(codes, TRUE), sprintf("\\U%08X", codes)), collapse = ""), '"')
}

# Text as UTF-8, numbers to their last digit, and dates as 2020-03-18.
plain_text <- function(values) {
  if (inherits(values, "difftime")) values <- as.numeric(values, units = "days")
  if (inherits(values, c("Date", "POSIXt"))) return(format(values))
  if (!is.numeric(values)) return(as_utf8(as.character(values)))

  values <- as.double(values)
  text <- sprintf("%.15g", values)
  is_rounded <- is.finite(values)
  is_rounded[is_rounded] <- as.double(text[is_rounded]) != values[is_rounded]
  text[is_rounded] <- sprintf("%.17g", values[is_rounded])
  text
}

# In the C locale, as under cron or in a container, enc2utf8 would spell out the bytes of a UTF-8 script.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(is_unmarked)) Encoding(text[is_unmarked]) <- "UTF-8"
  enc2utf8(text)
}
