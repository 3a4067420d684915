# Usage: Rscript peers.R PACKAGE FUNCTION, in the folder of the inputs.
# Prints the least seconds of the function's work, and then its answer.
arguments <- commandArgs(trailingOnly = TRUE)
suppressPackageStartupMessages(library(arguments[1], character.only = TRUE))
set.seed(1)

timed <- function(runs, work) {
  seconds <- numeric(runs)
  for (i in seq_len(runs)) seconds[i] <- system.time(answer <- work())[["elapsed"]]
  cat(sprintf("%.15g", c(min(seconds), answer)), "\n")
}

# A column for each variable of a table in long form: block, variable, value.
wide <- function(file) {
  long <- read.csv(file)
  tapply(long[[3]], long[1:2], identity)
}

gev <- function() {
  long <- read.csv("samples.csv")
  samples <- split(long$value, long$sample)
  timed(3, function() sapply(samples, function(x) -fgev(x, std.err = FALSE)$deviance / 2))
}

any_exceeds <- function() {
  correlation <- unname(as.matrix(read.csv("peers/des_moines.csv", header = FALSE)))
  upper <- rep(qt(1 - 1.25e-4, 25), 16)
  rule <- GenzBretz(maxpts = 1e9, abseps = 0.003 * 0.00174)
  timed(3, function() 1 - pmvt(upper = upper, corr = correlation, df = 25, algorithm = rule))
}

pair_test <- function() {
  x <- as.matrix(read.csv("pairs.csv"))
  timed(2, function() {
    test <- gofCopula(tCopula(df = 8, df.fixed = TRUE), x, N = 500, estim.method = "itau", ties = TRUE, verbose = FALSE)
    c(test$statistic, 1 + test$p.value)
  })
}

t_fit <- function() {
  x <- wide("sectors.csv")
  timed(7, function() {
    estimate <- coef(fitCopula(tCopula(dim = 16, dispstr = "un"), pobs(x), method = "itau.mpl", estimate.variance = FALSE))
    estimate[c(1, length(estimate))]
  })
}

# The timed fit is given windsql's order of roots. The two choose among the
# families by different rules, so the answer comes from a second fit, edge by
# edge, with windsql's families.
vine_fit <- function() {
  u <- pseudo_obs(wide("hours.csv"))
  edges <- read.csv("edges.csv", colClasses = "character")
  order <- rev(match(unique(c(edges$a, edges$b)), colnames(u)))
  loglik <- 0
  v <- u
  for (e in split(edges, seq_len(nrow(edges)))) {
    pair <- v[, c(e$a, e$b)]
    fit <- bicop(pair, family_set = sub("independent", "indep", e$copula), par_method = "mle", presel = FALSE, allow_rotations = FALSE)
    loglik <- loglik + fit$loglik
    v[, e$b] <- hbicop(pair, 1, fit)
  }
  timed(7, function() {
    vinecop(u, family_set = c("clayton", "frank", "gumbel"), structure = cvine_structure(order),
            par_method = "mle", selcrit = "loglik", presel = FALSE, allow_rotations = FALSE, cores = 2)
    loglik
  })
}

get(arguments[2])()
