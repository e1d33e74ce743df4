\name{tool_path}
\alias{tool_path}
\title{Find the Tool}
\description{
  The package runs the program that the environment variable \env{AGENTEPI_TOOL} names, or else \command{agentepi} on
  the \env{PATH}. Where there is none, the error says how to get it.
}
\usage{tool_path()}
\value{The path of the tool.}
