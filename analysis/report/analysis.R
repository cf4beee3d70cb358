# Fits the mixed models of Sightline's report again, from the trials.csv beside this file.
# Run it with `Rscript analysis.R`. It needs lme4 and lmerTest, and for contrasts emmeans.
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

fit <- function(title, text, rules, outliers = NULL, logistic = FALSE) {
  cat("\n== ", title, "\n", text, "\n", sep = "")
  formula <- as.formula(text)
  if (!any(grepl("^section *[=!]", rules))) rules <- c(rules, "section=main")
  rows <- trials[Reduce(`&`, lapply(rules, passes)), ]
  measure <- all.vars(formula)[1]
  rows[[measure]] <- as.numeric(rows[[measure]])
  rows <- rows[!is.na(rows[[measure]]), ]
  if (!is.null(outliers)) {
    cell <- do.call(paste, rows[c("task", all.vars(lme4::nobars(formula))[-1])])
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

planned_p <- function(model, weights, direction, null, margin) {
  if (!has_emmeans) return(NA)
  weights <- weights[names(weights) %in% fixed_factors(model)]
  means <- emmeans::emmeans(model, if (length(weights)) names(weights) else ~1)
  cells <- data.frame(summary(means))
  own <- rep(1, nrow(cells))
  for (i in seq_along(weights)) {
    own <- own * weights[[i]][as.character(cells[[make.names(names(weights)[i])]])]
  }
  found <- summary(emmeans::contrast(means, list(planned = unname(own))), type = "link")
  cat(sprintf("On the model's scale: estimate = %.5f, SE = %.5f, df = %.2f\n",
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
