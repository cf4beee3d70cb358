#include "scenarios/city/traffic.h"

#include "scenarios/city/cars.h"
#include "scenarios/city/streets.h"
#include "scenarios/modelling/builder.h"
#include "scenarios/scene/route.h"

#include <math.h>

enum {
    UNIQUE_KINDS = SPECIAL_CARS / 2,
    BAYS_A_SIDE = 4,
    MOST_BLOCKS = 64
};

static const char ATTACHMENT[] = "traffic";
// In metres. Lanes are measured from the middle of the road.
static const float DRIVING_LANE = 1.6f, PARKING_LANE = 3.95f, BAY_LENGTH = 6.4f;
static const float TURN_REACH = 5, HEADWAY = 12, WHEELBASE = 2.8f;

static const uint32_t PAINTS[] = {0xaeb4ba, 0x858b93, 0x555a62, 0x4b5a6e,
                                  0xb9ad98, 0x5d6b5f, 0x6e5654};

// A parking bay, or a place in the procession round a loop.
typedef struct {
    mat4s bay;
    const Route *loop; // NULL for a bay
    float lead;
    int object;
} CarPosition;

typedef struct {
    GPtrArray *loops;
    GArray *drivers; // of CarPosition
    double speed;
} Traffic;

static void traffic_free(void *data) {
    Traffic *traffic = data;
    g_ptr_array_unref(traffic->loops);
    g_array_unref(traffic->drivers);
    g_free(traffic);
}

static vec3s loop_point(const Route *loop, double distance) {
    return route_point(loop, (float)(distance - loop->length * floor(distance / loop->length)));
}

static void drive(Scene *scene, double seconds) {
    const Traffic *traffic = scene_attachment(scene, ATTACHMENT);
    for (guint i = 0; i < traffic->drivers->len; i++) {
        const CarPosition *driver = &g_array_index(traffic->drivers, CarPosition, i);
        double distance = driver->lead + traffic->speed * seconds;
        vec3s back = loop_point(driver->loop, distance);
        vec3s front = loop_point(driver->loop, distance + WHEELBASE);
        vec3s ahead = direction_of(glms_vec3_sub(front, back));
        scene->objects[driver->object].transform =
            (mat4s){.col = {glms_vec4(glms_vec3_cross(Y_AXIS, ahead), 0), glms_vec4(Y_AXIS, 0),
                            glms_vec4(ahead, 0), glms_vec4(glms_vec3_lerp(back, front, 0.5f), 1)}};
    }
}

// Traffic keeps right and only turns right, so loops round different blocks never cross.
static Route *loop_round(int blocks, int x, int z, int across, int down) {
    float left = street_place(blocks, x) + DRIVING_LANE,
          top = street_place(blocks, z) + DRIVING_LANE;
    float right = street_place(blocks, x + across) - DRIVING_LANE;
    float bottom = street_place(blocks, z + down) - DRIVING_LANE;
    vec3s start = XYZ((left + right) / 2, 0, top);
    vec3s corners[] = {
        start, XYZ(right, 0, top), XYZ(right, 0, bottom), XYZ(left, 0, bottom), XYZ(left, 0, top),
        start};
    return route_new(corners, G_N_ELEMENTS(corners), TURN_REACH);
}

// Each loop goes round one block or two.
static GArray *driving_places(int blocks, GPtrArray *loops, Random *random) {
    GArray *places = g_array_new(FALSE, FALSE, sizeof(CarPosition));
    bool taken[MOST_BLOCKS] = {0};
    for (int i = 0; i < blocks * blocks; i++) {
        if (taken[i])
            continue;
        int x = i % blocks, z = i / blocks, shape = random_below(random, 3);
        int wide = shape == 1 && x + 1 < blocks && !taken[i + 1],
            deep = shape == 2 && z + 1 < blocks;
        taken[i + wide + deep * blocks] = true;
        Route *loop = loop_round(blocks, x, z, 1 + wide, 1 + deep);
        g_ptr_array_add(loops, loop);
        // As many for each block whatever the loops, so that what fits does not depend on the seed.
        int count = (1 + wide + deep) * (int)(2.5f * STREET_PITCH / HEADWAY);
        float phase = random_between(random, 0, loop->length);
        for (int car = 0; car < count; car++)
            g_array_append_vals(
                places, &(CarPosition){.loop = loop, .lead = phase + loop->length * car / count},
                1);
    }
    random_shuffle(random, places->data, places->len, sizeof(CarPosition));
    return places;
}

// None is beside the viewer, where a car would fill the first picture.
static GArray *parking_places(int blocks, vec3s viewer, Random *random) {
    GArray *places = g_array_new(FALSE, FALSE, sizeof(CarPosition));
    for (int street = 0; street <= blocks; street++)
        for (int block = 0; block < blocks; block++)
            for (int side = 0; side < 4; side++) {
                float across = street_place(blocks, street),
                      along = street_place(blocks, block + 0.5f);
                vec3s middle = side % 2 ? XYZ(along, 0, across) : XYZ(across, 0, along);
                mat4s kerb = placement_at(middle, Y_AXIS, side / 4.0, 1);
                for (int bay = 0; bay < BAYS_A_SIDE; bay++) {
                    float offset = (bay - (BAYS_A_SIDE - 1) / 2.0f) * BAY_LENGTH +
                                   random_between(random, -0.4, 0.4);
                    CarPosition place = {placement_within(
                        kerb, placement_at(XYZ(-PARKING_LANE, 0, offset), Y_AXIS, 0, 1))};
                    if (glms_vec3_distance(glms_vec3(place.bay.col[3]), viewer) > 2 * PARKING_LANE)
                        g_array_append_val(places, place);
                }
            }
    random_shuffle(random, places->data, places->len, sizeof(CarPosition));
    return places;
}

typedef struct {
    Scene *scene;
    Traffic *traffic;
    GArray *bays, *lanes; // the free places
    Mesh *meshes[CAR_MODELS];
    int counts[CAR_MODELS];
    Random random;
    float single_reach; // how far from the middle a target without a twin may park
} CarPlacer;

static void add_car(CarPlacer *placer, int model, bool moves) {
    GArray *places = moves ? placer->lanes : placer->bays;
    CarPosition place = g_array_index(places, CarPosition, places->len - 1);
    g_array_set_size(places, places->len - 1);
    bool plain = model < PLAIN_CARS;
    place.object = placer->scene->object_count;
    SceneObject *car = scene_add(placer->scene, placer->meshes[model], car_kind(model), "%s-%d",
                                 car_kind(model), ++placer->counts[plain ? 0 : model]);
    g_strdelimit(car->name, " ", '-');
    car->target = !plain;
    car->moves = moves;
    if (plain)
        car->colour = colour_from_hex(PAINTS[random_below(&placer->random, G_N_ELEMENTS(PAINTS))]);
    if (moves)
        g_array_append_val(placer->traffic->drivers, place);
    else
        car->transform = place.bay;
}

// Well off the street in which the viewer starts.
static bool hides_single(const CarPlacer *placer, const CarPosition *place) {
    return fabsf(place->bay.m30 - placer->scene->start.position.x) >= BLOCK_SIDE / 2 + 1 &&
           fmaxf(fabsf(place->bay.m30), fabsf(place->bay.m32)) < placer->single_reach;
}

// Brings such a bay to the end of the list.
static void hide_next_bay(CarPlacer *placer) {
    CarPosition *bays = (CarPosition *)placer->bays->data, *next = &bays[placer->bays->len - 1],
                *bay = next;
    while (bay > bays && !hides_single(placer, bay))
        bay--;
    CarPosition hidden = *bay;
    *bay = *next;
    *next = hidden;
}

// Half of the kinds occur once, and the others at least twice.
static void add_targets(CarPlacer *placer, int count, bool move) {
    int models[SPECIAL_CARS], repeated = SPECIAL_CARS - UNIQUE_KINDS;
    for (int i = 0; i < SPECIAL_CARS; i++)
        models[i] = PLAIN_CARS + i;
    random_shuffle(&placer->random, models, SPECIAL_CARS, sizeof *models);
    for (int i = 0; i < UNIQUE_KINDS; i++) {
        hide_next_bay(placer);
        add_car(placer, models[i], false);
    }
    for (int i = 0; i < count - UNIQUE_KINDS; i++) {
        int kind = i < 2 * repeated ? i % repeated : random_below(&placer->random, repeated);
        add_car(placer, models[UNIQUE_KINDS + kind], move);
    }
}

static bool has_room(const GArray *places, int wanted, const char *setting, const char *verb,
                     const Settings *settings, GError **error) {
    return wanted <= (int)places->len ||
           fail_input(error, settings_location(settings, setting),
                      "the streets have room for %u cars to %s, not for %d. Lower %s or "
                      "city.targets, or raise city.blocks.",
                      places->len, verb, wanted, setting);
}

bool traffic_add(Scene *scene, int blocks, const Settings *settings, GError **error) {
    g_assert(blocks * blocks <= MOST_BLOCKS);
    Traffic *traffic = g_new(Traffic, 1);
    *traffic = (Traffic){g_ptr_array_new_with_free_func((GDestroyNotify)route_free),
                         g_array_new(FALSE, FALSE, sizeof(CarPosition)),
                         settings_number(settings, "city.traffic_speed")};
    scene_attach(scene, ATTACHMENT, traffic, traffic_free);
    Random random = scenario_random(settings, "traffic");
    g_autoptr(GArray) bays = parking_places(blocks, scene->start.position, &random);
    g_autoptr(GArray) lanes = driving_places(blocks, traffic->loops, &random);

    int targets = settings_integer(settings, "city.targets");
    bool targets_move = settings_boolean(settings, "city.moving_targets");
    int driven = targets_move ? targets - UNIQUE_KINDS : 0;
    int parked = settings_integer(settings, "city.parked") * blocks * blocks;
    int moving = settings_integer(settings, "city.traffic") * blocks * blocks;
    if (!has_room(bays, parked + targets - driven, "city.parked", "park", settings, error) ||
        !has_room(lanes, moving + driven, "city.traffic", "drive", settings, error))
        return false;
    CarPlacer placer = {scene, traffic, bays, lanes, .random = random, .single_reach = INFINITY};
    if (settings_is(settings, "city.single_targets", "inner"))
        placer.single_reach = street_place(blocks, blocks) - ROAD_HALF_WIDTH;
    for (int model = 0; model < CAR_MODELS; model++)
        placer.meshes[model] = car_mesh(model);
    add_targets(&placer, targets, targets_move);
    for (int i = 0; i < parked + moving; i++)
        add_car(&placer, random_below(&placer.random, PLAIN_CARS), i >= parked);
    for (int model = 0; model < CAR_MODELS; model++)
        mesh_unref(placer.meshes[model]);
    scene->animate = traffic->drivers->len ? drive : NULL;
    drive(scene, 0);
    return true;
}
