#include "analysis/report/estimator.h"

#include "analysis/mixed/maximal.h"
#include "base/text.h"

#include <math.h>

enum {
    FEWEST_PARTICIPANTS = 3
};

static MixedModel *find_fitted(const Report *report, const DataFrame *frame,
                               const MixedRequest *request) {
    ResponseScale scale = mixed_choose_scale(frame, request);
    for (guint i = 0; i < report->models->len; i++) {
        MixedModel *model = report->models->pdata[i];
        if (model->binomial == scale.binomial &&
            expression_is(model->design->formula->response, EXPRESSION_CALL, "log") == scale.log &&
            frames_equal(model->frame, frame))
            return model;
    }
    return NULL;
}

MixedModel *report_fit(Report *report, const MixedRequest *request, Arena *arena,
                       GPtrArray *notes) {
    if (!request->query.measure || g_str_equal(request->query.measure, POOLED_ERROR))
        return NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) frames = frames_read(report->input, request, notes, &error);
    const DataFrame *frame = frames ? frames->pdata[0] : NULL;
    if (!frame || !frame_role(frame, ROLE_SCENE))
        return NULL;
    MixedModel *model = find_fitted(report, frame, request);
    if (model) {
        notes_add_all(notes, model->notes);
        return model;
    }
    if (frame_role(frame, ROLE_PARTICIPANT)->levels.count < FEWEST_PARTICIPANTS)
        fail_input(&error, NOWHERE, "it needs at least %d participants.", FEWEST_PARTICIPANTS);
    else
        model = mixed_fit_frame(frame, request, &error);
    if (!model) {
        notes_add(notes,
                  "The test is on the participants' means and holds for these scenes only, because "
                  "the mixed model failed: %s",
                  error->message);
        return NULL;
    }
    notes_add_all(notes, model->notes);
    arena_keep(model->arena, g_steal_pointer(&frames), (GDestroyNotify)g_ptr_array_unref);
    if (arena == report->arena)
        g_ptr_array_add(report->models, model);
    return arena_keep(arena, model, (GDestroyNotify)mixed_free);
}

static Estimate model_contrast(MixedModel *model, const Contrast *contrast) {
    const char *names[MOST_CONTRAST_FACTORS + 1] = {0};
    const LevelWeights *parts[MOST_CONTRAST_FACTORS] = {0};
    int count = 0;
    for (const LevelWeights *part = contrast->parts; part < contrast->parts + contrast->count;
         part++) {
        const FrameColumn *column = frame_column(model->frame, part->factor, false);
        for (int i = 0; part->levels[i]; i++)
            if (!column ||
                (part->weights[i] != 0 && text_index(part->levels[i], column->labels) < 0))
                return (Estimate){NAN, NAN, NAN};
        if (column && column->levels.count > 1) {
            parts[count] = part;
            names[count++] = part->factor;
        }
    }
    g_autoptr(GError) error = NULL;
    const MarginalMeans *means = mixed_means(model, names, &error);
    if (!means)
        return (Estimate){NAN, NAN, NAN};
    g_autofree double *weights = g_new0(double, means->count);
    double sum = 0;
    for (int cell = 0; cell < means->count; cell++) {
        weights[cell] = 1;
        for (int p = 0; p < count; p++) {
            int level = text_index(means->levels[cell * count + p], parts[p]->levels);
            weights[cell] *= level < 0 ? 0 : parts[p]->weights[level];
        }
        sum += weights[cell];
    }
    // Nesting may have ruled out some of its cells.
    if (fabs(sum - !contrast_is_comparison(contrast)) > 1e-6)
        return (Estimate){NAN, NAN, NAN};
    MixedEstimate found = mixed_contrast(model, means, weights);
    return (Estimate){found.estimate, found.error, found.df};
}

Estimate estimator_contrast(const Estimator *estimator, const Contrast *contrast) {
    return estimator->model ? model_contrast(estimator->model, contrast)
                            : estimate_contrast(estimator->data, contrast, true);
}

double estimator_shown(const Estimator *estimator, const Contrast *contrast, double value) {
    if (!estimator->model)
        return estimator->log ? exp(value) : value;
    return contrast_is_comparison(contrast) ? mixed_comparison(estimator->model, value)
                                            : mixed_response(estimator->model, value);
}

Range estimator_interval(const Estimator *estimator, const Contrast *contrast, Estimate estimate,
                         double confidence) {
    Range interval = estimate_interval(estimate, confidence);
    if (estimator->proportion && !(estimator->model && estimator->model->binomial))
        interval = proportion_limits(interval, contrast);
    return (Range){estimator_shown(estimator, contrast, interval.low),
                   estimator_shown(estimator, contrast, interval.high)};
}

const char *estimator_comparison_name(const Estimator *estimator) {
    return estimator->model ? mixed_comparison_name(estimator->model)
           : estimator->log ? "ratio"
                            : "difference";
}

const char *estimate_statistic(Estimate estimate, double null, Arena *arena) {
    NumberText t = format_apa((estimate.value - null) / estimate.error, FORMAT_STATISTIC);
    return isnan(estimate.error) ? ""
           : isinf(estimate.freedom)
               ? arena_format(arena, "z = %s", t.text)
               : arena_format(arena, "t(%s) = %s", format_apa(estimate.freedom, FORMAT_COUNT).text,
                              t.text);
}
