# Fits and times samples for r_session.py, which keeps one R process for the whole run.
# A request is a line: call, family, n, samples, least seconds. The samples are in the file that
# the argument names, and the estimates replace them. The reply is a line: seconds for one sample,
# then any errors and warnings, separated by tabs.
library(survival)

path <- commandArgs(trailingOnly = TRUE)
control <- survreg.control()
processor_time <- function() sum(proc.time()[c("user.self", "sys.self")])

# Each call has an untimed `prepare`, and a `fit` that returns the location and the scale.
# Both compute the covariance matrix.
calls <- list(
  survreg = list(
    prepare = function(time, event, weibull) {
      list(time = time, event = event, dist = if (weibull) "weibull" else "gaussian")
    },
    fit = function(s) {
      time <- s$time
      event <- s$event
      found <- survreg(Surv(time, event) ~ 1, dist = s$dist, control = control, y = FALSE)
      c(found$coefficients, found$scale)
    }
  ),
  survreg.fit = list(
    prepare = function(time, event, weibull) {
      list(
        x = matrix(1, length(time)),
        y = cbind(if (weibull) log(time) else time, event),
        dist = survreg.distributions[[if (weibull) "extreme" else "gaussian"]]
      )
    },
    fit = function(s) {
      found <- survreg.fit(s$x, s$y, NULL, NULL, NULL, control, s$dist)$coefficients
      c(found[1], exp(found[2]))
    }
  )
)

answer <- function(call, weibull, n, count, least) {
  numbers <- matrix(readBin(path, "double", 2 * n * count), n)
  samples <- lapply(seq_len(count), function(i) {
    call$prepare(numbers[, i], numbers[, count + i], weibull)
  })
  messages <- character()
  note <- function(condition) messages <<- union(messages, conditionMessage(condition))
  fit_all <- function() {
    withCallingHandlers(
      tryCatch(vapply(samples, call$fit, numeric(2)), error = function(e) {
        note(e)
        matrix(NaN, 2, count)
      }),
      warning = function(w) {
        note(w)
        invokeRestart("muffleWarning")
      }
    )
  }
  # Garbage from reading the samples is not the fit's to collect.
  if (n * count > 1e4) gc()
  start <- processor_time()
  passes <- 0
  repeat {
    found <- fit_all()
    passes <- passes + 1
    seconds <- processor_time() - start
    if (seconds >= least) break
  }
  if (weibull) found <- rbind(1 / found[2, ], exp(found[1, ]))
  writeBin(as.vector(found), path)
  c(seconds / (passes * count), gsub("\\s+", " ", messages))
}

reply <- function(fields) {
  writeLines(paste(fields, collapse = "\t"))
  flush(stdout())
}

reply(c(as.character(getRversion()), packageDescription("survival")$Version))
requests <- file("stdin", "r")
while (length(line <- readLines(requests, 1))) {
  words <- strsplit(line, " ")[[1]]
  sizes <- as.numeric(words[3:5])
  reply(answer(calls[[words[1]]], words[2] == "weibull", sizes[1], sizes[2], sizes[3]))
}
