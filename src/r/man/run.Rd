\name{run}
\alias{agentepi}
\alias{run}
\alias{solve}
\alias{compare}
\alias{sweep}
\alias{sensitivity}
\alias{fit}
\alias{rt}
\title{Run a Command of AgentEpi}
\description{
  \code{run} simulates an ensemble of outbreaks, and \code{solve} gives their deterministic twin. \code{compare} finds
  what scenarios avert against the first, and \code{sweep} runs a grid of values. \code{sensitivity} finds how much each
  uncertain key moves each outcome. \code{fit} calibrates a scenario to counts, and \code{rt} estimates the reproduction
  number from them.
}
\usage{
run(scenario = "reference", ...)
solve(scenario, ...)
compare(...)
sweep(scenario, vary, ...)
sensitivity(scenario, method = "prcc", ...)
fit(scenario, data = NULL, ...)
rt(data, ...)
}
\arguments{
  \item{scenario}{A built-in name, the path of a TOML file, or a named list with the same keys.}
  \item{vary}{A named list of the values of each key.}
  \item{method}{\code{"prcc"} or \code{"sobol"}.}
  \item{data}{A data frame or a path. \code{rt} also takes a vector of counts from day 0. Without it, \code{fit} takes
    the scenario's own observed counts.}
  \item{...}{Named options. \code{compare} takes its scenarios here, without names, the baseline first.}
}
\section{Options}{
  Any flag of the command is an option: \code{--si-mean 7} is \code{si_mean = 7}, and \code{--tree} is
  \code{tree = TRUE}.
  \describe{
    \item{\code{replicates}, \code{seed}}{In place of the scenario's own.}
    \item{\code{set}}{Changes to the scenario, as in \code{list(disease.r0 = 2)}.}
    \item{\code{parameters}}{A data frame with a column for each uncertain key, such as a fit's \code{draws}.}
    \item{\code{free}}{For \code{fit}: the range of each key, as in \code{list(disease.beta = c(0.1, 5))}.}
    \item{\code{observe}}{For \code{fit}: the column for each series, as in \code{c(I = "in_bed")}.}
    \item{\code{out}}{A folder that keeps the results. After an interrupt, add \code{resume = TRUE} to go on.}
    \item{\code{report}}{\code{FALSE} skips the figures and the report.}
    \item{\code{progress}}{\code{TRUE}, \code{FALSE}, or a function that takes the share done.}
  }
}
\section{Conditions}{
  The tool's warnings have the class \code{agentepi_warning}. Errors have the class \code{agentepi_error}, and also
  \code{agentepi_bad_input} or \code{agentepi_tool_not_found} where that is the cause.
}
\value{
  A list of the class \code{agentepi_result}. It has a data frame for each table, such as \code{trajectories},
  \code{outcomes} and \code{summary}, and:
  \item{info}{What the command prints with \code{--json}.}
  \item{warnings}{The tool's warnings.}
  \item{folder}{Without \code{out}, a temporary folder that goes when R ends.}
  \item{report}{The path of the report, or of the figure of a command that has none.}
  \item{scenario}{The path of the scenario with every change made, or after a fit with the estimates.}
}
\note{
  Calls that are meant for \code{base::solve}, \code{base::sweep} and \code{stats::rt} are passed on to them.
}
\seealso{\code{\link{show_report}}, \code{\link{tool_path}}}
\examples{
if (nzchar(Sys.which("agentepi"))) {
  result <- run("boarding-school", replicates = 100, set = list(disease.r0 = 2), report = FALSE)
  summary(result$outcomes$final_size)
}
}
