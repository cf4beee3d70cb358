#include "scenarios/modifiers/plot_axes.h"

#include "scenarios/modelling/shapes.h"
#include "scenarios/modelling/text.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/scene/data_space.h"

#include <string.h>

// As shares of the longest side.
static const float LINE_RADIUS = 0.0035f, TICK = 0.025f, NUMBER_SIZE = 0.05f, NAME_SIZE = 0.07f;

const Setting plot_axes_settings[] = {
    {"axes.show", SETTING_BOOLEAN, .initial = "false",
     .help = "Draws three named axes along the edges of the data."},
    {"axes.box", SETTING_BOOLEAN, .initial = "false", .help = "Draws the data's bounding box."},
    {"axes.labels", SETTING_LIST,
     .help = "The axes' three names. Without it, those of the columns."},
    {"axes.ticks", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether the axes have ticks with numbers, in the data's units."},
    {0}};

typedef struct {
    DataSpace space;
    Box box; // in the world
    float side;
    uint32_t colour;
} Plot;

static Builder start_part(const Plot *plot) {
    Builder builder = builder_start(6);
    builder.colour = plot->colour;
    return builder;
}

// They help to read the data, so techniques and tasks leave them alone.
static void finish_part(Scene *scene, Builder *builder, const char *name) {
    g_autoptr(Mesh) mesh = builder_finish(builder);
    scene->bounds = box_union(scene->bounds, mesh->bounds);
    SceneObject *part = scene_add(scene, mesh, NULL, "%s", name);
    part->prop = true;
}

static void add_line(Builder *builder, const Plot *plot, vec3s from, vec3s to, float weight) {
    float radius = weight * LINE_RADIUS * plot->side;
    if (!glms_vec3_eqv(from, to))
        shape_rod(builder, from, to, radius, radius);
}

static void add_box(Scene *scene, const Plot *plot) {
    Builder builder = start_part(plot);
    for (int corner = 0; corner < 8; corner++)
        for (int bit = 1; bit < 8; bit *= 2)
            if (!(corner & bit))
                add_line(&builder, plot, box_corner(plot->box, corner),
                         box_corner(plot->box, corner | bit), 0.9f);
    finish_part(scene, &builder, "bounding box");
}

// 1, 2 or 5 times a power of ten, and at least `least`.
static double round_step(double least) {
    double power = 1;
    while (power > least)
        power /= 10;
    while (10 * power <= least)
        power *= 10;
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

// Where an axis lies: on the edges that face the viewer who starts towards +X and +Z.
typedef struct {
    vec3s start, end, outwards;
    vec3s right; // for its numbers, which stand upright
} PlotEdge;

static void add_ticks(Builder *builder, const Plot *plot, PlotEdge edge, int axis) {
    double from[3], to[3];
    data_from_world(&plot->space, edge.start, from);
    data_from_world(&plot->space, edge.end, to);
    double low = MIN(from[axis], to[axis]), high = MAX(from[axis], to[axis]);
    double step = round_step(0.13 * plot->side / plot->space.scale[axis]);
    for (int i = 0; i < 10 && (ceil(low / step) + i) * step <= high && low < high; i++) {
        double value = (ceil(low / step) + i) * step + 0.0;
        vec3s at = glms_vec3_lerp(edge.start, edge.end,
                                  (float)((value - from[axis]) / (to[axis] - from[axis])));
        add_line(builder, plot, at, glms_vec3_muladds(edge.outwards, TICK * plot->side, at), 1);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(number, sizeof number, "%.8g", value);
        float room = edge.outwards.y < 0 ? 0.6f : 0.2f + 0.33f * (float)strlen(number);
        shape_text(builder, number,
                   glms_vec3_muladds(edge.outwards, (TICK + room * NUMBER_SIZE) * plot->side, at),
                   edge.right, Y_AXIS, NUMBER_SIZE * plot->side);
    }
}

static void add_axis(Scene *scene, const Plot *plot, int axis, const char *name, bool ticks) {
    const vec3s down = XYZ(0, -1, 0);
    const PlotEdge edges[] = {
        {box_corner(plot->box, 4), box_corner(plot->box, 5), down, X_AXIS},
        {box_corner(plot->box, 4), box_corner(plot->box, 6), XYZ(-1, 0, 0), X_AXIS},
        {box_corner(plot->box, 1), box_corner(plot->box, 5), down, Z_AXIS}};
    int along = plot->space.z_up && axis ? 3 - axis : axis;
    PlotEdge edge = edges[along];
    Builder builder = start_part(plot);
    add_line(&builder, plot, edge.start, edge.end, 1.4f);
    if (ticks)
        add_ticks(&builder, plot, edge, axis);
    float away = !ticks ? 0.06f : along == 1 ? 0.2f : 0.13f;
    vec3s middle = glms_vec3_lerp(edge.start, edge.end, 0.5f);
    shape_text(&builder, name, glms_vec3_muladds(edge.outwards, away * plot->side, middle),
               along == 1 ? Y_AXIS : edge.right, along == 1 ? edge.outwards : Y_AXIS,
               NAME_SIZE * plot->side);
    finish_part(scene, &builder, (const char *[]){"x axis", "y axis", "z axis"}[axis]);
}

static char **axis_names(const Settings *settings) {
    g_autofree char *columns = g_strconcat(settings_text(settings, "scenario"), ".columns", NULL);
    if (*settings_text(settings, "axes.labels"))
        return settings_list(settings, "axes.labels");
    return registry_find(settings_registry(settings), columns) && *settings_text(settings, columns)
               ? settings_list(settings, columns)
               : g_strsplit("x,y,z", ",", -1);
}

bool plot_axes_apply(Scene *scene, const Settings *settings, GError **error) {
    bool axes = settings_boolean(settings, "axes.show");
    if (!axes && !settings_boolean(settings, "axes.box"))
        return true;
    if (scene->navigation != NAVIGATION_ORBIT ||
        settings_capable(settings, "scenario", MAKES_RASTER))
        return fail_input(error, settings_location(settings, axes ? "axes.show" : "axes.box"),
                          "axes and a box go around a 3D scene that is seen from outside. Remove "
                          "this, or choose another scenario.");
    g_auto(GStrv) names = axis_names(settings);
    if (g_strv_length(names) != 3)
        return fail_input(error, settings_location(settings, "axes.labels"),
                          "axes.labels needs three names, such as [PC1, PC2, PC3].");
    vec3s background = scene->background;
    colour_parse(settings_text(settings, "background"), &background, NULL);
    bool dark = glms_vec3_dot(background, XYZ(0.21f, 0.72f, 0.07f)) < 0.45f;
    DataSpace space = scene_lab_space(scene);
    Plot plot = {space.turned ? (DataSpace){.scale = {1, 1, 1}} : space, scene->bounds,
                 glms_vec3_max(box_size(scene->bounds)), dark ? 0xe8e8e8 : 0x303236};
    if (settings_boolean(settings, "axes.box"))
        add_box(scene, &plot);
    for (int axis = 0; axes && axis < 3; axis++)
        add_axis(scene, &plot, axis, names[axis], settings_boolean(settings, "axes.ticks"));
    // From here the lettering of both level axes can be read.
    scene_frame(scene, scene->bounds, axes ? 42 : glm_deg(scene->start.yaw),
                -glm_deg(scene->start.pitch));
    return true;
}
