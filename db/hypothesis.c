#include "db/hypothesis.h"

#include "base/text.h"

#include <math.h>

const char *const prediction_names[] = {"different", "lower",      "higher", "equivalent",
                                        "not-lower", "not-higher", NULL};

bool contrast_is_comparison(const Contrast *contrast) {
    for (const LevelWeights *part = contrast->parts; part < contrast->parts + contrast->count;
         part++) {
        double sum = 0, size = 0;
        for (int i = 0; part->levels[i]; i++) {
            sum += part->weights[i];
            size += fabs(part->weights[i]);
        }
        if (size > 0 && fabs(sum) <= 1e-9 * size)
            return true;
    }
    return false;
}

bool slope_weights(const char *factor, const char *const *levels, LevelWeights *part,
                   Arena *arena) {
    int count = (int)g_strv_length((char **)levels);
    double *weights = arena_array(arena, double, count), sum = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        if (!text_to_number(levels[i], &weights[i]))
            return false;
        sum += weights[i];
    }
    for (int i = 0; i < count; i++)
        squares += pow(weights[i] - sum / count, 2);
    for (int i = 0; squares > 0 && i < count; i++)
        weights[i] = (weights[i] - sum / count) / squares;
    *part = (LevelWeights){factor, levels, weights, true};
    return squares > 0;
}

const LevelWeights *contrast_slope(const Contrast *contrast) {
    return contrast->count && contrast->parts[contrast->count - 1].slope
               ? &contrast->parts[contrast->count - 1]
               : NULL;
}

char *contrast_text(const Contrast *contrast) {
    GString *text = g_string_new(contrast->count ? "" : "over all conditions");
    for (int p = 0; p < contrast->count; p++) {
        const LevelWeights *part = &contrast->parts[p];
        g_string_append_printf(text, part->slope ? "%sslope against %s" : "%s%s: ", p ? " × " : "",
                               part->factor);
        for (int i = 0; !part->slope && part->levels[i]; i++) {
            double weight = part->weights[i];
            g_string_append(text, weight < 0 ? (i ? " − " : "−") : i ? " + " : "");
            if (fabs(weight) != 1)
                g_string_append_printf(text, "%s ", number_text(fabs(weight)).text);
            g_string_append(text, part->levels[i]);
        }
    }
    return g_string_free(text, FALSE);
}

static const char *const part_keys[MOST_CONTRAST_FACTORS][3] = {
    {"factor1", "levels1", "weights1"},
    {"factor2", "levels2", "weights2"},
    {"factor3", "levels3", "weights3"},
    {"factor4", "levels4", "weights4"},
};

char *hypotheses_text(const GArray *hypotheses) {
    g_autoptr(GKeyFile) file = g_key_file_new();
    for (guint i = 0; i < hypotheses->len; i++) {
        const Hypothesis *h = &g_array_index(hypotheses, Hypothesis, i);
        NumberText group = number_text(i + 1);
        const char *texts[][2] = {
            {"name", h->name},       {"claim", h->claim},
            {"measure", h->measure}, {"direction", prediction_names[h->prediction]},
            {"family", h->family},   {"outliers", h->outliers}};
        for (size_t j = 0; j < G_N_ELEMENTS(texts); j++)
            g_key_file_set_string(file, group.text, texts[j][0], texts[j][1]);
        g_key_file_set_double(file, group.text, "chance", h->chance);
        g_key_file_set_double(file, group.text, "margin", h->margin);
        g_key_file_set_boolean(file, group.text, "log", h->log);
        if (contrast_slope(&h->contrast))
            g_key_file_set_boolean(file, group.text, "slope", true);
        g_key_file_set_string_list(file, group.text, "where", h->where,
                                   g_strv_length((char **)h->where));
        for (int p = 0; p < h->contrast.count; p++) {
            const LevelWeights *part = &h->contrast.parts[p];
            gsize count = g_strv_length((char **)part->levels);
            g_key_file_set_string(file, group.text, part_keys[p][0], part->factor);
            g_key_file_set_string_list(file, group.text, part_keys[p][1], part->levels, count);
            g_key_file_set_double_list(file, group.text, part_keys[p][2], (double *)part->weights,
                                       count);
        }
    }
    return g_key_file_to_data(file, NULL, NULL);
}

static const char *stored_text(GKeyFile *file, const char *group, const char *key, Arena *arena) {
    const char *text = arena_take(arena, g_key_file_get_string(file, group, key, NULL));
    return text ? text : "";
}

static const char *const *stored_list(GKeyFile *file, const char *group, const char *key,
                                      Arena *arena) {
    char **list = g_key_file_get_string_list(file, group, key, NULL, NULL);
    return arena_keep(arena, list ? list : g_new0(char *, 1), (GDestroyNotify)g_strfreev);
}

GArray *hypotheses_parse(const char *text, Arena *arena) {
    GArray *hypotheses = arena_list(arena, sizeof(Hypothesis));
    g_autoptr(GKeyFile) file = g_key_file_new();
    if (!text || !g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_NONE, NULL))
        return hypotheses;
    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    for (char **group = groups; *group; group++) {
        int prediction =
            text_index(stored_text(file, *group, "direction", arena), prediction_names);
        Hypothesis h = {.name = stored_text(file, *group, "name", arena),
                        .claim = stored_text(file, *group, "claim", arena),
                        .measure = stored_text(file, *group, "measure", arena),
                        .chance = g_key_file_get_double(file, *group, "chance", NULL),
                        .prediction = (Prediction)MAX(prediction, 0),
                        .margin = g_key_file_get_double(file, *group, "margin", NULL),
                        .log = g_key_file_get_boolean(file, *group, "log", NULL),
                        .where = stored_list(file, *group, "where", arena),
                        .outliers = stored_text(file, *group, "outliers", arena),
                        .family = stored_text(file, *group, "family", arena)};
        bool whole = prediction >= 0;
        for (int p = 0;
             p < MOST_CONTRAST_FACTORS && g_key_file_has_key(file, *group, part_keys[p][0], NULL);
             p++) {
            gsize count = 0;
            double *weights =
                g_key_file_get_double_list(file, *group, part_keys[p][2], &count, NULL);
            h.contrast.parts[h.contrast.count++] =
                (LevelWeights){stored_text(file, *group, part_keys[p][0], arena),
                               stored_list(file, *group, part_keys[p][1], arena),
                               arena_keep(arena, weights, g_free)};
            whole &= count > 0 && count == g_strv_length((char **)h.contrast.parts[p].levels);
        }
        if (h.contrast.count)
            h.contrast.parts[h.contrast.count - 1].slope =
                g_key_file_get_boolean(file, *group, "slope", NULL);
        if (whole)
            g_array_append_val(hypotheses, h);
    }
    return hypotheses;
}

char *hypothesis_statement(const Hypothesis *h) {
    static const char *const words[] = {"differs from", "is below",     "is above",
                                        "stays near",   "is not below", "is not above"};
    bool comparison = contrast_is_comparison(&h->contrast);
    g_autofree char *contrast = contrast_text(&h->contrast);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "In %s%s, the %s (%s) %s %s", h->log ? "log " : "", h->measure,
                    comparison ? "contrast" : "mean", contrast, words[h->prediction],
                    comparison ? "zero" : number_text(h->chance).text);
    if (h->prediction >= PREDICT_EQUIVALENT)
        g_string_append_printf(text, ", %s %s%s",
                               h->prediction == PREDICT_EQUIVALENT ? "within" : "by as much as",
                               h->log ? "a ratio of " : "", number_text(h->margin).text);
    for (int i = 0; h->where[i]; i++)
        g_string_append_printf(text, "%s%s", i ? " and " : ". Only rows with ", h->where[i]);
    if (*h->outliers)
        g_string_append_printf(text, ". Outliers are removed by %s", h->outliers);
    g_string_append_printf(text, ". Family: %s.", h->family);
    return g_string_free(text, FALSE);
}
