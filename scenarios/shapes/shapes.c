// A table of simple solids: a scatterplot, a node-link graph, streamlines or a block figure.
#include "scenarios/modelling/shapes.h"
#include "scenarios/definition.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/scene/selection.h"
#include "scenarios/shapes/rows.h"
#include "scenarios/shapes/tube.h"

enum {
    MOST_OBJECTS = 100000
};
// In world units, for shapes whose size nothing states.
static const float USUAL_RADIUS = 1.5f, USUAL_TUBE_RADIUS = 0.5f;
static const float SMALLEST = 1e-4f;

static const Setting settings_table[] = {
    {"shapes.file", SETTING_PATH,
     .help = "A CSV file with a row for each sphere, box, cone, arrow or point of a tube."},
    {"shapes.columns", SETTING_LIST, .initial = "x,y,z",
     .help = "The three columns that hold the positions."},
    {"shapes.shape", SETTING_CHOICE, .initial = "sphere", .choices = CHOICES(SOLID_NAMES),
     .help = "For rows that name no shape."},
    {"shapes.radius", SETTING_NUMBER, "the file's units", 0, 1e30, "0",
     .help = "For rows that give no size; 0 for a small share of the whole."},
    {"shapes.radius_scale", SETTING_NUMBER, NULL, 0.01, 100, "1",
     .help = "Multiplies every radius and size."},
    {"shapes.link_radius", SETTING_NUMBER, "the file's units", 0, 1e30, "0",
     .help = "For links that give no size; 0 for a third of shapes.radius."},
    {"shapes.edges", SETTING_NUMBER, NULL, 0, 0.25, "0",
     .help = "Draws the edges of boxes in black, as wide as this share of a side."},
    {"shapes.arrow_spacing", SETTING_NUMBER, "the file's units", 0, 1e30, "0",
     .help = "Puts arrowheads this far apart along each streamline, pointing to its last row; 0 "
             "for none."},
    {"shapes.arrow_radius", SETTING_NUMBER, "the file's units", 0, 1e30, "0",
     .help = "Of those arrowheads; 0 for 2.4 times the tube's."},
    {"shapes.colour", SETTING_TEXT,
     .help = "A column of numbers or categories to colour by, in place of the column colour."},
    {"shapes.palette", SETTING_CHOICE, .initial = "sequential",
     .choices = CHOICES("sequential", "diverging", "categories"),
     .help = "How that column's numbers become colours: dark to light, blue to red about 0, or one "
             "colour each."},
    {"shapes.colour_range", SETTING_LIST,
     .help = "The numbers at the palette's two ends; empty for the file's extremes."},
    {"shapes.targets", SETTING_LIST,
     .help = "Name patterns of more targets, beside those of the column target."},
    {"shapes.up", SETTING_CHOICE, .initial = "y", .choices = CHOICES("y", "z"),
     .help = "The data's axis that points up."},
    {"shapes.fit", SETTING_CHOICE, .initial = "uniform",
     .choices = CHOICES("uniform", "stretch", "none"),
     .help = "Scales the positions to 100 world units: all alike, each axis by itself, or not at "
             "all. Stretched, sizes are hundredths of an axis."},
    {0}};

typedef struct {
    Scene *scene;
    DataSpace space;
    double length_scale; // world units to one of a size in the file
    double radius, link_radius, radius_scale;
    double arrow_spacing, arrow_radius; // in world units
    int segments;
    Mesh *sphere, *small_sphere, *cube; // of radius 1, for all
    GHashTable *radii;                  // of the named shapes that links end at, as float *
} ShapeMaker;

// Gives the scale of sizes.
static double fit_space(const GArray *rows, const Settings *settings, DataSpace *space) {
    *space = (DataSpace){.scale = {1, 1, 1}, .z_up = settings_is(settings, "shapes.up", "z")};
    if (settings_is(settings, "shapes.fit", "none"))
        return 1;
    bool stretch = settings_is(settings, "shapes.fit", "stretch");
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (guint i = 0; i < rows->len; i++) {
            const ShapeRow *row = &g_array_index(rows, ShapeRow, i);
            double given = isnan(row->size[k]) ? row->radius : row->size[k] / 2;
            double reach = stretch ? 0 : fmax(given, 0);
            low = fmin(low, fmin(row->at[k], row->end[k]) - reach);
            high = fmax(high, fmax(row->at[k], row->end[k]) + reach);
        }
        space->centre[k] = (low + high) / 2;
        space->scale[k] = high - low > 1e-30 ? USUAL_SIDE / (high - low) : 1;
        longest = fmax(longest, high - low);
    }
    for (int k = 0; !stretch && k < 3; k++)
        space->scale[k] = longest > 1e-30 ? USUAL_SIDE / longest : 1;
    return stretch ? 1 : space->scale[0];
}

static float radius_of(const ShapeMaker *maker, const ShapeRow *row) {
    double given = isnan(row->radius) ? maker->radius : row->radius;
    bool thin = row->solid == SOLID_TUBE || row->solid == SOLID_ARROW;
    // shapes.radius is for the nodes of a graph, and links keep their proportion to them.
    if (isnan(row->radius) && row->from && thin)
        given = maker->link_radius > 0 ? maker->link_radius
                                       : given * (USUAL_TUBE_RADIUS / USUAL_RADIUS);
    double radius = given > 0 ? given * maker->length_scale
                    : thin    ? USUAL_TUBE_RADIUS
                              : USUAL_RADIUS;
    return (float)CLAMP(radius * maker->radius_scale, SMALLEST, 1e6);
}

static mat4s box_placement(const ShapeMaker *maker, const ShapeRow *row, vec3s centre) {
    mat4s placement = glms_mat4_identity();
    for (int k = 0; k < 3; k++)
        placement.raw[k][k] =
            isnan(row->size[k])
                ? radius_of(maker, row)
                : (float)CLAMP(row->size[k] / 2 * maker->length_scale * maker->radius_scale,
                               SMALLEST, 1e6);
    const vec3s axes[] = {X_AXIS, Y_AXIS, Z_AXIS};
    for (int k = 0; k < 3; k++)
        if (!isnan(row->turn[k]))
            placement =
                placement_within(placement_at(ORIGIN, axes[k], row->turn[k] / 360, 1), placement);
    return placement_within(placement_at(centre, X_AXIS, maker->space.z_up ? -0.25 : 0, 1),
                            placement);
}

static uint32_t packed(vec3s colour) {
    return (uint32_t)(lroundf(255 * colour.x) << 16 | lroundf(255 * colour.y) << 8 |
                      lroundf(255 * colour.z));
}

// Gives whether its points differ in colour, which the mesh then holds.
static bool add_polyline(const ShapeMaker *maker, Builder *builder, const ShapeRow *rows,
                         int count) {
    bool varied = false;
    for (int i = 1; i < count; i++)
        varied |= !glms_vec3_eqv(rows[i].colour, rows->colour);
    g_autofree TubePoint *points = g_new0(TubePoint, (guint)count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        points[kept] = (TubePoint){data_to_world(&maker->space, rows[i].at),
                                   radius_of(maker, isnan(rows[i].radius) ? rows : &rows[i]),
                                   varied ? packed(rows[i].colour) : 0xffffff};
        kept +=
            !kept || glms_vec3_distance(points[kept].centre, points[kept - 1].centre) > SMALLEST;
    }
    if (kept > 1)
        shape_tube(builder, points, kept);
    else
        shape_ellipsoid(builder, points->centre, glms_vec3_broadcast(points->radius));
    if (maker->arrow_spacing > 0)
        shape_arrowheads(builder, points, kept, (float)maker->arrow_spacing,
                         (float)maker->arrow_radius);
    return varied;
}

// A cone, an arrow or a straight tube. One without an end stands upright about its place.
static void add_pointer(const ShapeMaker *maker, Builder *builder, const ShapeRow *row) {
    float radius = radius_of(maker, row);
    vec3s from = data_to_world(&maker->space, row->at);
    vec3s half = XYZ(0, (row->solid == SOLID_CONE ? 1 : 6) * radius, 0);
    vec3s to =
        isnan(row->end[0]) ? glms_vec3_add(from, half) : data_to_world(&maker->space, row->end);
    from = isnan(row->end[0]) ? glms_vec3_sub(from, half) : from;
    float length = glms_vec3_distance(from, to);
    // A tip at the middle of a node would be hidden.
    const float *node = row->to ? g_hash_table_lookup(maker->radii, row->to) : NULL;
    if (node && row->solid != SOLID_TUBE && length > 2 * *node)
        length -= *node;
    float head = fminf(6 * radius, length / 2);
    vec3s axis = glms_vec3_sub(to, from);
    if (length <= SMALLEST) // as where a flow stands still
        shape_ellipsoid(builder, from, glms_vec3_broadcast(radius));
    else if (row->solid == SOLID_TUBE)
        shape_rod(builder, from, to, radius, radius);
    else if (row->solid == SOLID_CONE)
        shape_lathe(builder, from, axis, OUTLINE(XY(0, 0), XY(radius, 0), XY(0, length)));
    else
        shape_lathe(builder, from, axis,
                    OUTLINE(XY(0, 0), XY(radius, 0), XY(radius, length - head),
                            XY(2.4f * radius, length - head), XY(0, length)));
}

// Enough for an outline that is true to about a pixel, where 100 units are 1,000 pixels.
static int segments_for(const ShapeMaker *maker, const ShapeRow *rows, int count) {
    float radius = 0;
    for (int i = 0; i < count; i++)
        radius = fmaxf(radius, radius_of(maker, &rows[i]));
    if (rows->solid == SOLID_SPHERE)
        return radius < 2.5f ? 16 : 32;
    return rows->solid == SOLID_CONE ? 24 : radius < 0.4f ? 6 : radius < 0.8f ? 8 : 12;
}

// From `count` rows, of which only a polyline has several.
static void add_object(const ShapeMaker *maker, const ShapeRow *row, int count) {
    const char *solid = CHOICES(SOLID_NAMES)[row->solid];
    vec3s centre = data_to_world(&maker->space, row->at), colour = row->colour;
    mat4s placement = glms_mat4_identity();
    g_autoptr(Mesh) mesh = NULL;
    if (row->solid == SOLID_SPHERE) {
        mesh = mesh_ref(segments_for(maker, row, 1) < maker->segments ? maker->small_sphere
                                                                      : maker->sphere);
        placement = placement_at(centre, Y_AXIS, 0, radius_of(maker, row));
    } else if (row->solid == SOLID_BOX) {
        mesh = mesh_ref(maker->cube);
        placement = box_placement(maker, row, centre);
    } else {
        Builder builder = builder_start(MIN(maker->segments, segments_for(maker, row, count)));
        if (count == 1)
            add_pointer(maker, &builder, row);
        else if (add_polyline(maker, &builder, row, count))
            colour = XYZ(1, 1, 1);
        mesh = builder_finish(&builder);
        mesh->convex = count == 1 && row->solid != SOLID_ARROW;
    }
    g_autofree char *name =
        row->name   ? g_strdup(row->name)
        : row->from ? g_strdup_printf("%s-%s (line %d)", row->from, row->to, row->where.line)
                    : g_strdup_printf("%s (line %d)", solid, row->where.line);
    SceneObject *object =
        scene_add(maker->scene, mesh, row->kind ? row->kind : g_intern_string(solid), "%s", name);
    object->transform = placement;
    object->colour = colour;
    object->opacity = isnan(row->opacity) ? 1 : (float)row->opacity;
    for (int i = 0; i < count; i++)
        object->target |= row[i].target;
}

static bool add_objects(ShapeMaker *maker, Arena *arena, const GArray *rows, GError **error) {
    const ShapeRow *first = (const ShapeRow *)rows->data, *stop = first + rows->len;
    float *radii = arena_array(arena, float, rows->len);
    int objects = 0;
    for (const ShapeRow *row = first; row < stop; row++) {
        objects += !row->continues;
        if (objects > MOST_OBJECTS)
            return fail_input(error, row->where,
                              "there are more than %d shapes. Thin them out, or use scenario "
                              "particles for points.",
                              MOST_OBJECTS);
        for (int k = 0; k < 3; k++)
            if (fmax(fabs(row->at[k] - maker->space.centre[k]),
                     fabs(row->end[k] - maker->space.centre[k])) *
                    maker->space.scale[k] >
                1e6)
                return fail_input(
                    error, row->where,
                    "the shape lies beyond a million units. Set shapes.fit to uniform.");
        radii[row - first] = radius_of(maker, row);
        if (row->name)
            g_hash_table_insert(maker->radii, (gpointer)row->name, &radii[row - first]);
    }
    for (const ShapeRow *row = first, *next = first; row < stop; row = next) {
        for (next++; next < stop && next->continues;)
            next++;
        add_object(maker, row, (int)(next - row));
    }
    return true;
}

static Mesh *keep_solid(Arena *arena, Builder *builder, bool convex) {
    Mesh *mesh = builder_finish(builder);
    mesh->convex = convex;
    return arena_keep(arena, mesh, (GDestroyNotify)mesh_unref);
}

static Mesh *unit_sphere(Arena *arena, int segments) {
    Builder builder = builder_start(segments);
    shape_ellipsoid(&builder, ORIGIN, XYZ(1, 1, 1));
    return keep_solid(arena, &builder, true);
}

// Each edge is a bar that stands just proud of the faces.
static Mesh *unit_cube(Arena *arena, float edges) {
    const float proud = 0.004f;
    Builder builder = builder_start(0);
    shape_box(&builder, ORIGIN, XYZ(2, 2, 2));
    builder.colour = 0x000000;
    for (int edge = 0; edges > 0 && edge < 12; edge++) {
        vec3s centre = ORIGIN, size = glms_vec3_broadcast(2 * edges);
        int along = edge / 4;
        size.raw[along] = 2 * (1 + proud);
        centre.raw[(along + 1) % 3] = (edge & 1 ? 1.0f : -1.0f) * (1 + proud - edges);
        centre.raw[(along + 2) % 3] = (edge & 2 ? 1.0f : -1.0f) * (1 + proud - edges);
        shape_box(&builder, centre, size);
    }
    return keep_solid(arena, &builder, edges == 0);
}

static Scene *create(const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "shapes.file");
    if (!*path) {
        fail_input(error, settings_location(settings, "scenario"),
                   "scenario shapes needs a file. Set shapes.file.");
        return NULL;
    }
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Table) table = table_open(path, error);
    const GArray *rows = table ? shape_rows_read(arena, table, settings, error) : NULL;
    if (!rows)
        return NULL;
    g_autoptr(Scene) scene = scene_new();
    g_autoptr(GHashTable) radii = g_hash_table_new(g_str_hash, g_str_equal);
    // The more there are, the smaller each one is in the picture.
    int segments = rows->len <= 300 ? 32 : rows->len <= 3000 ? 16 : rows->len <= 20000 ? 10 : 6;
    ShapeMaker maker = {scene,
                        .radius = settings_number(settings, "shapes.radius"),
                        .link_radius = settings_number(settings, "shapes.link_radius"),
                        .radius_scale = settings_number(settings, "shapes.radius_scale"),
                        .segments = segments,
                        .sphere = unit_sphere(arena, segments),
                        .small_sphere = unit_sphere(arena, 16),
                        .cube = unit_cube(arena, (float)settings_number(settings, "shapes.edges")),
                        .radii = radii};
    maker.length_scale = fit_space(rows, settings, &maker.space);
    maker.arrow_spacing =
        fmin(settings_number(settings, "shapes.arrow_spacing") * maker.length_scale, 1e7);
    if (maker.arrow_spacing > 0)
        maker.arrow_radius =
            fmin(settings_number(settings, "shapes.arrow_radius") * maker.length_scale, 1e6);
    if (!add_objects(&maker, arena, rows, error) ||
        !selection_mark_targets(scene, settings, "shapes.targets", error))
        return NULL;
    Box bounds = scene_measure(scene);
    if (box_radius(bounds) == 0) {
        fail_input(
            error, IN_FILE(path),
            "the shapes are too small to show so far from the origin. Set shapes.fit to uniform.");
        return NULL;
    }
    scene_set_data_space(scene, maker.space);
    scene_frame(scene, bounds, 30, 20);
    return g_steal_pointer(&scene);
}

const Scenario shapes_scenario = {"shapes", settings_table, create};
