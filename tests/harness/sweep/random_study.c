#include "tests/harness/sweep/random_study.h"

#include "base/io/image.h"
#include "base/random.h"
#include "base/text.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

// In these tables | separates alternatives, and a key is a pattern for the names of settings.
typedef const char *const SweepTable[][2];

// What keeps each scenario small, and gives it its files.
static SweepTable scenes = {
    {"abstract", "abstract.objects=12|abstract.objects=40"},
    {"walkthrough", "walkthrough.objects=8"},
    {"model", "model.file=solid.obj"},
    {"panels", "panels.count=6 panels.targets=2"},
    {"particles", "particles.count=60|particles.set=lattice|particles.file=files/frames.csv"},
    {"molecule", "molecule.base_pairs=2 molecule.detail=6|"
                 "molecule.base_pairs=2 molecule.detail=6 molecule.motion=both"},
    {"city", "city.blocks=2 city.ride_length=3 city.parked=1 city.targets=9"},
    {"canyon", "canyon.triangles=10000 canyon.markers=4|canyon.file=files/grey16.png"},
    {"volume", "volume.size=32|volume.file=files/text.nrrd"},
    {"image", "image.file=photo.png"},
    {"clip", "clip.file=files/left-1-weak.mp4 clip.fit=shrink"},
    {"shapes", "shapes.file=shapes.csv"},
    {0}};

// What a setting needs in order to have an effect, beside the scenario of its own name.
static SweepTable needs = {
    {"bend.*", "camera=curved|camera=piecewise"},
    {"tracking.*", "camera=curved bend.constructor=tracking"},
    {"transparency.*", "occlusion=dynamic-transparency"},
    {"objects.*", "occlusion=dynamic-transparency|occlusion=focus-context"},
    {"focus.*", "occlusion=focus-context"},
    {"video.*", "occlusion=focus-context video.ground=true|"
                "occlusion=focus-context video.file=photo.png video.calibration=lens.yml "
                "video.poses=poses.csv video.board=4x3 video.grid=true"},
    {"bake.*", "shading=ambient-occlusion|shading=diffuse-interreflection"},
    {"shadows.*", "shading=phong-shadows"},
    {"stereo.*", "stereo=anaglyph|stereo=side-by-side|stereo=interleaved"},
    {"axes.*", "axes.show=true"},
    {"grid.*", "grid.views=2"},
    {"route.*", "route.file=files/turns.csv"},
    {"depth.*", "tasks=judge-depth"},
    {"pair.*", "scenario=particles particles.set=lattice tasks=same-different"},
    {"match.*", "scenario=particles particles.set=lattice tasks=match-shape"},
    {"recall.*", "scenario=city tasks=recall-path"},
    {"find.*", "scenario=walkthrough tasks=find-object"},
    {"pick.*", "tasks=pick-target"},
    {"toon.*", "shading=toon"},
    {"gooch.*", "shading=gooch"},
    {0}};

// Values where the registry offers none, or where large ones would only be slow. A setting of
// text that has no row here is not drawn.
static SweepTable samples = {
    {"objects.impenetrable", "*|*1"},
    {"objects.groups", "*1 < *2|* < *"},
    {"objects.regions", "*|*1,*2"},
    {"objects.families", "focus = *1, rest = *|focus = *"},
    {"objects.colours", "red = *|blue = *1"},
    {"*.targets", "*|*1"},
    {"pose.object", "*|*1"},
    {"focus.lens_object", "*|*1"},
    {"marks", "0 0 0|P: 1 2 3|5 5"},
    {"gauge.place", "0.5 0.5|0 0 0|1 1"},
    {"background", "black|#ffffff"},
    {"focus.*colour", "own|red"},
    {"view.position", "0, 0, 0|1, 2, 300"},
    {"video.board", "2x2|9x6"},
    {"video.camera", "-1"}, // never a real one
    {"bend.turns", "distance=10 angle=30; distance=25 angle=-40 direction=90"},
    {"volume.transfer", "0%:ffffff:0, 50%:ff0000:1|10%:ffffff:0, 90%:ffffff:0"},
    {"volume.spacing", "1, 1, 20|0.001, 1, 1"},
    {"axes.labels", "a, b, c"},
    {"panes.order", "2, 1"},
    {"panes.mask_file", "photo.png"},
    {"gauge.mask", "photo.png"},
    {"image.right_file", "photo.png"},
    {"route.file", "files/turns.csv|files/back.csv"},
    {"molecule.file", "files/models.pdb"},
    {0}};

static const struct {
    const char *name;
    double most;
} limits[] = {{"abstract.objects", 80},   {"walkthrough.objects", 20}, {"panels.count", 60},
              {"panels.targets", 8},      {"particles.count", 200},    {"particles.frames", 4},
              {"particles.side", 5},      {"molecule.base_pairs", 3},  {"molecule.detail", 10},
              {"molecule.targets", 50},   {"city.blocks", 3},          {"city.ride_length", 3},
              {"canyon.triangles", 2e4},  {"canyon.markers", 20},      {"volume.size", 40},
              {"shadows.resolution", 99}, {"bake.samples", 4},         {"bake.cells", 300},
              {"bake.bounces", 3},        {"bake.resolution", 8},      {"grid.views", 5},
              {"display.scale", 4},       {"training.trials", 2},      {"training.pass_mark", 1},
              {"training.scenes", 2}};

// The keys that a response cannot do without.
static SweepTable responses = {
    {"choice", "options: [a, b], keys: [f, j]"},
    {"multiple", "options: [a, b, c]"},
    {"ranking", "options: [a, b, c]"},
    {"adjust", "setting: light.key|setting: view.zoom, spacing: logarithmic|setting: view.azimuth"},
    {0}};
static SweepTable truths = {{"choice", "a"},
                            {"likert", "2"},
                            {"slider", "50"},
                            {"number", "0|3"},
                            {"text", "a"},
                            {"multiple", "a"},
                            {"adjust", "0.5"},
                            {"click", "0 0 0|5 5"},
                            {"pane", "p1"},
                            {"direction", "1 2 3|0 0"},
                            {0}};

typedef struct {
    Arena *arena;
    const SettingsRegistry *registry;
    Random random;
    GPtrArray *names, *values; // of the settings so far
} StudyDraft;

static bool one_in(StudyDraft *draft, int count) {
    return random_below(&draft->random, count) == 0;
}

static const char *one_of(StudyDraft *draft, const char *const *words) {
    int count = (int)g_strv_length((char **)words);
    return arena_copy(draft->arena, words[random_below(&draft->random, count)]);
}

static const char *look_up(StudyDraft *draft, SweepTable table, const char *name) {
    for (; (*table)[0]; table++)
        if (g_pattern_match_simple((*table)[0], name)) {
            g_auto(GStrv) alternatives = g_strsplit((*table)[1], "|", -1);
            return one_of(draft, (const char *const *)alternatives);
        }
    return NULL;
}

static const char *value_of(const StudyDraft *draft, const char *name) {
    guint place = 0;
    return g_ptr_array_find_with_equal_func(draft->names, name, g_str_equal, &place)
               ? draft->values->pdata[place]
               : NULL;
}

// The first value holds.
static void put(StudyDraft *draft, const char *name, const char *value) {
    if (!value || value_of(draft, name))
        return;
    g_ptr_array_add(draft->names, (gpointer)arena_copy(draft->arena, name));
    g_ptr_array_add(draft->values, (gpointer)arena_copy(draft->arena, value));
}

static void put_all(StudyDraft *draft, const char *assignments) {
    g_auto(GStrv) words = g_strsplit_set(assignments ? assignments : "", " =", -1);
    for (char **word = words; *word; word += 2)
        put(draft, word[0], word[1]);
}

// The ends of the range are likeliest to break something. Between them, any order of magnitude.
static const char *random_number(StudyDraft *draft, const Setting *setting) {
    double least = setting->minimum, most = setting->maximum;
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++)
        most = g_str_equal(limits[i].name, setting->name) ? limits[i].most : most;
    if (setting->unit && text_index(setting->unit, CHOICES("s", "seconds")) >= 0)
        most = fmin(most, 2);
    double share = fmin(fmax(1.5 * random_unit(&draft->random) - 0.25, 0), 1);
    double span = most - least;
    double value = least + (span > 1000 ? expm1(share * log1p(span)) : share * span);
    value = setting->type == SETTING_INTEGER ? round(value) : value;
    return arena_copy(draft->arena, number_text(fmin(value, most)).text);
}

static const char *random_value(StudyDraft *draft, const Setting *setting) {
    bool numeric = setting->type == SETTING_NUMBER || setting->type == SETTING_INTEGER;
    const char *sample = look_up(draft, samples, setting->name);
    if (sample && numeric == text_to_number(sample, &(double){0}))
        return sample;
    if (numeric)
        return random_number(draft, setting);
    if (setting->type == SETTING_BOOLEAN)
        return one_of(draft, CHOICES("true", "false"));
    g_autofree const char **choices = setting_choices(setting);
    return *choices ? one_of(draft, choices) : NULL;
}

static const char *random_value_of(StudyDraft *draft, const char *name) {
    return random_value(draft, registry_find(draft->registry, name));
}

static const Setting *add_setting(StudyDraft *draft) {
    for (;;) {
        const Setting *setting = registry_setting(
            draft->registry, random_below(&draft->random, registry_count(draft->registry)));
        g_autofree char *family = g_strndup(setting->name, strcspn(setting->name, "."));
        g_autofree const char **scenarios =
            setting_choices(registry_find(draft->registry, "scenario"));
        g_autofree const char **effects =
            setting_choices(registry_find(draft->registry, "effects"));
        const char *scenario = value_of(draft, "scenario"), *value = random_value(draft, setting);
        bool of_scenario = text_index(family, scenarios) >= 0;
        if (!value || value_of(draft, setting->name) || g_str_equal(family, EDITION_SETTING) ||
            (of_scenario && scenario && !g_str_equal(scenario, family)))
            continue;
        put(draft, setting->name, value);
        put(draft, "scenario", of_scenario ? family : NULL);
        put(draft, "effects", text_index(family, effects) >= 0 ? family : NULL);
        put_all(draft, look_up(draft, needs, setting->name));
        return setting;
    }
}

static const char *random_panes(StudyDraft *draft) {
    GString *text = g_string_new(", panes: [");
    for (int i = 1, count = 2 + one_in(draft, 4); i <= count; i++) {
        const char *name = one_of(draft, CHOICES("camera", "shading", "occlusion", "effects",
                                                 "view.zoom", "view.spin", "seed"));
        g_string_append_printf(text, "{name: p%d, settings: {%s: \"%s\"}}%s", i, name,
                               random_value_of(draft, name), i < count ? ", " : "]");
    }
    return arena_take(draft->arena, g_string_free(text, FALSE));
}

static bool has_family(const StudyDraft *draft, const char *family) {
    for (guint i = 0; i < draft->names->len; i++)
        if (g_str_has_prefix(draft->names->pdata[i], arena_format(draft->arena, "%s.", family)))
            return true;
    return false;
}

static const char *declare_task(StudyDraft *draft, ResponseList list) {
    int count = 0;
    while (list[count])
        count++;
    const char *response = list[random_below(&draft->random, count)]->name;
    for (int i = 0; i < count; i++)
        response = has_family(draft, list[i]->name) ? list[i]->name : response;
    const char *keys = look_up(draft, responses, response);
    if (!one_in(draft, 3))
        put(draft, "truth", look_up(draft, truths, response));
    bool panes = g_str_equal(response, "pane") || one_in(draft, has_family(draft, "panes") ? 2 : 8);
    return arena_format(draft->arena, "tasks: {own: {prompt: Well?, response: %s%s%s%s%s}}",
                        response, keys ? ", " : "", keys ? keys : "",
                        panes ? random_panes(draft) : "", one_in(draft, 8) ? ", ask: after" : "");
}

static const char *staircase_on(StudyDraft *draft, const Setting *setting) {
    double ends[2] = {0};
    for (int i = 0; i < 2; i++)
        text_to_number(random_number(draft, setting), &ends[i]);
    double least = fmin(ends[0], ends[1]), most = fmax(ends[0], ends[1]);
    return arena_format(draft->arena,
                        "staircases: {level: {setting: %s, start: %.9g, minimum: %.9g, maximum: "
                        "%.9g, step: [%.9g], down: 1, trials: 3}}",
                        setting->name, least, least, most, most - least);
}

GPtrArray *random_study(Arena *arena, const Registries *registries, int seed) {
    StudyDraft draft = {arena, registries->settings, random_stream((uint64_t)seed, "protocol"),
                        arena_pointers(arena), arena_pointers(arena)};
    const Setting *first = add_setting(&draft);
    put(&draft, "scenario", random_value_of(&draft, "scenario"));
    for (int i = 2 + random_below(&draft.random, 8); i > 0; i--)
        add_setting(&draft);
    for (const char *const *name =
             CHOICES("camera", "shading", "occlusion", "effects", "antialiasing", "stereo");
         *name; name++)
        put(&draft, *name, one_in(&draft, 4) ? random_value_of(&draft, *name) : NULL);
    // What adds objects to a scene, or moves them, has to get along with each other.
    for (const char *const *more =
             CHOICES("objects.target_period=1", "axes.show=true", "ground.show=true",
                     "view.spin=40", "occlusion=focus-context video.ground=true");
         *more; more++)
        put_all(&draft, one_in(&draft, 6) ? *more : NULL);
    put_all(&draft, look_up(&draft, scenes, value_of(&draft, "scenario")));
    put_all(&draft, "bake.cells=100 bake.samples=2 bake.resolution=4 bake.moving=leave-out "
                    "shadows.resolution=64 bend.tolerance=30");

    GPtrArray *lines = arena_pointers(arena);
    g_ptr_array_add(lines, (gpointer)arena_format(arena, "edition: %d", 1 + seed % 2));
    g_ptr_array_add(lines, (gpointer)arena_format(arena, "seed: %d", seed));
    g_ptr_array_add(lines, (gpointer) "participants: 1");
    if (!value_of(&draft, "tasks") && !one_in(&draft, 4))
        g_ptr_array_add(lines, (gpointer)declare_task(&draft, registries->responses));
    else
        put(&draft, "tasks",
            one_of(&draft, CHOICES("count-targets", "pick-target", "judge-depth", "count-objects",
                                   "identify-pattern")));
    if (first->type == SETTING_NUMBER && one_in(&draft, 4))
        g_ptr_array_add(lines, (gpointer)staircase_on(&draft, first));
    g_ptr_array_add(lines, (gpointer) "settings:");
    for (guint i = 0; i < draft.names->len; i++)
        g_ptr_array_add(lines, (gpointer)arena_format(arena, "  %s: \"%s\"",
                                                      (const char *)draft.names->pdata[i],
                                                      (const char *)draft.values->pdata[i]));
    return lines;
}

void random_study_write_files(void) {
    scratch_file("shapes.csv", "name,shape,x,y,z,radius,from,to,target\na1,sphere,0,0,0,1,,,yes\n"
                               "b2,box,4,1,0,1,,,\nc3,sphere,0,3,4,2,,,\n,arrow,,,,,a1,b2,\n");
    scratch_file("solid.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 1 1 -1\no part1\nf 1 3 2\n"
                              "f 1 2 4\nf 1 4 3\nf 2 3 4\no part2\nf 2 5 3\n");
    scratch_file("lens.yml", "camera_matrix: [20, 0, 8, 0, 20, 6, 0, 0, 1]\n"
                             "distortion_coefficients: [0.1, 0, 0, 0]\n");
    scratch_file("poses.csv", "frame,rx,ry,rz,tx,ty,tz\n0,0,0,0,0,0,300\n");
    g_autoptr(Image) photo = image_new(16, 12);
    for (int i = 0; i < 4 * 16 * 12; i++)
        photo->pixels[i] = i % 4 == 3 ? 255 : (uint8_t)(i * 7);
    g_assert_true(image_write_png(photo, scratch_path("photo.png"), NULL));
    must_run("mkdir", "files");
    for (const char *const *path =
             CHOICES("tests/fuzz/particles/frames.csv", "tests/fuzz/particles/models.pdb",
                     "tests/fuzz/height_map/grey16.png", "tests/fuzz/volume/text.nrrd",
                     "tests/fuzz/route/turns.csv", "tests/fuzz/route/back.csv",
                     "studies/templates/clips/clips/left-1-weak.mp4");
         *path; path++)
        must_run("cp", source_path(*path), "files");
}
