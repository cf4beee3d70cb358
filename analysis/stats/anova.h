// Analysis of variance for within, between and mixed designs, with type III sums of squares.
#pragma once

#include "analysis/stats/summary.h"

// What the effects with the same within factors share. A figure that does not apply is NaN.
typedef struct {
    FactorSet within;
    int dimension; // the degrees of freedom of the within part
    double squares;
    int freedom;
    bool singular; // too few participants, or too little variation, to judge sphericity
    double mauchly_w, mauchly_p, epsilon_gg, epsilon_hf;
    Normality normality;
} Stratum;

// Without error variance there is no test: f and every p are NaN.
typedef struct {
    FactorSet term;
    Stratum error;
    double squares;
    int freedom;
    double f, p, p_gg, p_hf;
    double partial_eta, generalized_eta; // both squared
} Effect;

// The effects, stratum by stratum. The data must have passed dataset_check_testable.
GArray *anova_effects(const Dataset *data);
// The strata alone, that of the participants' means first.
GArray *anova_strata(const Dataset *data);

// One effect, without sphericity, normality or generalized eta squared.
Effect anova_effect(const Dataset *data, FactorSet term);

typedef struct {
    double chi_square; // corrected for ties; NaN if everything ties
    int freedom;
    double p;
    double kendall_w; // NaN for Kruskal-Wallis
} RankTest;

// Friedman's test over all the within cells; without any, Kruskal and Wallis's over the groups.
RankTest rank_test(const Dataset *data);

// The ANOVA's test of one term, on data aligned for it and then ranked. No factor may be nested.
Effect aligned_rank_effect(const Dataset *data, FactorSet term);
