#include "scenarios/city/cars.h"

#include "scenarios/modelling/primitives.h"
#include "scenarios/modelling/shapes.h"

enum {
    WHITE = 0xffffff,
    BLACK = 0x1d1e22,
    GLASS = 0x33475c,
    STEEL = 0xc3c7cc,
    HEADLAMP = 0xfffbe0,
    RED = 0xe0231a,
    BLUE = 0x1f56e0,
    YELLOW = 0xffc916,
    GREEN = 0x1fae4b,
    PINK = 0xff8cc6,
    CREAM = 0xf3dfb0,
};

static const float HALF_WIDTH = 0.88f, SILL = 0.28f;

// A body up to the waist, and on it a glazed cabin that narrows to its roof.
typedef struct {
    const char *kind;
    uint32_t colour;
    float half_length, waist, roof;
    float cabin[4]; // along the car: the foot and the top of the back, then of the front
    const Primitive *extras;
} CarModel;

static const Primitive taxi[] = {
    {BLOCK, WHITE, ALONE, {0, 1.62f, -0.2f}, {0.7f, 0.22f, 0.22f}},
    {BLOCK, BLACK, ALONE, {0, 0.76f, -1.05f}, {1.82f, 0.12f, 0.15f}, COPIES(8, 0, 0, 0.3f)},
    {0}};

static const Primitive police_car[] = {
    {BLOCK, WHITE, ALONE, {0, 0.63f, 0}, {1.82f, 0.5f, 1.7f}},
    {BLOCK, BLUE, ALONE, {0.3f, 1.6f, -0.2f}, {0.55f, 0.18f, 0.28f}},
    {BLOCK, RED, ALONE, {-0.3f, 1.6f, -0.2f}, {0.55f, 0.18f, 0.28f}},
    {0}};

static const Primitive ambulance[] = {
    {BLOCK, WHITE, ALONE, {0, 1.5f, -0.9f}, {1.86f, 1.8f, 3.2f}},
    {BLOCK, RED, ALONE, {0, 0.85f, -0.9f}, {1.92f, 0.2f, 3.26f}},
    {BLOCK, RED, ALONE, {0, 1.7f, -0.9f}, {1.92f, 0.28f, 0.9f}},
    {BLOCK, RED, ALONE, {0, 1.7f, -0.9f}, {1.94f, 0.9f, 0.28f}},
    {BLOCK, RED, ALONE, {0, 1.7f, -2.5f}, {0.9f, 0.28f, 0.06f}},
    {BLOCK, RED, ALONE, {0, 1.7f, -2.5f}, {0.28f, 0.9f, 0.08f}},
    {BLOCK, BLUE, SIDES, {0.6f, 2.2f, 0.78f}, {0.4f, 0.2f, 0.16f}},
    {0}};

static const Primitive fire_engine[] = {
    {BLOCK, RED, ALONE, {0, 1.35f, -0.85f}, {1.86f, 1.4f, 3.5f}},
    {BLOCK, STEEL, ALONE, {0, 1.45f, -1.95f}, {1.92f, 0.8f, 0.9f}, COPIES(3, 0, 0, 1.1f)},
    {BLOCK, STEEL, SIDES, {0.35f, 2.3f, -0.4f}, {0.08f, 0.16f, 4.4f}},
    {BLOCK, STEEL, ALONE, {0, 2.3f, -2.4f}, {0.7f, 0.06f, 0.08f}, COPIES(7, 0, 0, 0.66f)},
    {BLOCK, BLACK, ENDS, {0, 2.12f, 1.4f}, {0.9f, 0.22f, 0.2f}},
    {BLOCK, BLUE, SIDES, {0.6f, 2.2f, 2}, {0.25f, 0.2f, 0.25f}},
    {0}};

static const Primitive minibus[] = {
    {BLOCK, GREEN, SIDES, {0.82f, 1.65f, -1.5f}, {0.12f, 0.95f, 0.14f}, COPIES(4, 0, 0, 0.95f)},
    {BLOCK, WHITE, ALONE, {0, 2.2f, -0.2f}, {1.5f, 0.2f, 4.2f}},
    {0}};

static const Primitive ice_cream_van[] = {
    {BLOCK, PINK, ALONE, {0, 1.4f, -0.85f}, {1.86f, 1.5f, 3}},
    {BLOCK, GLASS, ALONE, {0, 1.55f, -0.85f}, {1.92f, 0.6f, 1.8f}},
    {BLOCK, WHITE, ALONE, {0, 1.95f, -0.85f}, {2.1f, 0.1f, 2}},
    {ROD, 0xd9a25f, ALONE, {0, 2.36f, -0.7f}, {0, 2.2f, -2.1f}, 0.3f, 0},
    {BALL, CREAM, ALONE, {0, 2.4f, -0.5f}, {0.38f, 0.36f, 0.42f}},
    {0}};

static const CarModel models[CAR_MODELS] = {
    {"car", WHITE, 2.2f, 0.92f, 1.45f, {-1.55f, -0.95f, 1.05f, 0.35f}},
    {"car", WHITE, 1.95f, 0.95f, 1.52f, {-1.88f, -1.5f, 0.95f, 0.3f}},
    {"taxi", YELLOW, 2.25f, 0.92f, 1.45f, {-1.55f, -0.95f, 1.05f, 0.4f}, taxi},
    {"police car", BLUE, 2.25f, 0.92f, 1.45f, {-1.55f, -0.95f, 1.05f, 0.4f}, police_car},
    {"ambulance", WHITE, 2.45f, 1.15f, 1.9f, {0.6f, 0.6f, 1.8f, 1.25f}, ambulance},
    {"fire engine", RED, 2.55f, 1.3f, 2.05f, {0.8f, 0.8f, 2.42f, 2.25f}, fire_engine},
    {"minibus", GREEN, 2.55f, 1.25f, 2.05f, {-2.45f, -2.4f, 2.35f, 2}, minibus},
    {"ice-cream van", PINK, 2.3f, 1.1f, 1.8f, {0.55f, 0.55f, 1.65f, 1.15f}, ice_cream_van},
};

// The solid between two level rectangles.
static void add_taper(Builder *builder, Box foot, Box top) {
    static const int round[] = {0, 4, 5, 1, 0};
    vec3s lid[4];
    for (int i = 0; i < 4; i++) {
        lid[i] = box_corner(top, round[i]);
        shape_polygon(builder, POINTS(box_corner(foot, round[i]), box_corner(foot, round[i + 1]),
                                      box_corner(top, round[i + 1]), lid[i]));
    }
    shape_polygon(builder, lid, 4);
}

static Box level(float half_width, float height, float back, float front) {
    return (Box){XYZ(-half_width, height, back), XYZ(half_width, height, front)};
}

static void add_body(Builder *builder, const CarModel *model) {
    float end = model->half_length, shoulder = model->waist - 0.14f;
    const float *cabin = model->cabin;
    Box hip = level(HALF_WIDTH, shoulder, -end, end);
    Box eaves = level(HALF_WIDTH - 0.16f, model->roof - 0.02f, cabin[1], cabin[3]);
    builder->colour = model->colour;
    add_taper(builder, level(HALF_WIDTH, SILL, -end, end), hip);
    add_taper(builder, hip, level(HALF_WIDTH - 0.06f, model->waist, 0.06f - end, end - 0.2f));
    add_taper(builder, eaves,
              level(HALF_WIDTH - 0.24f, model->roof + 0.06f, cabin[1] + 0.1f, cabin[3] - 0.12f));
    builder->colour = GLASS;
    add_taper(builder, level(HALF_WIDTH - 0.07f, model->waist, cabin[0], cabin[2]), eaves);
}

const char *car_kind(int model) {
    return models[model].kind;
}

Mesh *car_mesh(int model) {
    const CarModel *design = &models[model];
    float end = design->half_length, axle = end - 0.85f, tyre = HALF_WIDTH + 0.04f;
    const float radius = 0.35f; // of a wheel
    const Primitive common[] = {
        {ROD, BLACK, ENDS, {-tyre, radius, axle}, {tyre, radius, axle}, radius, radius},
        {ROD, STEEL, CORNERS, {tyre, radius, axle}, {tyre + 0.05f, radius, axle}, 0.2f, 0},
        {BLOCK, BLACK, ENDS, {0, 0.38f, end}, {1.8f, 0.18f, 0.16f}},
        {BLOCK, HEADLAMP, SIDES, {0.6f, 0.66f, end}, {0.38f, 0.14f, 0.06f}},
        {BLOCK, RED, SIDES, {0.62f, 0.66f, -end}, {0.34f, 0.14f, 0.06f}},
        {0}};
    Builder builder = builder_start(10);
    add_body(&builder, design);
    primitives_add(&builder, common);
    if (design->extras)
        primitives_add(&builder, design->extras);
    return builder_finish(&builder);
}
