// The analyses of single trials. Each reads the observations, which then own its Findings and hold
// its notes. The Findings have the observations' keys as labels, and but for `scale` a row for each
// group. docs/thresholds.md defines their columns.
#pragma once

#include "analysis/data/observations.h"
#include "analysis/methods/findings.h"
#include "analysis/stats/estimates.h"
#include "analysis/stats/psychometric.h"

// Whatever is NULL takes its default.
typedef struct {
    const char *intensity; // a column or a setting; by default what the staircases showed
    const char *out_of;    // if a row counts successes, the column that counts its trials
    CurveModel model;      // a guess rate of NaN is worked out from the answers
    int resamples;
    uint64_t seed;
} CurveRequest;

#define USUAL_CURVE_MODEL ((CurveModel){.guess = {NAN, NAN}, .lapse = {0, 0.06}, .at = NAN})

typedef struct {
    const CurvePoint *points;
    int count;
    CurveModel model;
    Curve curve;
} GroupCurve;

// `curves`, which may be NULL, gets one for each group.
Findings *curve_findings(Observations *observations, const CurveRequest *request,
                         const GroupCurve **curves, GError **error);

typedef struct {
    const char *answer, *truth; // columns
    const char *signal;         // the value in both that says "yes"
    bool log_linear;            // correct every rate, not just 0 and 1
} DetectionRequest;

Findings *detection_findings(Observations *observations, const DetectionRequest *request,
                             GError **error);

// The signed error of a `direction` response.
#define SIGNED_ERROR "signed_error"

// The angles are the query's measure. They stay in each row's first number, in degrees.
Findings *direction_findings(Observations *observations, bool radians, GError **error);

// Without the two columns, the rows are trials in which a pane was picked.
Findings *scale_findings(Observations *observations, const char *winner, const char *loser,
                         GError **error);
// A contrast of the panes' scores, for observations without keys. One judge gives it no error.
bool scale_contrast(Observations *observations, const LevelWeights *panes, Estimate *estimate,
                    bool *shrunk, GError **error);

// Empty Findings that the observations own, labelled by their keys and then by `label`, if any.
static inline Findings *group_findings(Observations *observations, const char *title,
                                       const char *label, const Quantity *quantities) {
    Findings *findings = findings_new(NULL, title, observations->keys, quantities);
    if (label)
        g_ptr_array_add(findings->label_names, g_strdup(label));
    return arena_keep(observations->arena, findings, (GDestroyNotify)findings_free);
}
