#include "trials/tasks/pair.h"

#include "base/settings/capabilities.h"
#include "base/text.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/particles/generated.h"
#include "scenarios/particles/visibility.h"
#include "scenarios/scenario.h"
#include "trials/tasks/common.h"

#include <string.h>

enum {
    SMALLEST_SIDE = 4, // at which all interiors differ
    LARGEST_SIDE = 6,
    VIEWS_TRIED = 400,
    FARTHEST_HINT = 30 // degrees
};

// The share of a lattice's picture in which a random view should show the difference.
static const double WELL_IN_SIGHT = 0.01;
// Through a long lens all gaps are seen from nearly one direction, so there are views in which the
// far side closes every one of them while they are still wide.
static const double LENS_DEGREES = 10;
static const float OPEN_SCALE = 0.3f; // of the outer spheres of an open reference

static const char *const interiors[] = {LATTICE_INTERIORS};

const Setting pair_settings[] = {
    {"pair.first", SETTING_CHOICE, .initial = "random",
     .choices = CHOICES("random", LATTICE_INTERIORS),
     .help = "The interior of one lattice of a pair; in match-shape, of the reference."},
    {"pair.second", SETTING_CHOICE, .initial = "random",
     .choices = CHOICES("random", "same", "different", LATTICE_INTERIORS),
     .help = "The interior of the other. `same` makes a catch trial for same-different, as half "
             "of its random ones are; `different` is any other interior."},
    {"pair.view", SETTING_CHOICE, .initial = "random", .choices = CHOICES("random", "angles"),
     .help = "The seed picks a view, or the next two settings do. The silhouettes must agree."},
    {"pair.azimuth", SETTING_NUMBER, "degrees", -180, 180, "0",
     .help = "Where the viewer stands: 0 is towards +Z, 90 towards +X."},
    {"pair.elevation", SETTING_NUMBER, "degrees", -89, 89, "0",
     .help = "The viewer's angle above the horizon."},
    {0}};

static void draw_interior(Settings *settings, const char *name, const char *unlike) {
    Random random = scenario_random(settings, name);
    while (settings_is(settings, name, "random")) {
        const char *interior = interiors[random_below(&random, G_N_ELEMENTS(interiors))];
        if (!settings_is(settings, unlike, interior))
            settings_put(settings, name, interior);
    }
}

void pair_adjust(Settings *settings, double same) {
    Random random = scenario_random(settings, "pair");
    bool on_right = random_chance(&random, 0.5), alike = random_chance(&random, same);
    if (settings_is(settings, "trial.side", "balanced")) // outside a session, or in practice
        settings_put(settings, "trial.side", on_right ? "right" : "left");
    if (alike && settings_is(settings, "pair.second", "random"))
        settings_put(settings, "pair.second", "same");
    if (settings_is(settings, "pair.second", "different"))
        settings_put(settings, "pair.second", "random");
    draw_interior(settings, "pair.first", "pair.second");
    draw_interior(settings, "pair.second", "pair.first");
    if (!settings_given(settings, "particles.set"))
        settings_put(settings, "particles.set", "lattice");
}

bool pair_is_alike(const Settings *settings) {
    return settings_is(settings, "pair.second", "same") ||
           settings_is(settings, "pair.second", settings_text(settings, "pair.first"));
}

static bool check_settings(const Settings *settings, GError **error) {
    int side = settings_integer(settings, "particles.side");
    if (!settings_capable(settings, "scenario", MAKES_PARTICLES) ||
        !settings_is(settings, "particles.set", "lattice") ||
        *settings_text(settings, "particles.file"))
        return fail_input(error, NOWHERE,
                          "it compares generated lattices. Use the scenario particles, without "
                          "particles.set or particles.file.");
    if (settings_given(settings, "particles.interior"))
        return fail_input(error, NOWHERE,
                          "pair.first and pair.second choose the interiors. Remove "
                          "particles.interior.");
    if (view_first_placement(settings))
        return fail_input(
            error, NOWHERE,
            "it has its own lens, and pair.azimuth and pair.elevation choose the view. Remove %s.",
            view_first_placement(settings));
    if (registry_find(settings_registry(settings), "stereo") &&
        settings_changed(settings, "stereo"))
        return fail_input(
            error, NOWHERE,
            "the lattices' silhouettes agree only from one viewpoint. Set stereo to off.");
    if (side < SMALLEST_SIDE || side > LARGEST_SIDE)
        return fail_input(error, NOWHERE, "particles.side is %d. Use %d to %d.", side,
                          SMALLEST_SIDE, LARGEST_SIDE);
    return settings_is(settings, "pair.view", "angles") ||
           (settings_number(settings, "pair.azimuth") == 0 &&
            settings_number(settings, "pair.elevation") == 0) ||
           fail_input(error, NOWHERE,
                      "a random view ignores pair.azimuth and pair.elevation. Set pair.view to "
                      "angles.");
}

// As close as lets the lattice turn, which its corner spheres decide.
static void use_long_lens(Scene *scene) {
    vec4s corner = scene_particles(scene)->shown[0]->spheres[0];
    float radius = 1.04f * (glms_vec3_distance(glms_vec3(corner), scene->centre) + corner.w);
    float distance = radius / circle_point(LENS_DEGREES / 720).y;
    scene->optics = (Optics){glm_rad(LENS_DEGREES), distance / 2, 2 * distance};
    scene->start = viewpoint_orbiting(scene->centre, distance, 0, 0);
}

// The one that pair.first or pair.second names. The trial's own scene has been made from much
// the same settings, so this cannot fail.
static Scene *lattice_of(const Settings *settings, const char *name) {
    g_autoptr(Settings) own = settings_copy(settings);
    name = settings_is(settings, name, "same") ? "pair.first" : name;
    settings_put(own, "particles.interior", settings_text(settings, name));
    Scene *scene = scene_create(own, NULL);
    use_long_lens(scene);
    return scene;
}

typedef struct {
    const Scene *scene;
    const Particles *first, *second;
} Lattices;

static bool agree(Lattices pair, double azimuth, double elevation) {
    return silhouettes_agree(pair.first, pair.second, orbit_eye(pair.scene, azimuth, elevation));
}

// The first that shows the difference well, or else the best.
static bool draw_view(Trial *trial, Lattices pair, GError **error) {
    bool alike = pair_is_alike(trial->settings);
    // A catch trial is seen as a real pair would be, or its view would give it away.
    g_autoptr(Settings) other = settings_copy(trial->settings);
    settings_put(other, "pair.second", "random");
    draw_interior(other, "pair.second", "pair.first");
    g_autoptr(Scene) stand_in = alike ? lattice_of(other, "pair.second") : NULL;
    if (stand_in)
        pair.second = scene_particles(stand_in)->shown[0];
    double best = -1;
    for (int i = 0; i < VIEWS_TRIED && best < WELL_IN_SIGHT; i++) {
        int azimuth = random_below(&trial->random, 91) - 45;
        int elevation = random_below(&trial->random, 31) + 5;
        if (!agree(pair, azimuth, elevation))
            continue;
        double shown =
            visible_difference(pair.first, pair.second, orbit_eye(pair.scene, azimuth, elevation));
        if (shown > best) {
            best = shown;
            settings_put(trial->settings, "pair.view", "angles");
            settings_put(trial->settings, "pair.azimuth", number_text(azimuth).text);
            settings_put(trial->settings, "pair.elevation", number_text(elevation).text);
        }
    }
    return best >= 0 || fail_input(error, NOWHERE,
                                   "the lattices' silhouettes agree from no side. Use larger "
                                   "spheres.");
}

static char *nearby_view(Lattices pair, double azimuth, double elevation) {
    for (int ring = 1; ring <= FARTHEST_HINT; ring++)
        for (int up = -ring; up <= ring; up++)
            for (int across = -ring; across <= ring; across += abs(up) == ring ? 1 : 2 * ring)
                if (fabs(elevation + up) <= 89 && agree(pair, azimuth + across, elevation + up))
                    return g_strdup_printf("Try %g and %g.", remainder(azimuth + across, 360),
                                           elevation + up);
    return g_strdup("Look more nearly at a corner.");
}

static bool check_view(Lattices pair, double azimuth, double elevation, const Settings *settings,
                       GError **error) {
    if (agree(pair, azimuth, elevation))
        return true;
    g_autofree char *remedy = nearby_view(pair, azimuth, elevation);
    return fail_input(error, NOWHERE,
                      "from pair.azimuth %g and pair.elevation %g, the background shows through "
                      "%s and %s differently, which gives the answer away. %s",
                      azimuth, elevation, settings_text(settings, "pair.first"),
                      settings_text(settings, "pair.second"), remedy);
}

static Viewpoint looking_from(const Scene *scene, double azimuth, double elevation) {
    float distance = glms_vec3_distance(orbit_eye(scene, 0, 0), scene->centre);
    return viewpoint_orbiting(scene->centre, distance, glm_rad(azimuth), -glm_rad(elevation));
}

// Shrinks the outer layer, which is the same in all lattices, so that the interior is plain to see.
static void open_up(Scene *model) {
    Particles **shown = scene_particles(model)->shown;
    int count = (*shown)->count;
    vec4s *spheres = g_memdup2((*shown)->spheres, (size_t)count * sizeof *spheres);
    vec3s middle = box_centre((*shown)->bounds);
    float outermost = glms_vec3_max(glms_vec3_abs(glms_vec3_sub(glms_vec3(spheres[0]), middle)));
    for (vec4s *sphere = spheres; sphere < spheres + count; sphere++)
        if (glms_vec3_max(glms_vec3_abs(glms_vec3_sub(glms_vec3(*sphere), middle))) >
            0.99f * outermost)
            sphere->w *= OPEN_SCALE;
    Particles *open = particles_new(spheres, count);
    memcpy(open->colours, (*shown)->colours, (size_t)count * sizeof *open->colours);
    particles_unref(*shown);
    *shown = open;
}

static Pane reference_pane(const Settings *settings, float margin) {
    Pane pane = {lattice_of(settings, "pair.first"), XY(margin, 0), XY(1 - margin, 1),
                 .follows = true};
    pane.scene->background = XYZ(0.2f, 0.3f, 0.44f);
    if (settings_is(settings, "match.reference", "open")) {
        open_up(pane.scene);
        pane.settings = settings_copy(settings);
        settings_put(pane.settings, "shading", "phong");
    }
    return pane;
}

bool pair_set_up(Trial *trial, bool reference, GError **error) {
    const Settings *settings = trial->settings;
    Scene *scene = trial->scene;
    if (!check_settings(settings, error) ||
        !require_one_straight_view(
            trial, "the lattices' silhouettes agree only along straight rays from one viewpoint",
            error))
        return false;
    g_autoptr(Scene) first = lattice_of(settings, "pair.first");
    g_autoptr(Scene) second = lattice_of(settings, "pair.second");
    use_long_lens(scene);
    Lattices pair = {scene, scene_particles(first)->shown[0], scene_particles(second)->shown[0]};
    if (settings_is(settings, "pair.view", "random") && !draw_view(trial, pair, error))
        return false;
    double azimuth = settings_number(settings, "pair.azimuth");
    double elevation = settings_number(settings, "pair.elevation");
    if (!check_view(pair, azimuth, elevation, settings, error))
        return false;

    Viewpoint view = looking_from(scene, azimuth, elevation);
    bool on_left = settings_is(settings, "trial.side", "left");
    float width = reference ? 1 / 3.0f : 0.5f;
    Scene **left = on_left ? &first : &second, **right = on_left ? &second : &first;
    scene_add_pane(scene, (Pane){g_steal_pointer(left), XY(0, 0), XY(width, 1), view});
    if (reference)
        scene_add_pane(scene, reference_pane(settings, width));
    scene_add_pane(scene, (Pane){g_steal_pointer(right), XY(1 - width, 0), XY(1, 1), view});
    // The model starts turned the other way, so that it is no copy of either still.
    scene->start = reference ? looking_from(scene, azimuth > 0 ? -14 : 14, 14) : view;
    trial->still = !reference;
    return true;
}

void pair_ask(Trial *trial, const char *const *options, const char *keys, int right) {
    set_up_choice(trial, options, keys, right);
    for (int i = 0; i < 2; i++)
        trial->labels[i] = strings_part(trial->strings, trial->task->name, options[i]);
    trial->solution = trial->labels[right];
}

static bool stills_differ(const Image *frame, int pane_count) {
    return pair_compare(frame, pane_count).difference > 0;
}

static char *identical_warning(const Settings *settings) {
    return g_strdup_printf(
        "the two images of the pair %s and %s, seen from %s and %s degrees, "
        "are identical in every condition, so answers can only be guesses. Change the "
        "pair, its view or its light.",
        settings_text(settings, "pair.first"), settings_text(settings, "pair.second"),
        settings_text(settings, "pair.azimuth"), settings_text(settings, "pair.elevation"));
}

const PaneComparison pair_comparison = {pair_is_alike, stills_differ, "pair.second",
                                        identical_warning};
