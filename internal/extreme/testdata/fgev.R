# Reads one sample to a line, and prints evd::fgev's log-likelihood for each, or
# NaN where it finds no regular optimum. fgev reports success on a plateau and at
# the edge of the support too, so an odd result, or one from few values, counts
# only if a much stricter search from it stays where it is.
library(evd)
for (line in readLines(file("stdin"))) {
  x <- as.numeric(strsplit(line, " ")[[1]])
  cost <- function(p) if (p[2] > 0) -sum(dgev(x, p[1], p[2], p[3], log = TRUE)) else Inf
  stays <- function(p) abs(optim(p, cost, control = list(reltol = 1e-15, maxit = 5000))$par[3] - p[3]) < 0.02
  loglik <- tryCatch(suppressWarnings({
    p <- fgev(x)$estimate
    if (abs(p[3]) < 0.5 && length(x) >= 20 || p[3] > -0.98 && p[3] < 3 && stays(p)) -cost(p) else NaN
  }), error = function(e) NaN)
  cat(sprintf("%.12f\n", loglik))
}
