#include "scenarios/volume/transfer.h"

#include "base/text.h"
#include "scenarios/modelling/builder.h"

#include <math.h>
#include <string.h>

enum {
    BINS = 256,
    SKIN = 0x9db8d6,
    CORE = 0xeb9a3c,
};

static bool parse_stop(const Volume *volume, const char *text, Stop *stop) {
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    if (g_strv_length(parts) != 3)
        return false;
    char *number = g_strstrip(parts[0]), *colour = g_strstrip(parts[1]);
    bool share = g_str_has_suffix(number, "%");
    if (share)
        number[strlen(number) - 1] = 0;
    colour += *colour == '#';
    double value = 0, opacity = 0;
    guint64 hex = 0;
    if (!text_to_number(g_strchomp(number), &value) || strlen(colour) != 6 ||
        !g_ascii_string_to_unsigned(colour, 16, 0, 0xffffff, &hex, NULL) ||
        !text_to_number(g_strstrip(parts[2]), &opacity) || opacity < 0 || opacity > 1)
        return false;
    if (share)
        value = volume->low + value / 100 * ((double)volume->high - volume->low);
    if (fabs(value) > FLT_MAX)
        return false;
    *stop = (Stop){(float)value, colour_from_hex((uint32_t)hex), (float)opacity};
    return true;
}

static bool shows_something(const Volume *volume) {
    const Transfer *transfer = &volume->transfer;
    bool shows = transfer_at(transfer, volume->low).opacity > 0 ||
                 transfer_at(transfer, volume->high).opacity > 0;
    for (const Stop *stop = transfer->stops; stop < transfer->stops + transfer->count; stop++)
        shows |= stop->opacity > 0 && stop->value >= volume->low && stop->value <= volume->high;
    return shows;
}

bool transfer_parse(Volume *volume, char **stops, Location where, GError **error) {
    Transfer *transfer = &volume->transfer;
    int count = (int)g_strv_length(stops);
    if (count < 2 || count > TRANSFER_MOST_STOPS)
        return fail_input(error, where,
                          "volume.transfer takes 2 to %d stops, not %d. Separate them with commas.",
                          TRANSFER_MOST_STOPS, count);
    for (int i = 0; i < count; i++) {
        if (!parse_stop(volume, stops[i], &transfer->stops[i]))
            return fail_input(error, where,
                              "\"%s\" in volume.transfer is no stop. Write the value, the colour "
                              "and an opacity from 0 to 1, as in 40%%:e8d8c0:0.5.",
                              stops[i]);
        if (i > 0 && transfer->stops[i].value <= transfer->stops[i - 1].value)
            return fail_input(error, where,
                              "the stop \"%s\" in volume.transfer is not above the one before it. "
                              "List them by rising value.",
                              stops[i]);
    }
    transfer->count = count;
    return shows_something(volume) ||
           fail_input(error, where,
                      "volume.transfer hides every sample. Give some value from %g to %g an "
                      "opacity above 0.",
                      volume->low, volume->high);
}

// Otsu's threshold for the bins from `first` on: the edge that best parts them into two classes,
// or the middle of several that are equally good. 0 if only one bin is filled.
static double best_split(const double *counts, int first) {
    double total = 0, sum = 0, below = 0, sum_below = 0, best = 0;
    int from = 0, to = 0;
    for (int bin = first; bin < BINS; bin++) {
        total += counts[bin];
        sum += counts[bin] * bin;
    }
    for (int edge = first + 1; edge < BINS; edge++) {
        below += counts[edge - 1];
        sum_below += counts[edge - 1] * (edge - 1);
        if (below == 0 || below == total)
            continue;
        double gap = (sum - sum_below) / (total - below) - sum_below / below;
        double spread = below * (total - below) * gap * gap;
        if (spread > best)
            from = edge;
        if (spread >= best) {
            best = spread;
            to = edge;
        }
    }
    return (from + to) / 2.0;
}

void transfer_choose(Volume *volume) {
    double counts[BINS] = {0}, width = ((double)volume->high - volume->low) / BINS;
    size_t count = volume_sample_count(volume);
    for (size_t i = 0; i < count; i++)
        counts[MIN((int)(((double)volume->samples[i] - volume->low) / width), BINS - 1)]++;
    double skin = best_split(counts, 0), core = best_split(counts, (int)ceil(skin));
    double margin = 0.3 * (core > 0 ? MIN(skin, core - skin) : MIN(skin, BINS - skin));
    const struct {
        double bin;
        uint32_t colour;
        float opacity;
    } plan[] = {{skin - margin, SKIN, 0},
                {skin, SKIN, core > 0 ? 0.8f : 1},
                {skin + margin, SKIN, 0},
                {core - margin, CORE, 0},
                {core, CORE, 1}};
    volume->transfer.count = core > 0 ? 5 : 2;
    for (int i = 0; i < volume->transfer.count; i++)
        volume->transfer.stops[i] = (Stop){(float)(volume->low + plan[i].bin * width),
                                           colour_from_hex(plan[i].colour), plan[i].opacity};
}

Stop transfer_at(const Transfer *transfer, float value) {
    const Stop *below = transfer->stops, *last = below + transfer->count - 1;
    while (below + 1 < last && below[1].value <= value)
        below++;
    double gap = (double)below[1].value - below->value;
    float share = gap > 0 ? (float)CLAMP(((double)value - below->value) / gap, 0, 1) : 1;
    return (Stop){value, glms_vec3_lerp(below->colour, below[1].colour, share),
                  glm_lerp(below->opacity, below[1].opacity, share)};
}
