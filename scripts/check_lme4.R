# Compares `mixed` with lme4, lmerTest, car and emmeans on seeded random designs: unbalanced, often
# singular, and some with an empty cell. Needs Debian's r-cran-lmertest, r-cran-car and r-cran-emmeans.
# Usage: Rscript check_lme4.R BUILD_FOLDER FIRST_SEED LAST_SEED [FOLDER]
# With a folder, it keeps each design and R's tables there, as tests/analysis/mixed/cases has them.
suppressMessages({
  library(lmerTest)
  library(emmeans)
})
options(contrasts = c("contr.sum", "contr.poly"), warn = -1)
emm_options(lmer.df = "satterthwaite")
arguments <- commandArgs(TRUE)
folder <- if (length(arguments) > 3) arguments[4] else tempdir()

formulas <- c(
  "y ~ a * b + (1 | p) + (1 | s)",
  "log(t) ~ a + (a | p) + (a | s)",
  "y ~ a * x + (1 + x || p) + (1 | s)",
  "y ~ g * a + (1 | p/a) + (0 + x | s)",
  "k ~ a + b + x + (1 | p) + (1 | s)",
  "sqrt(t) ~ a/b + log(x) + (b | p)",
  "y ~ 0 + a + b + (0 + b | p) + (1 | s:a)",
  "y ~ (a + b + g)^2 + I(x^2) + (x | p) + (1 | s)",
  "k ~ a * g + (b | p)",
  "log10(t) ~ a * b * g - a:b:g + scale(x) + (1 | p) + (1 | p:a) + (1 | p:b) + (1 | s)",
  "cbind(n, 6 - n) ~ a + x + (1 | p) + (1 | s)"
)

generate <- function(seed) {
  set.seed(seed)
  people <- sample(8:14, 1)
  d <- expand.grid(a = paste0("a", 1:sample(2:4, 1)), b = c("b1", "b2"),
                   s = sprintf("s%02d", 1:sample(4:7, 1)), p = sprintf("p%02d", 1:people))
  d$g <- factor(ifelse(as.integer(d$p) %% 3 == 0, "g1", "g2"))
  d$x <- round(runif(nrow(d), 1, 5), 2)
  draw <- function(group) rnorm(nlevels(group), 0, sample(c(0, 0.3, 0.6, 1), 1))[group]
  eta <- 0.2 * as.integer(d$a) - 0.1 * d$x + draw(d$p) + draw(d$s) + draw(d$p:d$a) + draw(d$p:d$b) +
    draw(d$s:d$a) / 2 + draw(d$p) * d$x / 4
  d$y <- round(eta + rnorm(nrow(d)), 2)
  d$t <- round(exp(1 + d$y / 3), 2)
  d$k <- rbinom(nrow(d), 1, plogis(eta))
  d$n <- rbinom(nrow(d), 6, plogis(eta))
  d <- d[runif(nrow(d)) < runif(1, 0.4, 0.9), ]
  if (seed %% 3 == 0) d <- d[!(d$a == "a2" & d$b == "b2"), ]
  droplevels(d)
}

tables_of <- function(formula, d, binomial) {
  tight <- list(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-9))
  # emmeans finds the transform in the call, so that must hold the formula itself.
  model <- if (binomial) {
    control <- do.call(glmerControl, c(tight, tolPwrss = 1e-11))
    eval(bquote(glmer(.(formula), d, family = "binomial", control = control)))
  } else {
    eval(bquote(lmer(.(formula), d, control = do.call(lmerControl, tight))))
  }
  tests <- if (binomial) {
    with(car::Anova(model, type = 3)[-1, ], data.frame(df1 = Df, chi2 = Chisq))
  } else {
    with(na.omit(anova(model)), data.frame(df1 = NumDF, df2 = DenDF, f = `F value`))
  }
  grid <- emmeans(model, "a", type = "response", data = d)
  means <- setNames(summary(grid)[2:6], c("mean", "se", "df", "ci_low", "ci_high"))
  contrasts <- summary(pairs(grid), infer = TRUE)
  contrasts <- setNames(contrasts[c(2:6, ncol(contrasts) - 1:0)],
                        c("estimate", "se", "df", "tukey_low", "tukey_high", "statistic", "p_tukey"))
  list(fit = data.frame(loglik = logLik(model)[1], sigma = sigma(model), singular = +isSingular(model)),
       tests = tests, means = means, contrasts = contrasts,
       coefficients = setNames(data.frame(coef(summary(model))[, 1:2]), c("estimate", "se")))
}

difference <- function(ours, theirs) {
  if (nrow(ours) != nrow(theirs)) return(Inf)
  a <- sapply(ours[names(theirs)], as.numeric)
  b <- sapply(theirs, function(column) ifelse(is.finite(column), column, NA))
  if (any(is.na(a) != is.na(b))) Inf else max(0, abs(a - b) / (abs(b) + 0.05), na.rm = TRUE)
}

for (seed in arguments[2]:arguments[3]) {
  text <- formulas[seed %% length(formulas) + 1]
  binomial <- grepl("^(k|cbind)", text)
  d <- generate(seed)
  stem <- file.path(folder, seed)
  write.csv(d[all.vars(formula(text))], paste0(stem, ".csv"), row.names = FALSE, quote = FALSE)
  options <- paste(c("--formula", shQuote(text), if (grepl("x", text)) "--numeric x",
                     if (binomial) "--family binomial", "--means a"), collapse = " ")
  theirs <- suppressMessages(tables_of(formula(text), d, binomial))
  # In a/b, lmerTest tests `a` at the first level of b only.
  if (grepl("a/b", text)) theirs$tests <- NULL
  ours <- lapply(setNames(nm = names(theirs)), function(table) {
    write.csv(signif(data.frame(theirs[[table]]), 8), paste0(stem, ".", table, ".csv"),
              row.names = FALSE, quote = FALSE, na = "")
    read.csv(text = system2(file.path(arguments[1], "bin/sightline-analyze"), stdout = TRUE, stderr = FALSE,
                            c("mixed", paste0(stem, ".csv"), options, "--all-columns --table", table)))
  })
  if (!is.null(ours$tests)) ours$tests <- ours$tests[ours$tests$df1 > 0, ]
  writeLines(options, paste0(stem, ".options"))
  gain <- ours$fit$loglik - theirs$fit$loglik
  worst <- mapply(difference, ours, theirs)
  verdict <- if (gain > 0.001) "better optimum" else if (gain > -0.001 && max(worst) < 0.01) "same" else "DIFFERS"
  cat(sprintf("%d %s: singular %d, log likelihood %+.1e, %s by %.1e; %s\n", seed, verdict,
              theirs$fit$singular, gain, names(which.max(worst)), max(worst), text))
}
