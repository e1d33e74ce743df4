# Shows the tool's progress, and raises its warnings.

new_listener <- function(progress, scratch) {
  if (is.null(progress)) progress <- interactive() || isTRUE(getOption("jupyter.in_kernel"))
  warnings <- character()
  drawn <- 0

  draw <- function(line) {
    if (nzchar(line) || drawn > 0) {
      message("\r", formatC(line, width = -drawn), if (!nzchar(line)) "\r", appendLF = FALSE)
      drawn <<- nchar(line)
    }
  }
  show <- function(heard) {
    if (heard$kind == "progress") {
      draw(heard$text)
    } else if (!grepl(scratch, heard$text, fixed = TRUE)) {
      draw("")
      message(heard$text)
    }
  }
  hear <- function(heard) {
    if (heard$kind == "warning") {
      draw("")
      warnings <<- c(warnings, heard$text)
      warning(warningCondition(heard$text, class = "agentepi_warning"))
    } else if (isTRUE(progress)) {
      show(heard)
    } else if (is.function(progress) && heard$kind == "progress") {
      progress(heard$share)
    }
  }

  list(
    hear = hear,
    clear = function() draw(""),
    warnings = function() warnings,
    # The tool is silent about work that takes under a fifth of a second, and about its last moments.
    finish = function() hear(list(kind = "progress", text = "", share = 1))
  )
}
