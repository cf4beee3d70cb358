#include "trials/tasks/gauge.h"

#include "scenarios/definition.h"
#include "scenarios/image/silhouette.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/scene/guides.h"
#include "scenarios/surface/thumbnail.h"
#include "scenarios/surface/view_cache.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

enum {
    MAP_SIDE = 256,
    MOST_SAMPLES = 1000,
    FAR_ON = 1009, // in the sequence of places
    PLACES_TRIED = 1000000
};

static const float STEEPEST_SAMPLE = 75, STEEPEST_START = 75, USUAL_TOLERANCE = 20; // degrees

const Setting gauge_settings[] = {
    {"gauge.place", SETTING_TEXT,
     .help = "Where a gauge stands: a picture's pixel as x y; in a 3D scene a point as x y z, or x "
             "y as shares of the view's middle square. Without it, the place is sampled."},
    {"gauge.sample", SETTING_INTEGER, NULL, 0, 1e9, "0",
     .help =
         "Which of the places that are spread over the visible surface, from 1. With 0, a study "
         "counts through them in each condition, and outside one the seed chooses."},
    {"gauge.mask", SETTING_PATH,
     .help = "A silhouette on which places are sampled, for pictures whose own outlines differ or "
             "are not closed."},
    {"gauge.size", SETTING_NUMBER, "pixels", 0, 1000, "0",
     .help = "The disc's diameter; 0 for a sixteenth of the picture's shorter side."},
    {0}};

vec3s attitude_normal(vec2s attitude) {
    float slant = glm_rad(glms_vec2_norm(attitude)), tilt = atan2f(attitude.y, attitude.x);
    return XYZ(sinf(slant) * cosf(tilt), sinf(slant) * sinf(tilt), cosf(slant));
}

vec2s normal_attitude(vec3s normal) {
    float slant = glm_deg(atan2f(hypotf(normal.x, normal.y), normal.z));
    float tilt = atan2f(normal.y, normal.x);
    return XY(slant * cosf(tilt), slant * sinf(tilt));
}

// Roberts's R2 sequence, of which every stretch covers the square evenly.
static vec2s spread_place(int index) {
    return XY((float)fmod(0.5 + index * 0.7548776662466927, 1),
              (float)fmod(0.5 + index * 0.5698402909980532, 1));
}

static int sample_number(const Trial *trial) {
    Random random = scenario_random(trial->settings, "gauge.sample");
    int number = settings_integer(trial->settings, "gauge.sample");
    return number ? 1 + (number - 1) % MOST_SAMPLES : 1 + random_below(&random, 500);
}

static void stand_on(Gauge *gauge, SurfacePoint surface) {
    gauge->point = surface.point;
    gauge->place = sight_place(&gauge->lines, surface.point);
    gauge->axes = sight_axes(&gauge->lines, surface.point);
    gauge->normal = glms_mat3_mulv(glms_mat3_transpose(gauge->axes), surface.normal);
}

static bool in_view(vec2s place, float margin) {
    return MIN(place.x, place.y) >= margin && MAX(place.x, place.y) <= 1 - margin;
}

// Clear of outlines and of creases, where no one attitude is right.
static bool suits(const Scene *scene, const SightLines *lines, const SurfaceMap *map, int cell,
                  int room) {
    const SurfacePoint *point = &map->points[cell];
    if (!surface_is_subject(scene, point) || !surface_map_unbroken(map, lines, cell, room))
        return false;
    int steps[] = {room, -room, room * map->side, -room * map->side};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++)
        if (glms_vec3_dot(point->normal, point[steps[i]].normal) < cosf(glm_rad(35)))
            return false;
    return glms_vec3_dot(point->normal, sight_axes(lines, point->point).col[2]) >
           cosf(glm_rad(STEEPEST_SAMPLE));
}

// With as much room as leaves a fair share of the surface.
static int room_to_ask(const Scene *scene, const SightLines *lines, const SurfaceMap *map) {
    for (int room = 3; room > 0; room--) {
        int roomy = 0, all = 0;
        for (int cell = 0; cell < map->side * map->side; cell += 7) {
            roomy += suits(scene, lines, map, cell, room);
            all += suits(scene, lines, map, cell, 0);
        }
        if (4 * roomy > all)
            return room;
    }
    return 0;
}

static GBytes *map_of(const Scene *scene, const SightLines *lines) {
    return g_bytes_new_take(surface_map_new(scene, lines, MAP_SIDE),
                            sizeof(SurfaceMap) + sizeof(SurfacePoint) * MAP_SIDE * MAP_SIDE);
}

static bool sample_surface(const Trial *trial, Gauge *gauge, GError **error) {
    const Scene *scene = trial->scene;
    SightLines usual = usual_sight_lines(scene);
    g_autoptr(GBytes) kept = view_cache_get(map_of, scene, &usual);
    const SurfaceMap *map = g_bytes_get_data(kept, NULL);
    int room = room_to_ask(scene, &usual, map), wanted = gauge->number = sample_number(trial);
    for (int i = 0, found = 0, refused = 0; i < PLACES_TRIED && refused < 20; i++) {
        int cell = surface_map_cell(map, spread_place(i));
        if (cell < 0 || !suits(scene, &usual, map, cell, room) ||
            !in_view(sight_place(&gauge->lines, map->points[cell].point), 0.03f) ||
            ++found != wanted)
            continue;
        if (point_shows(scene, &gauge->lines, map->points[cell].point)) {
            stand_on(gauge, map->points[cell]);
            return true;
        }
        // This camera hides it. One from far on in the sequence leaves the others their numbers.
        wanted += FAR_ON;
        refused++;
    }
    return fail_input(error, NOWHERE,
                      "the view shows no surface on which a gauge could stand. Turn or enlarge the "
                      "scene, or set gauge.place. A volume needs an opaque surface.");
}

static bool place_in_scene(const Trial *trial, Gauge *gauge, const double *numbers, int count,
                           GError **error) {
    gauge->lines = trial_sight_lines(trial);
    if (!count)
        return sample_surface(trial, gauge, error);
    vec3s point = scene_from_file(trial->scene, XYZ(numbers[0], numbers[1], numbers[2]));
    vec2s place = count == 2 ? XY(numbers[0], numbers[1]) : sight_place(&gauge->lines, point);
    if (!in_view(place, 0))
        return refuse_value(trial, "gauge.place", error,
                            "lies outside the view. Give two shares from 0 to 1, or a point that "
                            "shows");
    SurfacePoint surface = surface_at(trial->scene, &gauge->lines, place);
    if (isinf(surface.distance) || glms_vec3_norm2(surface.normal) == 0)
        return refuse_value(trial, "gauge.place", error, "is on no surface. Move it onto one");
    vec3s shown = scene_to_file(trial->scene, surface.point);
    if (count == 3 && !point_shows(trial->scene, &gauge->lines, point))
        return refuse_value(trial, "gauge.place", error,
                            "is hidden, or off the surface. The nearest place that shows is %.4g "
                            "%.4g %.4g",
                            shown.x, shown.y, shown.z);
    stand_on(gauge, surface);
    return true;
}

static bool on_figure(const Image *image, const bool *figure, vec2s place) {
    for (int i = 0; i < 5; i++) {
        vec2s near = glms_vec2_muladds(circle_point(i / 4.0), i < 4 ? 0.012f : 0, place);
        if (!figure[(int)(near.y * image->height) * image->width + (int)(near.x * image->width)])
            return false;
    }
    return true;
}

// Each number has its own tries, so a picture whose outline differs a little moves few places.
static bool sample_picture(const Trial *trial, Gauge *gauge, GError **error) {
    const char *path = settings_text(trial->settings, "gauge.mask");
    Raster *raster = scene_raster(trial->scene);
    g_autoptr(Image) mask = *path ? image_read(path, error) : NULL;
    if (*path ? !mask : !raster_load(raster, error))
        return false;
    const Image *image = mask ? mask : raster_frames(raster)->images->pdata[0];
    g_autofree bool *figure = image_silhouette(image);
    gauge->number = sample_number(trial);
    for (int i = gauge->number; i < 20 * PLACES_TRIED; i += FAR_ON) {
        gauge->place = spread_place(i);
        if (in_view(gauge->place, 0.05f) && on_figure(image, figure, gauge->place))
            return true;
    }
    return fail_input(error, settings_location(trial->settings, "gauge.mask"),
                      "%s shows nothing but background to stand a gauge on. Set gauge.place, or "
                      "gauge.mask to a filled silhouette.",
                      mask ? path : raster->path);
}

static bool place_in_picture(const Trial *trial, Gauge *gauge, const double *numbers, int count,
                             GError **error) {
    const Raster *raster = gauge->raster = scene_raster(trial->scene);
    vec2s size = XY(raster->width, raster->height);
    gauge->place = glms_vec2_div(XY(numbers[0] + 0.5, numbers[1] + 0.5), size);
    if (count == 3 || !in_view(gauge->place, 0))
        return refuse_value(trial, "gauge.place", error,
                            "is no pixel of the picture. Write x y, from 0 0 at the top left to %d "
                            "%d",
                            raster->width - 1, raster->height - 1);
    if (!count && !sample_picture(trial, gauge, error))
        return false;
    gauge->point = XYZ(gauge->place.x * size.x, gauge->place.y * size.y, 0);
    return true;
}

static bool read_truth(const Trial *trial, Gauge *gauge, GError **error) {
    double given[3] = {0};
    int count = read_numbers(settings_text(trial->settings, "truth"), given, 3);
    if (count == 2 && given[0] >= 0 && given[0] <= 90)
        gauge->normal = attitude_normal(glms_vec2_scale(circle_point(given[1] / 360), given[0]));
    else if (count == 3 && given[2] >= 0 && (given[0] || given[1] || given[2]))
        gauge->normal = direction_of(XYZ(given[0], given[1], given[2]));
    else if (count)
        return refuse_value(trial, "truth", error,
                            "is no normal. Write x y z, with y up and z towards the viewer, or a "
                            "slant up to 90 and a tilt");
    return true;
}

static char *normal_text(vec3s normal) {
    return numbers_text((const double[]){normal.x, normal.y, normal.z}, 3, 1e-5);
}

bool gauge_set_up(Trial *trial, GError **error) {
    if (!require_sight_lines(trial, "a gauge lies on a line of sight from one viewpoint", error) ||
        !require_lasting_stimulus(trial, error))
        return false;
    Gauge *gauge = arena_array(trial->arena, Gauge, 1);
    double numbers[3] = {0};
    int count = read_numbers(settings_text(trial->settings, "gauge.place"), numbers, 3);
    if (count && count < 2)
        return refuse_value(trial, "gauge.place", error, "is no place. Write two or three numbers");
    if (!(scene_raster(trial->scene) ? place_in_picture : place_in_scene)(trial, gauge, numbers,
                                                                          count, error) ||
        !read_truth(trial, gauge, error))
        return false;
    // Evenly over the directions that face the viewer.
    Random random = scenario_random(trial->settings, "gauge.start");
    random.state = random_mix(random.state, (uint64_t)(gauge->place.x * 1000));
    double slant = acos(random_between(&random, cosf(glm_rad(STEEPEST_START)), 1));
    gauge->start = glms_vec2_scale(circle_point(random_unit(&random)), glm_deg(slant));
    gauge->size = settings_number(trial->settings, "gauge.size");
    if (!scene_raster(trial->scene))
        scene_add_guides(trial->scene);
    // A surface must not move from under the gauge, but the view may rock.
    trial->still = trial->scene->animate || trial->scene->navigation == NAVIGATION_RIDE;
    trial->truth = glms_vec3_norm2(gauge->normal) > 0
                       ? arena_take(trial->arena, normal_text(gauge->normal))
                       : NULL;
    trial->solution = NULL;
    trial->question.details = gauge;
    if (isnan(trial->question.tolerance))
        trial->question.tolerance = USUAL_TOLERANCE;
    trial->screen.text = settings_text(trial->strings, "gauge.controls");
    return true;
}

static vec2s attitude_of(const Reply *reply) {
    return XY(reply->values[0], reply->values[1]);
}

char *gauge_store(const Question *question, const Reply *reply) {
    (void)question;
    return normal_text(attitude_normal(attitude_of(reply)));
}

static void score_attitude(Score *score, const char *slant, const char *tilt, vec2s attitude) {
    score_set(score, slant, glms_vec2_norm(attitude));
    score_set(score, tilt, fmodf(glm_deg(atan2f(attitude.y, attitude.x)) + 360, 360));
}

void gauge_score(const Question *question, const Reply *reply, const char *truth, Score *score) {
    const Gauge *gauge = question->details;
    if (truth) {
        vec3s normal = attitude_normal(attitude_of(reply));
        double error = glm_deg(atan2f(glms_vec3_norm(glms_vec3_cross(normal, gauge->normal)),
                                      glms_vec3_dot(normal, gauge->normal)));
        score_set(score, "angular_error", error);
        score_set(score, "correct", error <= question->tolerance);
        score_attitude(score, "true_slant", "true_tilt", normal_attitude(gauge->normal));
    }
    score_attitude(score, "slant", "tilt", attitude_of(reply));
    score_attitude(score, "start_slant", "start_tilt", gauge->start);
    score_set(score, "place_x", gauge->place.x);
    score_set(score, "place_y", gauge->place.y);
    if (gauge->number)
        score_set(score, "place_number", gauge->number);
}

static GBytes *thumbnail_of(const Scene *scene, const SightLines *lines) {
    g_autoptr(Image) image = scene_thumbnail(scene, lines);
    return image ? image_encode_png(image) : NULL;
}

const char *gauge_remark(Trial *trial, const Reply *reply, const Score *score) {
    (void)reply;
    // Only now, as checking a protocol sets up many trials that are never stored.
    const Gauge *gauge = trial->question.details;
    g_autoptr(GBytes) png = view_cache_get(thumbnail_of, trial->scene, &gauge->lines);
    if (png)
        trial->thumbnail = arena_take(
            trial->arena, g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png)));
    return trial->truth
               ? remark_with(trial, "gauge.feedback", "degrees", score_get(score, "angular_error"))
               : NULL;
}

// It sees the relief as flatter than it is, and sets it with some scatter.
Reply gauge_simulate(const Trial *trial, Observer *observer) {
    const double flattening = 0.85, scatter = 8, to_set = 4;
    const Gauge *gauge = trial->question.details;
    observer_glance(observer);
    observer_spend(observer, to_set);
    vec2s attitude = trial->truth ? normal_attitude(gauge->normal) : gauge->start;
    for (int i = 0; i < 2; i++)
        attitude.raw[i] = flattening * attitude.raw[i] + scatter * random_normal(&observer->random);
    attitude = glms_vec2_scale(attitude, fminf(1, STEEPEST_GAUGE / glms_vec2_norm(attitude)));
    return (Reply){.values = {attitude.x, attitude.y}};
}
