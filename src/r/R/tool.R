# Finds the tool and runs it. ClientChannel.cs is the other end.

how_to_get <- paste(
  "With the .NET 10 SDK, run",
  "    dotnet pack src/AgentEpi.Cli -o packages",
  "    dotnet tool install --global AgentEpi.Cli --source packages",
  "in a clone of AgentEpi. Without .NET, pip install the agentepi wheel for your platform, which holds the tool.",
  "If the tool is not on the PATH, set AGENTEPI_TOOL to its file.",
  sep = "\n"
)

bad_input_code <- 2
seconds_to_stop <- 30

refuse <- function(text, class = "agentepi_bad_input") {
  stop(errorCondition(text, class = c(class, "agentepi_error")))
}

tool_path <- function() {
  named <- Sys.getenv("AGENTEPI_TOOL")
  found <- unname(Sys.which(if (nzchar(named)) path.expand(named) else "agentepi"))
  if (nzchar(found)) {
    return(found)
  }
  refuse(
    if (nzchar(named)) {
      paste0("AGENTEPI_TOOL is ", named, ", which is not a program. Correct it or unset it.")
    } else {
      paste("The agentepi tool was not found.", how_to_get)
    },
    "agentepi_tool_not_found"
  )
}

# Runs a command, passes on its messages as they come, and returns the JSON that it prints.
call_tool <- function(words, hear, reword) {
  tool <- tool_path()
  output <- tempfile()

  # processx starts it out of the terminal's reach, so Ctrl-C comes to R alone.
  process <- processx::process$new(
    tool, native_words(c("--client", words)),
    stdin = "|", stdout = output, stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE
  )
  on.exit(stop_tool(process))
  on.exit(unlink(output), add = TRUE)

  failure <- list()
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (message in lapply(process$read_error_lines(), parse_message, reword)) {
      if (message$kind %in% c("error", "plain")) failure <- c(failure, list(message)) else hear(message)
    }
  }
  process$wait()
  if (process$get_exit_status() != 0) fail(tool, process$get_exit_status(), failure)
  jsonlite::read_json(output, simplifyVector = TRUE)
}

# Outside Windows the tool reads its arguments as UTF-8 in any locale, and R leaves unmarked bytes as they are.
native_words <- function(words) {
  if (.Platform$OS.type != "windows") Encoding(words) <- "unknown"
  words
}

parse_message <- function(line, reword) {
  # Other lines are from the .NET runtime, a GPU's driver, or a tool that has no --client.
  if (!startsWith(line, '{"kind":') || !jsonlite::validate(line)) {
    return(list(kind = "plain", text = line))
  }
  message <- jsonlite::parse_json(line)
  message$text <- reword(message$text)
  message
}

# Lets a tool that is still running put its work away. A second Ctrl-C kills it.
stop_tool <- function(process) {
  on.exit(process$kill())
  if (process$is_alive()) {
    close(process$get_input_connection())
    process$wait(1000 * seconds_to_stop)
  }
}

fail <- function(tool, exit_code, messages) {
  text <- paste(vapply(messages, `[[`, "", "text"), collapse = "\n")
  if ("error" %in% vapply(messages, `[[`, "", "kind")) {
    refuse(text, if (exit_code == bad_input_code) "agentepi_bad_input")
  }
  if (exit_code == bad_input_code) {
    refuse(paste(tool, "is older than this package.", how_to_get), "agentepi_tool_not_found")
  }
  refuse(paste0(tool, " ended with code ", exit_code, ".\n", text), class = NULL)
}
