#include "analysis/commands/parts.h"

// One part of a split may fail while the others are still worth having.
static Findings *apply(PartMethod *method, const void *request, const Dataset *data,
                       GError **error) {
    notes_say(data->notes, data->part);
    g_autoptr(GError) cause = NULL;
    Findings *findings = data->problem ? NULL : method(data, request, &cause);
    const char *problem = cause ? cause->message : data->problem;
    if (findings)
        notes_say(findings->notes, data->part);
    else if (*data->part)
        command_say("Not analysed, %s: %s", data->part, problem);
    else
        fail_input(error, NOWHERE, "%s", problem);
    return findings;
}

bool analyse_parts(const AnalysisOptions *options, const DataFile *input, PartMethod *method,
                   const void *request, GError **error) {
    g_autoptr(GPtrArray) datasets = load_selection(options, input, error);
    if (!datasets)
        return false;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    for (guint i = 0; i < datasets->len; i++) {
        Findings *findings = apply(method, request, datasets->pdata[i], error);
        if (findings)
            g_ptr_array_add(parts, findings);
    }
    if (*error)
        return error_locate(error, IN_FILE(input->path));
    if (parts->len == 0)
        return fail_input(error, IN_FILE(input->path),
                          "no part could be analysed, for the reasons above.");
    print_findings(options, parts);
    return true;
}
