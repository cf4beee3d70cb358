// The analyses, each from a Dataset without a problem to its Findings, for commands and the report.
#pragma once

#include "analysis/data/outliers.h"
#include "analysis/methods/findings.h"
#include "analysis/stats/anova.h"

typedef Findings *Method(const Dataset *data, GError **error);

Method anova_findings;
Method art_findings;
Method friedman_findings; // Kruskal-Wallis if there are only between factors
Method rank_findings;     // the same, but exact for two conditions
Method pairs_findings;
Method wilcoxon_findings; // the pairs, with sentences on their rank tests
Method descriptive_findings;
Method rating_findings; // descriptives with quartiles for intervals
Method normality_findings;

// For descriptives with intervals of one's own: an empty table, and a condition's row.
Findings *descriptives_new(const Dataset *data);
void descriptives_add(Findings *findings, int group, int cell, Descriptives found, Range own,
                      Range within);

// The effect of the block, on values from which the conditions' means have been removed. As in a
// Latin square, that has cost the error the effect's degrees of freedom in each of the study's
// groups. NULL if none are left.
Findings *order_findings(const Dataset *data, int groups);

// The p to go by: corrected if Mauchly's test rejects sphericity.
double effect_p(const Effect *effect);
// Such as "F(2, 14) = 31.20", with the degrees of freedom that go with that p.
char *effect_statistic(const Effect *effect);
