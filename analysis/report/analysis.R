# Fits the mixed models of Sightline's report and tests its hypotheses again, from the trials.csv
# beside this file. Run it with `Rscript analysis.R`. It needs lme4 and lmerTest, for a model's
# contrasts emmeans, and for a scale survival.
suppressMessages(library(lmerTest))
options(contrasts = c("contr.sum", "contr.poly"))
has_emmeans <- requireNamespace("emmeans", quietly = TRUE)
if (has_emmeans) {
  emmeans::emm_options(lmer.df = "satterthwaite", lmerTest.limit = Inf,
                       msg.interaction = FALSE, msg.nesting = FALSE)
} else {
  message("Install emmeans to get the contrasts and the hypotheses too.")
}

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- if (length(script)) dirname(gsub("~+~", " ", script[1], fixed = TRUE)) else "."
trials <- read.csv(file.path(folder, "trials.csv"), colClasses = "character", check.names = FALSE,
                   na.strings = character(), encoding = "UTF-8")
# An export for Excel starts with a byte order mark; an apostrophe guards text in any export.
names(trials)[1] <- "participant"
trials[] <- lapply(trials, function(column) sub("^'", "", column))
for (flag in intersect(c("training", "excluded"), names(trials))) {
  trials <- trials[trials[[flag]] != "1", ]
}
trials <- trials[!trials$status %in% c("aborted", "started"), ]

# A rule is written as for --where.
passes <- function(rule) {
  parts <- regmatches(rule, regexec("^([^=!<>]+)([=!<>]=?)(.*)$", rule))[[1]]
  column <- trials[[trimws(parts[2])]]
  if (parts[3] %in% c("=", "==", "!=")) {
    (column %in% trimws(c(parts[4], strsplit(parts[4], ",")[[1]]))) == (parts[3] != "!=")
  } else {
    get(parts[3])(as.numeric(column), as.numeric(parts[4])) %in% TRUE
  }
}

is_usual <- function(values, rule) {
  method <- sub(":.*", "", rule)
  middle <- switch(method, sd = mean(values), mad = median(values),
                   iqr = quantile(values, c(0.25, 0.75)))
  spread <- switch(method, sd = sd(values), mad = mad(values), iqr = IQR(values))
  reach <- if (isTRUE(spread > 0)) spread * as.numeric(sub(".*:", "", rule)) else Inf
  values >= min(middle) - reach & values <= max(middle) + reach
}

select_rows <- function(rules, measure = NULL) {
  if (!any(grepl("^section *[=!]", rules))) rules <- c(rules, "section=main")
  rows <- trials[Reduce(`&`, lapply(rules, passes)), ]
  if (is.null(measure)) return(rows)
  rows[[measure]] <- as.numeric(rows[[measure]])
  rows[!is.na(rows[[measure]]), ]
}

# The same text for rows that have the same levels of these columns.
cell_of <- function(rows, columns) {
  do.call(paste, c(list(character(nrow(rows))), unname(rows[columns]), sep = "\r"))
}

fit <- function(title, text, rules, outliers = NULL, logistic = FALSE) {
  cat("\n== ", title, "\n", text, "\n", sep = "")
  formula <- as.formula(text)
  rows <- select_rows(rules, all.vars(formula)[1])
  if (!is.null(outliers)) {
    cell <- cell_of(rows, c("task", all.vars(lme4::nobars(formula))[-1]))
    rows <- rows[ave(eval(formula[[2]], rows), cell, FUN = function(x) is_usual(x, outliers)) == 1, ]
  }
  for (name in all.vars(formula)[-1]) rows[[name]] <- factor(rows[[name]], unique(rows[[name]]))
  # emmeans finds the transform in the call, so that must hold the formula itself.
  suppressMessages(if (logistic) {
    control <- glmerControl(optimizer = "bobyqa", tolPwrss = 1e-11)
    eval(bquote(glmer(.(formula), rows, family = "binomial", control = control)))
  } else {
    eval(bquote(lmer(.(formula), rows, control = lmerControl(optimizer = "bobyqa"))))
  })
}

unfitted <- function(title) cat("\n== ", title, "\nThis has no mixed model.\n", sep = "")

fixed_factors <- function(model) all.vars(lme4::nobars(formula(model)))[-1]

# Type III tests, and every two levels of each factor.
explore <- function(model) {
  terms <- attr(terms(model), "term.labels")
  tests <- if (!lme4::isGLMM(model) && length(terms)) anova(model)
  for (i in seq_along(terms)) {
    if (lme4::isGLMM(model)) {
      own <- attr(model.matrix(model), "assign") == i
      b <- fixef(model)[own]
      chi2 <- drop(b %*% solve(as.matrix(vcov(model))[own, own], b))
      cat(sprintf("%s: chi2(%d) = %.4f, p = %.4g\n", terms[i], sum(own), chi2,
                  pchisq(chi2, sum(own), lower.tail = FALSE)))
    } else {
      cat(sprintf("%s: F(%d, %.2f) = %.4f, p = %.4g\n", terms[i], tests$NumDF[i], tests$DenDF[i],
                  tests$`F value`[i], tests$`Pr(>F)`[i]))
    }
  }
  for (name in if (has_emmeans) setdiff(fixed_factors(model), "task")) {
    means <- emmeans::emmeans(model, name, type = "response")
    table <- summary(pairs(means), infer = TRUE, adjust = "none")
    table$p.value <- p.adjust(table$p.value, "holm")
    print(data.frame(table), digits = 4, row.names = FALSE)
  }
}

# `weights` has the weights of each named factor's levels.
cell_weights <- function(cells, weights) {
  own <- rep(1, nrow(cells))
  for (name in intersect(names(weights), names(cells))) {
    own <- own * weights[[name]][as.character(cells[[name]])]
  }
  unname(own)
}

# This and the next two give a contrast's estimate, SE and df.
model_contrast <- function(model, weights) {
  if (!has_emmeans) return(NULL)
  named <- intersect(names(weights), fixed_factors(model))
  means <- emmeans::emmeans(model, if (length(named)) named else ~1)
  own <- cell_weights(data.frame(summary(means), check.names = FALSE), weights[named])
  summary(emmeans::contrast(means, list(planned = own)), type = "link")
}

# Of the participants' means, or of their slopes through those. Every group counts alike.
means_contrast <- function(title, measure, rules, weights, between, within, average_by = NULL,
                           slope = NULL, outliers = NULL, transform = identity) {
  cat("\n== ", title, "\nFrom the participants' ", if (is.null(slope)) "means" else "slopes", "\n",
      sep = "")
  rows <- select_rows(rules, measure)
  for (name in within) rows <- rows[rows[[name]] != "", ]
  rows$.y <- transform(rows[[measure]])
  if (!is.null(outliers)) {
    cell <- cell_of(rows, c(between, within, average_by))
    rows <- rows[ave(rows$.y, cell, FUN = function(x) is_usual(x, outliers)) == 1, ]
  }
  average <- function(rows, by) aggregate(rows[".y"], rows[c("participant", between, by)], mean)
  means <- average(rows, c(within, average_by))
  within <- setdiff(within, slope)
  if (!is.null(slope)) {
    lines <- split(means, cell_of(means, c("participant", within, average_by)))
    means <- do.call(rbind, lapply(lines, function(line) {
      x <- as.numeric(line[[slope]])
      replace(line[1, ], ".y", cov(x, line$.y) / var(x))
    }))
    means <- means[!is.na(means$.y), ]
  }
  cells <- length(unique(cell_of(means, c(within, average_by))))
  means <- average(means[table(means$participant)[means$participant] == cells, ], within)
  # A weight is shared among the cells that differ only in factors that the contrast does not name.
  shares <- function(rows, factors) {
    cells <- unique(cbind(rows[factors], .cell = cell_of(rows, factors)))
    alike <- ave(seq_len(nrow(cells)), cell_of(cells, intersect(factors, names(weights))),
                 FUN = length)
    (cell_weights(cells, weights) / alike)[match(cell_of(rows, factors), cells$.cell)]
  }
  means$.y <- means$.y * shares(means, within)
  people <- aggregate(means[".y"], means[c("participant", between)], sum)
  group <- cell_of(people, between)
  own <- shares(people, between) / ave(people$.y, group, FUN = length)
  df <- nrow(people) - length(unique(group))
  variance <- sum((people$.y - ave(people$.y, group))^2) / df
  list(estimate = sum(own * people$.y), SE = sqrt(variance * sum(own^2)), df = df)
}

# Of the panes' Bradley-Terry scores: a conditional logit, with errors clustered by participant.
scale_contrast <- function(title, rules, weights) {
  if (!requireNamespace("survival", quietly = TRUE)) return(message("Install survival for ", title))
  cat("\n== ", title, "\nFrom the Bradley-Terry scale of the panes\n", sep = "")
  rows <- select_rows(rules)
  offered <- if (is.null(rows$panes_offered)) rows$panes else rows$panes_offered
  offers <- strsplit(ifelse(offered == "", rows$panes, offered), "|", fixed = TRUE)
  choices <- do.call(rbind, lapply(seq_along(offers), function(i) {
    others <- offers[[i]][offers[[i]] != rows$answer[i]]
    if (length(others) %in% c(0, length(offers[[i]]))) return(NULL)
    data.frame(trial = i, judge = rows$participant[i], pane = c(rows$answer[i], others),
               chosen = c(TRUE, rep(FALSE, length(others))))
  }))
  panes <- unique(choices$pane)
  choices$x <- outer(choices$pane, panes[-1], "==") + 0
  strata <- survival::strata
  model <- survival::coxph(survival::Surv(rep(1, length(chosen)), chosen) ~ x + strata(trial),
                           choices, cluster = judge, ties = "breslow")
  own <- unname(weights$pane[panes[-1]])
  own[is.na(own)] <- 0
  judges <- length(unique(choices$judge))
  clustered <- drop(own %*% model$var %*% own) * judges / (judges - 1)
  independent <- drop(own %*% model$naive.var %*% own)
  # A few judges who happen to agree are no proof of a small error.
  variance <- if (judges < 8 || clustered < 1e-9) max(clustered, independent) else clustered
  list(estimate = sum(own * coef(model)), SE = sqrt(variance), df = judges - 1)
}

planned_p <- function(found, direction, null, margin) {
  if (is.null(found)) return(NA)
  cat(sprintf("On the test's scale: estimate = %.6g, SE = %.6g, df = %.2f\n",
              found$estimate, found$SE, found$df))
  higher <- pt((null - margin - found$estimate) / found$SE, found$df)
  lower <- pt((found$estimate - null - margin) / found$SE, found$df)
  switch(direction, different = 2 * min(higher, lower), equivalent = max(higher, lower),
         higher = , `not-lower` = higher, lower)
}

verdicts <- NULL
record <- function(name, family, p) verdicts <<- rbind(verdicts, data.frame(name, family, p))

conclude <- function() {
  holm <- ave(as.numeric(verdicts$p), verdicts$family,
              FUN = function(p) p.adjust(ifelse(is.na(p), 1, p), "holm") + 0 * p)
  cat("\n== Hypotheses\n", sprintf("%s: Holm p = %.4g\n", verdicts$name,
                                   ifelse(verdicts$family == "none", verdicts$p, holm)), sep = "")
}
