\name{show_report}
\alias{show_report}
\title{Open a Result's Report}
\description{
  Opens the report in RStudio's viewer, or else in the browser. In Jupyter, and in R Markdown or Quarto with HTML
  output, a result shows its report by itself.
}
\usage{show_report(result)}
\arguments{\item{result}{What \code{\link{run}} or another command returned.}}
\value{The result, invisibly.}
