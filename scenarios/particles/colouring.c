#include "scenarios/particles/colouring.h"

#include "base/text.h"
#include "scenarios/modifiers/palette.h"
#include "scenarios/particles/elements.h"

#include <string.h>

typedef struct {
    Particles *particles;
    GArray *values;
    bool categories;
} ColourStep;

struct Colouring {
    const Settings *settings;
    const char *names[5];
    WantedColumn column;
    bool automatic, fixed_range, diverging;
    double low, high;
    GArray *steps;
};

static const uint32_t NO_VALUE_COLOUR = 0x808080;

static bool read_range(Colouring *colouring, GError **error) {
    g_auto(GStrv) ends = settings_list(colouring->settings, "particles.colour_range");
    colouring->fixed_range = *ends != NULL;
    return !*ends ||
           (g_strv_length(ends) == 2 && text_to_number(ends[0], &colouring->low) &&
            text_to_number(ends[1], &colouring->high) &&
            isfinite(colouring->high - colouring->low) && colouring->low < colouring->high) ||
           fail_input(error, settings_location(colouring->settings, "particles.colour_range"),
                      "particles.colour_range is not a range. Write the low end and then the "
                      "high one, as in [0, 2.5].");
}

static void clear_step(void *step) {
    g_array_unref(((ColourStep *)step)->values);
}

Colouring *colouring_new(const Settings *settings, GError **error) {
    g_autoptr(Colouring) colouring = g_new(Colouring, 1);
    *colouring = (Colouring){
        settings,
        {settings_text(settings, "particles.colour")},
        {colouring->names, settings_is(settings, "particles.palette", "categories"),
         g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)},
        .automatic = settings_is(settings, "particles.colour", "auto"),
        .diverging = settings_is(settings, "particles.palette", "diverging"),
        .low = INFINITY,
        .high = -INFINITY,
        .steps = g_array_new(FALSE, FALSE, sizeof(ColourStep)),
    };
    g_array_set_clear_func(colouring->steps, clear_step);
    if (colouring->automatic)
        memcpy(colouring->names, (const char *[5]){"type", "species", "element", "symbol"},
               sizeof colouring->names);
    return read_range(colouring, error) ? g_steal_pointer(&colouring) : NULL;
}

void colouring_free(Colouring *colouring) {
    g_hash_table_unref(colouring->column.labels);
    g_array_unref(colouring->steps);
    g_free(colouring);
}

const WantedColumn *colouring_column(const Colouring *colouring) {
    return g_str_equal(colouring->names[0], "none") ? NULL : &colouring->column;
}

static void paint(Particles *particles, int index, uint32_t colour) {
    for (int channel = 0; channel < 3; channel++)
        particles->colours[index][channel] = colour >> (16 - 8 * channel) & 0xff;
}

// Sources name their positions in many ways, but x, y and z are always there.
static GArray *coordinates(const Cloud *cloud, int axis) {
    GArray *values = g_array_sized_new(FALSE, FALSE, sizeof(float), cloud_count(cloud));
    for (int i = 0; i < cloud_count(cloud); i++) {
        float value = (float)(cloud->origin[axis] + cloud_sphere(cloud, i).raw[axis]);
        g_array_append_val(values, value);
    }
    return values;
}

static bool refuse_column(const Colouring *colouring, const Cloud *cloud, int step,
                          GError **error) {
    g_autofree char *remedy =
        text_suggest(colouring->names[0], (const char *const *)cloud->columns);
    return fail_input(error, settings_location(colouring->settings, "particles.colour"),
                      "frame %d has no column \"%s\" for particles.colour. %s", step,
                      colouring->names[0], remedy);
}

bool colouring_add(Colouring *colouring, const Cloud *cloud, Particles *particles, int step,
                   GError **error) {
    const char *name = colouring->names[0];
    if (!colouring_column(colouring) || particles->count == 0)
        return true;
    if (colouring->automatic && cloud->colours->len) {
        for (size_t i = 0; i < (size_t)particles->count; i++)
            memcpy(particles->colours[i], cloud->colours->data + 3 * i, 3);
        return true;
    }
    if (cloud_is_atoms(cloud) && (colouring->automatic || g_str_equal(name, "element"))) {
        for (int i = 0; i < particles->count; i++)
            paint(particles, i, element_of(cloud->elements->data[i]).colour);
        return true;
    }
    int axis = text_index(name, CHOICES("x", "y", "z"));
    if (cloud->values->len == 0 && axis < 0)
        return colouring->automatic || refuse_column(colouring, cloud, step, error);
    ColourStep noted = {particles,
                        cloud->values->len ? g_array_ref(cloud->values) : coordinates(cloud, axis),
                        cloud->categories};
    g_array_append_val(colouring->steps, noted);
    for (int i = 0; !colouring->fixed_range && i < particles->count; i++) {
        colouring->low = fmin(colouring->low, g_array_index(noted.values, float, i));
        colouring->high = fmax(colouring->high, g_array_index(noted.values, float, i));
    }
    return true;
}

void colouring_apply(const Colouring *colouring) {
    double low = colouring->low, high = colouring->high;
    if (colouring->diverging && !colouring->fixed_range) {
        high = fmax(-low, high);
        low = -high;
    }
    for (guint s = 0; s < colouring->steps->len; s++) {
        const ColourStep *step = &g_array_index(colouring->steps, ColourStep, s);
        for (int i = 0; i < step->particles->count; i++) {
            double value = g_array_index(step->values, float, i);
            paint(step->particles, i,
                  isnan(value)       ? NO_VALUE_COLOUR
                  : step->categories ? palette_category(value)
                                     : palette_ramp(colouring->diverging, value, low, high));
        }
    }
}
