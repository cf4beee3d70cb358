#!/usr/bin/env bash
# Times three mixed models beside lme4, whose start-up and reading do not count, and one of them on
# ten times the trials. Times are processor seconds. Needs Debian's r-cran-lmertest.
# Usage: compare_lme4.sh BUILD_FOLDER [STUDY_TIME.csv]
# The study has the columns log_time, technique, participant and scene. Without one, it is generated.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

OPENBLAS_NUM_THREADS=1 Rscript - "$1/bin/sightline-analyze" "$folder/data.csv" "${@:2}" <<'END'
suppressMessages(library(lmerTest))
options(contrasts = c("contr.sum", "contr.poly"), warn = -1)
arguments <- commandArgs(TRUE)
seconds <- function(time) sum(time[c("user.self", "sys.self", "user.child", "sys.child")])

study <- function(people, scenes = 50) {
  set.seed(1)
  d <- expand.grid(technique = paste0("t", 1:4), scene = paste0("c", 1:scenes), participant = paste0("p", 1:people))
  draw <- function(group, deviation) rnorm(nlevels(group), 0, deviation)[group]
  d$log_time <- round(with(d, 0.1 * as.integer(technique) + draw(participant, 0.3) + draw(scene, 0.25) +
    draw(participant:technique, 0.15) + draw(scene:technique, 0.18)) + rnorm(nrow(d), 2, 0.3), 3)
  d
}

# The best of five runs, with start-up, reading and the tests.
ours <- function(d, formula, options = NULL) {
  write.csv(d[all.vars(formula(formula))], arguments[2], row.names = FALSE, quote = FALSE)
  run <- function(table) {
    system2(arguments[1], c("mixed", arguments[2], "--formula", shQuote(formula), options, "--csv --table", table),
            stdout = TRUE, stderr = FALSE)
  }
  list(seconds = min(replicate(5, seconds(system.time(run("tests"))))), loglik = read.csv(text = run("fit"))$loglik)
}

compare <- function(name, d, formula, fit, options = NULL) {
  found <- ours(d, formula, options)
  time <- seconds(system.time(model <- fit(formula(formula), d)))
  cat(sprintf("%-10s R %6.2f s, Sightline %.3f s: %4.0f times as fast; log likelihoods %.4f and %.4f\n",
              name, time, found$seconds, time / found$seconds, logLik(model), found$loglik))
}

slopes <- "log_time ~ technique + (technique | participant) + (technique | scene)"
compare("study_time", if (length(arguments) > 2) read.csv(arguments[3]) else study(40), slopes, function(f, d) {
  model <- lmer(f, d)
  anova(model)
  model
})
compare("verbagg", transform(lme4::VerbAgg, r2 = +(r2 == "Y")), "r2 ~ Anger + Gender + btype + situ + (1 | id) + (1 | item)",
        function(f, d) glmer(f, d, family = binomial), "--family binomial --numeric Anger")
compare("InstEval", lme4::InstEval, "y ~ service + dept + (1 | s) + (1 | d)", lme4::lmer)
small <- ours(study(40), slopes)$seconds
cat(sprintf("Ten times the participants take %.1f times as long, and ten times the scenes %.1f times.\n",
            ours(study(400), slopes)$seconds / small, ours(study(40, 500), slopes)$seconds / small))
END
