#include "scenarios/modifiers/view.h"

#include "base/settings/display.h"
#include "base/text.h"
#include "scenarios/definition.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/modifiers/footage/footage.h"
#include "scenarios/particles/particles.h"
#include "scenarios/volume/transfer.h"

// Room for borders and outlines around what is framed tightly.
static const float TIGHT_MARGIN = 1.015f;
static const float WIDEST_VIEW = 170 * GLM_PIf / 180;

const Setting view_settings[] = {
    {"background", SETTING_TEXT,
     .help = "The colour behind the scene: a name, or \"#rrggbb\" in quotes. The scenario has a "
             "default."},
    {"view.azimuth", SETTING_NUMBER, "degrees", -360, 360,
     .help = "Where the viewer starts: 0 is towards +Z, 90 towards +X. On foot, 0 faces -Z and 90 "
             "faces -X. The scenario has a default."},
    {"view.elevation", SETTING_NUMBER, "degrees", -90, 90,
     .help = "The angle at which the viewer starts looking down. The scenario has a default."},
    {"view.position", SETTING_LIST, "world units",
     .help = "Where a viewer on foot starts, as x, y, z. The scenario has a default."},
    {"view.zoom", SETTING_NUMBER, NULL, LEAST_ZOOM, MOST_ZOOM, "1",
     .help = "Magnifies the picture, and leaves its perspective as it is."},
    {"view.field_of_view", SETTING_NUMBER, "degrees", 2, 120,
     .help = "Across the picture's shorter side. An orbit moves in or out to keep the scene in "
             "frame, so it sets the strength of perspective. The scenario has a default."},
    {"view.size", SETTING_NUMBER, "pixels", 8, 100000,
     .help = "The diameter in the picture of the sphere around an orbited scene, such as 10deg."},
    {"view.framing", SETTING_CHOICE, .initial = "box", .choices = CHOICES("box", "tight"),
     .help = "What an orbit keeps in frame from every side: the box around the scene, or only "
             "what is in it."},
    {"view.perspective", SETTING_CHOICE, .initial = "scene", .choices = CHOICES("scene", "display"),
     .help = "With display, the camera stands where the participant's eye is: the field of view is "
             "the angle that the picture really subtends."},
    {"view.navigation", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", "none", "horizontal", "vertical", "zoom"),
     .help = "How the participant may move: as the scenario has it, not at all, only left and "
             "right, only up and down, or also zooming with the wheel."},
    {"view.spin", SETTING_NUMBER, "degrees/s", -720, 720, "0",
     .help = "Raises the azimuth steadily."},
    {"view.rock", SETTING_NUMBER, "degrees", 0, 180, "0",
     .help = "Swings the azimuth this far to each side, as a sine."},
    {"view.rock_period", SETTING_NUMBER, "s", 0.1, 600, "2",
     .help = "The time for one whole swing of view.rock."},
    {0}};

const char *view_first_placement(const Settings *settings) {
    return scenario_first_changed(
        settings, CHOICES("view.azimuth", "view.elevation", "view.position", "view.zoom",
                          "view.field_of_view", "view.size", "view.perspective"));
}

// True unless one of the settings is in use.
static bool refuse_any(const Settings *settings, const char *const *names, const char *because,
                       GError **error) {
    const char *name = scenario_first_changed(settings, names);
    return !name ||
           fail_input(error, settings_location(settings, name), "%s cannot be %s: %s. Remove it.",
                      name, settings_text(settings, name), because);
}

bool view_require_rest(const Settings *settings, GError **error) {
    return refuse_any(settings, CHOICES("view.spin", "view.rock"),
                      "the answer holds for one viewpoint", error);
}

static bool check_lens(const Scene *scene, const Settings *settings, GError **error) {
    const char *const *lens = CHOICES("view.field_of_view", "view.perspective");
    bool zooms = settings_is(settings, "view.navigation", "zoom");
    if (scene->view.parallel &&
        !refuse_any(settings, lens, "an orthographic camera has no perspective", error))
        return false;
    const Footage *footage = scene_footage(scene);
    if (footage && footage->view_count &&
        !refuse_any(settings, CHOICES(lens[0], lens[1], "view.zoom"),
                    "registered footage has its own lens", error))
        return false;
    if (zooms && settings_capable(settings, "camera", BENDS_RAYS) &&
        !refuse_any(settings, CHOICES("bend.steering"), "view.navigation zooms with the wheel",
                    error))
        return false;
    if (settings_is(settings, "view.perspective", "scene"))
        return true;
    bool can_step_back = scene->navigation == NAVIGATION_ORBIT;
    return display_require(settings, "view.perspective", error) &&
           refuse_any(settings,
                      CHOICES(lens[0], zooms ? "view.navigation" : lens[0],
                              can_step_back ? lens[0] : "view.zoom"),
                      "view.perspective takes the field of view from the display", error);
}

static bool check_navigation(const Scene *scene, const Settings *settings, GError **error) {
    if (scene->navigation == NAVIGATION_ORBIT)
        return refuse_any(settings, CHOICES("view.position"),
                          "an orbit starts at view.azimuth and view.elevation", error) &&
               (!settings_given(settings, "view.azimuth") ||
                refuse_any(settings, CHOICES("orbit.random_start"),
                           "view.azimuth says where the orbit starts", error));
    if (!refuse_any(settings, CHOICES("view.size"), "the viewer is inside this scene", error))
        return false;
    if (scene->navigation == NAVIGATION_WALK)
        return !settings_is(settings, "view.navigation", "vertical") ||
               refuse_any(settings, CHOICES("view.navigation"),
                          "a viewer on foot turns only left and right", error);
    bool still = settings_is(settings, "view.navigation", "none");
    return refuse_any(settings,
                      CHOICES("view.azimuth", "view.elevation", "view.position", "view.spin",
                              "view.rock", still ? NULL : "view.navigation"),
                      "a ride moves the viewer itself", error);
}

static float volume_radius(const Volume *volume, vec3s centre) {
    mat4s placement = volume_placement(volume);
    const int *size = volume->size;
    const float *sample = volume->samples;
    float square = 0;
    for (int z = 0; z < size[2]; z++)
        for (int y = 0; y < size[1]; y++) {
            vec3s point = place_point(
                placement, XYZ(0.5f / size[0], (y + 0.5f) / size[1], (z + 0.5f) / size[2]));
            for (int x = 0; x < size[0]; x++, sample++) {
                float own = glms_vec3_distance2(point, centre);
                if (own > square && transfer_at(&volume->transfer, *sample).opacity > 0)
                    square = own;
                point = glms_vec3_add(point, volume->axes[0]);
            }
        }
    // Interpolation carries matter on towards the next sample.
    return sqrtf(square) +
           box_radius(box_placed((Box){ORIGIN, XYZ(2.0f / size[0], 2.0f / size[1], 2.0f / size[2])},
                                 placement));
}

// From the centre to the farthest thing that shows; INFINITY if that is not known.
static float content_radius(const Scene *scene) {
    float radius = scene_volume(scene) ? volume_radius(scene_volume(scene), scene->centre) : 0;
    for (const SceneObject *object = scene->objects;
         object && object < scene->objects + scene->object_count; object++) {
        if (object->moves)
            return INFINITY;
        for (int i = 0; i < object->mesh->vertex_count; i++) {
            vec3s point = place_point(object->transform, object->mesh->vertices[i].position);
            radius = glm_max(radius, glms_vec3_distance(point, scene->centre));
        }
    }
    const ParticleSeries *series = scene_particles(scene);
    for (int step = 0; series && step < series->shown_count; step++)
        for (int i = 0; i < series->shown[step]->count; i++) {
            vec4s sphere = series->shown[step]->spheres[i];
            radius =
                glm_max(radius, glms_vec3_distance(glms_vec3(sphere), scene->centre) + sphere.w);
        }
    return radius > 0 ? radius : INFINITY;
}

static float view_angle(float slope) {
    return fminf(2 * atanf(slope), WIDEST_VIEW);
}

static float slope_of_display(const Settings *settings) {
    return settings_number(settings, "display.picture_px") / (2 * display_focal_length(settings));
}

static float slope_asked(const Settings *settings, float usual) {
    if (settings_is(settings, "view.perspective", "display"))
        return slope_of_display(settings);
    double degrees = settings_number(settings, "view.field_of_view");
    return degrees > 0 ? tanf(glm_rad(degrees) / 2) : usual;
}

// A sphere of radius r at distance d has the slope r / sqrt(d^2 - r^2) in the picture, or r / d
// under parallel rays. Framing and zoom change the lens, so that what the scenario hid from the
// start stays hidden. Only a change of perspective moves the viewer.
static void frame_orbit(Scene *scene, const Settings *settings, float *distance) {
    SceneView *view = &scene->view;
    float usual = scene->optics.field_of_view, slope = tanf(usual / 2);
    view->radius = *distance * sinf(usual / 2);
    bool tight = settings_is(settings, "view.framing", "tight");
    bool sized = settings_given(settings, "view.size");
    bool moves =
        scenario_first_changed(settings, CHOICES("view.field_of_view", "view.perspective"));
    float fill = settings_number(settings, "view.zoom"); // of the picture, by the sphere
    if (!tight && !sized && !moves && fill == 1 && !view->parallel)
        return;
    if (tight || sized)
        view->radius = fminf(view->radius, content_radius(scene) * (sized ? 1 : TIGHT_MARGIN));
    if (sized)
        fill *= settings_number(settings, "view.size") /
                settings_number(settings, "display.picture_px");
    if (moves) {
        bool matched = settings_is(settings, "view.perspective", "display");
        slope = slope_asked(settings, slope) * (matched ? fill : 1);
        *distance = view->radius * hypotf(1, 1 / slope);
        float reach = fmaxf(box_radius(scene->bounds), view->radius);
        scene->optics.near = fmaxf((*distance - view->radius) / 8, *distance - 2 * reach);
        scene->optics.far = *distance + 4 * reach;
    }
    float sine = view->radius / *distance;
    scene->optics.field_of_view =
        view_angle((view->parallel ? sine : sine / sqrtf(1 - sine * sine)) / fill);
}

static bool read_position(const Scene *scene, const Settings *settings, vec3s *position,
                          GError **error) {
    g_auto(GStrv) words = settings_list(settings, "view.position");
    bool valid = g_strv_length(words) == 3;
    for (int k = 0; valid && k < 3; k++) {
        double number = 0;
        valid = text_to_number(words[k], &number) && number >= scene->bounds.low.raw[k] &&
                number <= scene->bounds.high.raw[k];
        position->raw[k] = valid ? (float)number : 0;
    }
    Box box = scene->bounds;
    return valid || fail_input(error, settings_location(settings, "view.position"),
                               "view.position is no place in the scene. Write x, y, z, from %.3g, "
                               "%.3g, %.3g to %.3g, %.3g, %.3g.",
                               box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
}

static bool place_viewer(Scene *scene, const Settings *settings, GError **error) {
    Viewpoint *start = &scene->start;
    if (settings_given(settings, "view.azimuth"))
        start->yaw = glm_rad(settings_number(settings, "view.azimuth"));
    if (settings_given(settings, "view.elevation"))
        start->pitch = -glm_rad(settings_number(settings, "view.elevation"));
    bool placed = view_first_placement(settings);
    if (scene->navigation == NAVIGATION_ORBIT) {
        float distance = glms_vec3_distance(scene->centre, start->position);
        if (distance > 0)
            frame_orbit(scene, settings, &distance);
        if (placed)
            *start = viewpoint_orbiting(scene->centre, distance, start->yaw, start->pitch);
    } else if (placed) {
        scene->optics.field_of_view =
            view_angle(slope_asked(settings, tanf(scene->optics.field_of_view / 2)) /
                       (float)settings_number(settings, "view.zoom"));
    }
    return !settings_given(settings, "view.position") ||
           read_position(scene, settings, &start->position, error);
}

bool view_apply(Scene *scene, const Settings *settings, GError **error) {
    SceneView *view = &scene->view;
    if (view->own_optics.field_of_view > 0) {
        scene->start = view->own_start;
        scene->optics = view->own_optics;
    }
    bool none = settings_is(settings, "view.navigation", "none") ||
                settings_capable(settings, "scenario", MAKES_RASTER);
    *view = (SceneView){
        .locks_yaw = none || settings_is(settings, "view.navigation", "vertical"),
        .locks_pitch = none || settings_is(settings, "view.navigation", "horizontal"),
        .zooms = settings_is(settings, "view.navigation", "zoom"),
        .parallel = settings_capable(settings, "camera", PARALLEL_RAYS),
        .true_scale = scenario_first_changed(settings, CHOICES("view.size", "view.perspective")),
        .spin = glm_rad(settings_number(settings, "view.spin")),
        .rock = glm_rad(settings_number(settings, "view.rock")),
        .rock_period = settings_number(settings, "view.rock_period"),
        .own_start = scene->start,
        .own_optics = scene->optics};
    const char *background = settings_text(settings, "background");
    if (*background && !colour_parse(background, &scene->background, error)) {
        g_prefix_error(error, "background: ");
        return error_locate(error, settings_location(settings, "background"));
    }
    return check_navigation(scene, settings, error) && check_lens(scene, settings, error) &&
           place_viewer(scene, settings, error);
}

static NumberText rounded(double number) {
    return number_text(round(number * 1000) / 1000 + 0.0);
}

char *view_to_settings(const Scene *scene, const Settings *settings, Viewpoint viewpoint) {
    GString *lines = g_string_new(NULL);
    vec3s place = viewpoint.position;
    if (scene->navigation != NAVIGATION_RIDE)
        g_string_append_printf(lines, "view.azimuth: %s\nview.elevation: %s\n",
                               rounded(remainder(glm_deg(viewpoint.yaw), 360)).text,
                               rounded(-glm_deg(viewpoint.pitch)).text);
    if (scene->navigation == NAVIGATION_WALK)
        g_string_append_printf(lines, "view.position: [%s, %s, %s]\n", rounded(place.x).text,
                               rounded(place.y).text, rounded(place.z).text);
    double zoom = settings_number(settings, "view.zoom") * exp2f(viewpoint.zoom);
    g_string_append_printf(lines, "view.zoom: %s\n",
                           rounded(CLAMP(zoom, LEAST_ZOOM, MOST_ZOOM)).text);
    return g_string_free(lines, FALSE);
}

double view_motion(const Scene *scene, double seconds) {
    const SceneView *view = &scene->view;
    return view->spin * seconds +
           (view->rock > 0 ? view->rock * sin(2 * G_PI * seconds / view->rock_period) : 0);
}

Viewpoint view_moved(const Scene *scene, double seconds) {
    Viewpoint viewpoint =
        scene->navigation == NAVIGATION_RIDE ? scene->ride(scene, seconds) : scene->start;
    viewpoint.yaw += (float)view_motion(scene, seconds);
    return scene->navigation != NAVIGATION_ORBIT
               ? viewpoint
               : viewpoint_orbiting(scene->centre,
                                    glms_vec3_distance(scene->centre, viewpoint.position),
                                    viewpoint.yaw, viewpoint.pitch);
}
