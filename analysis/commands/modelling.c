#include "analysis/commands/modelling.h"

void model_options_clear(ModelOptions *model) {
    g_free(model->formula);
    g_free(model->family);
    g_strfreev(model->numeric);
}

bool model_options_request(ModelOptions *model, const AnalysisOptions *options,
                           MixedRequest *request, GError **error) {
    options_split_names(&model->numeric);
    int family = model->family ? options_choose("--family", model->family,
                                                NAMES("gaussian", "binomial"), error)
                               : 0;
    if (family < 0)
        return false;
    *request = (MixedRequest){.formula = model->formula,
                              .numeric = (const char *const *)model->numeric,
                              .family = model->family ? FAMILY_GAUSSIAN + family : FAMILY_DEFAULT,
                              .untransformed = model->untransformed};
    if (model->numeric && !model->formula)
        return fail_input(error, NOWHERE, "--numeric names columns of a formula. Add --formula.");
    if (options->average_by)
        return fail_input(error, NOWHERE, "a mixed model takes single rows. Drop --average-by.");
    if (options->log && (model->untransformed || request->family == FAMILY_BINOMIAL))
        return fail_input(error, NOWHERE, "--log goes with neither --no-log nor a binomial model.");
    return options_query(options, &request->query, error);
}

GPtrArray *load_frames(const DataFile *input, const MixedRequest *request, GError **error) {
    g_autoptr(GPtrArray) notes = notes_new();
    if (input->store && !note_people(input, &request->query, notes, error))
        return NULL;
    GPtrArray *frames = frames_read(input, request, notes, error);
    if (frames && ((const DataFrame *)frames->pdata[0])->about.simulated)
        notes_add(notes, "The participants are simulated. This is no evidence about people.");
    notes_say(notes, "");
    return frames;
}
