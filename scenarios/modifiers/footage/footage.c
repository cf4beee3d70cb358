#include "scenarios/modifiers/footage/footage.h"

#include "base/text.h"
#include "scenarios/definition.h"
#include "scenarios/modelling/shapes.h"
#include "scenarios/modifiers/footage/plan.h"
#include "scenarios/modifiers/markup.h"

enum {
    PICTURE_RATE = 30,
    MOST_CORNERS = 100, // along a side of the board
    GROUND_TILES = 7,   // from its middle to its edge
};

const Setting footage_settings[] = {
    {"video.file", SETTING_PATH,
     .help = "A photo, a folder of frames, or a video file, to lie behind the scene."},
    {"video.camera", SETTING_INTEGER, NULL, -1, 63, "-1",
     .help = "The number of a live camera to use instead; -1 for none."},
    {"video.start", SETTING_INTEGER, "frames", 0, 1000000, "0",
     .help = "The first frame to show, counted from 0."},
    {"video.frames", SETTING_INTEGER, "frames", 0, 1000000, "0",
     .help = "How many frames to show; 0 for all."},
    {"video.rate", SETTING_NUMBER, "frames a second", 0, 1000, "0",
     .help = "How fast they play; 0 for a video file's own times, or 30 for a folder."},
    {"video.loop", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether the footage starts again at its end, or its last frame stays."},
    {"video.calibration", SETTING_PATH,
     .help = "The camera's intrinsics and distortion, in OpenCV's YAML, XML or JSON."},
    {"video.poses", SETTING_PATH,
     .help = "A CSV file with rx, ry, rz, tx, ty and tz for each frame. Without it, the "
             "calibration's extrinsic_parameters serve."},
    {"video.origin", SETTING_LIST, .initial = "0,0,0",
     .help = "Where the scene's origin lies, in the poses' coordinates."},
    {"video.scale", SETTING_NUMBER, NULL, 1e-6, 1e6, "1",
     .help = "The length of one world unit, in the poses' unit."},
    {"video.up", SETTING_CHOICE, .initial = "y",
     .choices = CHOICES("x", "y", "z", "-x", "-y", "-z"),
     .help =
         "The axis of the poses' coordinates that is up in the scene; -z is out of a chessboard."},
    {"video.turn", SETTING_NUMBER, "degrees", -360, 360, "0",
     .help = "Turns the scene about that axis."},
    {"video.error_angle", SETTING_NUMBER, "degrees", 0, 20, "0",
     .help = "Registration error: how far the scene's camera is turned from the video's. The seed "
             "picks the direction."},
    {"video.error_distance", SETTING_NUMBER, "world units", 0, 1e6, "0",
     .help = "Registration error: how far it is moved sideways, adding to the turn."},
    {"video.board", SETTING_TEXT,
     .help = "The inner corners of a chessboard at the poses' origin, as 9x6. Adds its stand-in as "
             "context."},
    {"video.square", SETTING_NUMBER, NULL, 1e-6, 1e6, "0.025",
     .help = "The side of the board's squares, in the poses' unit."},
    {"video.grid", SETTING_BOOLEAN, .initial = "false",
     .help = "Adds a grid through those corners as a target, to check the registration."},
    {"video.ground", SETTING_BOOLEAN, .initial = "false",
     .help = "Stands the scene on tiled ground, which only the generated backdrop shows."},
    {0}};

static void footage_free(gpointer data) {
    Footage *footage = data;
    g_clear_pointer(&footage->sequence, frame_sequence_unref);
    g_clear_pointer(&footage->live, live_unref);
    g_free(footage->views);
    g_free(footage);
}

Footage *scene_footage(const Scene *scene) {
    return scene_attachment(scene, "footage");
}

bool footage_is_named(const Settings *settings) {
    return *settings_text(settings, "video.file") ||
           settings_integer(settings, "video.camera") >= 0;
}

static int frame_at(const Footage *footage, double seconds) {
    return frame_sequence_index(footage->sequence, seconds, footage->rate, footage->loops);
}

const Image *footage_picture(Footage *footage, double seconds, int64_t *serial) {
    if (footage->sequence) {
        *serial = frame_at(footage, seconds);
        return footage->sequence->frames->pdata[*serial];
    }
    bool later = seconds != footage->taken;
    footage->taken = seconds;
    return live_take(footage->live, later, serial);
}

mat4s footage_view(const Footage *footage, double seconds) {
    return footage->views[footage->view_count > 1 ? frame_at(footage, seconds) : 0];
}

bool footage_has_error(const Settings *settings) {
    return settings_number(settings, "video.error_angle") > 0 ||
           settings_number(settings, "video.error_distance") > 0;
}

mat4s footage_error(const Settings *settings) {
    Random random = scenario_random(settings, "registration");
    vec2s way = circle_point(random_unit(&random));
    float distance = settings_number(settings, "video.error_distance");
    return placement_at(XYZ(distance * way.x, distance * way.y, 0), XYZ(way.y, -way.x, 0),
                        settings_number(settings, "video.error_angle") / 360, 1);
}

static Viewpoint ride(const Scene *scene, double seconds) {
    mat4s eye = glms_mat4_inv(footage_view(scene_footage(scene), seconds));
    vec4s back = eye.col[2];
    return (Viewpoint){glms_vec3(eye.col[3]), atan2f(back.x, back.z),
                       -asinf(glm_clamp(back.y, -1, 1))};
}

// In the plane of the board, facing a camera that sees its X to the right and its Y downwards.
static void add_patch(Builder *builder, vec2s low, vec2s high, float z) {
    shape_polygon(builder, POINTS(XYZ(low.x, low.y, z), XYZ(low.x, high.y, z),
                                  XYZ(high.x, high.y, z), XYZ(high.x, low.y, z)));
}

static SceneObject *add_sheet(Scene *scene, Builder *builder, const char *name) {
    g_autoptr(Mesh) mesh = builder_finish(builder);
    mesh->two_sided = true;
    scene->bounds = box_union(scene->bounds, mesh->bounds);
    SceneObject *sheet = scene_add(scene, mesh, NULL, "%s", name);
    sheet->prop = true;
    return sheet;
}

static void add_grid(Scene *scene, mat4s placement, int columns, int rows) {
    const float half = 0.03f, lift = -0.004f; // in squares
    Builder builder = builder_start(0);
    builder.placement = placement;
    builder.colour = 0x00e040;
    for (int x = 0; x < columns; x++)
        add_patch(&builder, XY(x - half, -half), XY(x + half, rows - 1 + half), lift);
    for (int y = 0; y < rows; y++)
        add_patch(&builder, XY(-half, y - half), XY(columns - 1 + half, y + half), lift);
    add_sheet(scene, &builder, "grid")->target = true;
}

// Adds what video.board and video.grid ask for. `to_world` takes the poses' coordinates there.
static bool add_board(Scene *scene, const Settings *settings, mat4s to_world, GError **error) {
    const char *text = settings_text(settings, "video.board");
    bool grid = settings_boolean(settings, "video.grid");
    if (!*text && !grid)
        return true;
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    gint64 columns = 0, rows = 0;
    if (g_strv_length(sides) != 2 ||
        !g_ascii_string_to_signed(g_strstrip(sides[0]), 10, 2, MOST_CORNERS, &columns, NULL) ||
        !g_ascii_string_to_signed(g_strstrip(sides[1]), 10, 2, MOST_CORNERS, &rows, NULL))
        return fail_input(error, settings_location(settings, *text ? "video.board" : "video.grid"),
                          "video.board is \"%s\". Give the board's inner corners as 9x6, with 2 to "
                          "%d along a side.",
                          text, MOST_CORNERS);
    Builder builder = builder_start(0);
    builder.placement = placement_within(
        to_world, placement_at(ORIGIN, Z_AXIS, 0, settings_number(settings, "video.square")));
    if (grid)
        add_grid(scene, builder.placement, (int)columns, (int)rows);
    add_patch(&builder, XY(-1, -1), XY(columns, rows), 0);
    add_sheet(scene, &builder, "board");
    return true;
}

static void add_ground(Scene *scene) {
    float side = box_radius(scene->bounds) * 1.3f / GROUND_TILES;
    vec3s middle = box_centre(scene->bounds);
    middle.y = scene->bounds.low.y - side / 100;
    Builder builder = builder_start(0);
    builder.placement = placement_at(middle, X_AXIS, 0.25, side);
    for (int x = -GROUND_TILES; x < GROUND_TILES; x++)
        for (int y = -GROUND_TILES; y < GROUND_TILES; y++) {
            builder.colour = (x + y) % 2 ? 0xb0a898 : 0xe6e0d2;
            add_patch(&builder, XY(x, y), XY(x + 1, y + 1), 0);
        }
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *ground = scene_add(scene, mesh, NULL, "ground");
    ground->prop = ground->backdrop = true;
    ground->impenetrable_beyond = 0;
    ground->family = g_intern_static_string(FAMILY_SURROUNDINGS);
}

// From the world to the poses' coordinates.
static bool read_placement(const Settings *settings, mat4s *placement, GError **error) {
    g_auto(GStrv) words = settings_list(settings, "video.origin");
    vec3s origin = ORIGIN;
    for (int k = 0; k < 3; k++) {
        double number = 0;
        if (g_strv_length(words) != 3 || !text_to_number(words[k], &number) || fabs(number) > 1e9)
            return fail_input(error, settings_location(settings, "video.origin"),
                              "video.origin is \"%s\". Give three numbers, such as [0.1, 0.06, 0].",
                              settings_text(settings, "video.origin"));
        origin.raw[k] = number;
    }
    const double turns[] = {-0.25, 0, 0.25, 0.25, 0.5, -0.25}; // that take +Y to each choice
    int up = settings_choice(settings, "video.up");
    *placement = placement_within(
        placement_at(origin, up % 3 ? X_AXIS : Z_AXIS, turns[up],
                     settings_number(settings, "video.scale")),
        placement_at(ORIGIN, Y_AXIS, settings_number(settings, "video.turn") / 360, 1));
    return true;
}

// Tasks and lights go by the scene's viewpoint and optics, so these follow the camera, but for its
// roll and its lens.
static void follow_camera(Scene *scene, const Footage *footage) {
    const Calibration *lens = &footage->calibration;
    float radius = box_radius(scene->bounds), nearest = INFINITY, farthest = 0;
    for (int i = 0; i < footage->view_count; i++) {
        float distance = glms_vec3_norm(place_point(footage->views[i], box_centre(scene->bounds)));
        nearest = fminf(nearest, distance);
        farthest = fmaxf(farthest, distance);
    }
    scene->optics = (Optics){2 * atan(fmin(lens->width / lens->fx, lens->height / lens->fy) / 2),
                             fmaxf((nearest - radius) / 4, radius / 500), farthest + 2 * radius};
    scene->navigation = NAVIGATION_RIDE;
    scene->ride = ride;
    scene->start = ride(scene, 0);
}

static bool register_scene(Scene *scene, Footage *footage, const FootagePlan *plan,
                           const Settings *settings, GError **error) {
    footage->calibration = plan->calibration;
    // OpenCV measures a video's pixels as they are stored, square or not.
    const FrameSequence *video = plan->video ? footage->sequence : NULL;
    if (video && calibration_fit(&footage->calibration, video->stored_width, video->stored_height))
        calibration_resize(&footage->calibration, footage->width, footage->height);
    else if (!calibration_fit(&footage->calibration, footage->width, footage->height))
        return fail_input(error, settings_location(settings, "video.calibration"),
                          "the calibration is for pictures of %dx%d, and the footage is %dx%d. "
                          "Calibrate the camera in the mode that was filmed.",
                          plan->calibration.width, plan->calibration.height, footage->width,
                          footage->height);
    mat4s placement;
    if (!read_placement(settings, &placement, error) ||
        !add_board(scene, settings, glms_mat4_inv(placement), error))
        return false;
    // Eye space is in world units, and looks along -Z with +Y up.
    mat4s to_eye = placement_within(
        footage_error(settings),
        placement_at(ORIGIN, X_AXIS, 0.5, 1 / settings_number(settings, "video.scale")));
    bool moves = plan->poses->len > 1;
    footage->view_count = moves ? (int)footage->sequence->frames->len : 1;
    footage->views = g_new(mat4s, footage->view_count);
    for (int i = 0; i < footage->view_count; i++) {
        Pose pose = g_array_index(plan->poses, PoseRow, moves ? plan->first + i : 0).pose;
        footage->views[i] =
            placement_within(to_eye, placement_within(pose_matrix(pose), placement));
    }
    follow_camera(scene, footage);
    return true;
}

static bool read_frames(Footage *footage, const FootagePlan *plan, const Settings *settings,
                        GError **error) {
    int camera = settings_integer(settings, "video.camera");
    if (camera >= 0) {
        footage->live = live_open(camera, plan->calibration.width, plan->calibration.height, error);
        return footage->live || error_locate(error, settings_location(settings, "video.camera"));
    }
    footage->sequence =
        plan->video ? frame_sequence_from_video(plan->video, plan->first, plan->count, error)
                    : frame_sequence_from_pictures((const char *const *)plan->pictures->pdata,
                                                   (int)plan->pictures->len, error);
    if (!footage->sequence)
        return error_locate(error, settings_location(settings, "video.file"));
    if (footage->rate == 0 && !plan->video)
        footage->rate = PICTURE_RATE;
    return !plan->video ||
           footage_plan_check_length(plan, (int)footage->sequence->frames->len, error);
}

static bool check_combination(const Settings *settings, GError **error) {
    bool named = footage_is_named(settings),
         calibrated = *settings_text(settings, "video.calibration");
    bool unseen = registry_find(settings_registry(settings), "occlusion") &&
                  !settings_capable(settings, "occlusion", SHOWS_FOOTAGE);
    const struct {
        bool applies;
        const char *const *names;
        const char *reason;
    } rules[] = {
        {unseen, CHOICES("video.file", "video.camera", "video.error_angle", "video.error_distance"),
         "has no effect unless occlusion is focus-context. Set that, or leave this out."},
        {settings_integer(settings, "video.camera") >= 0,
         CHOICES("video.file", "video.start", "video.frames", "video.rate", "video.loop"),
         "does not go with video.camera. Remove one of the two."},
        {!named,
         CHOICES("video.calibration", "video.poses", "video.start", "video.frames", "video.rate",
                 "video.loop"),
         "needs footage. Set video.file."},
        {!calibrated,
         CHOICES("video.board", "video.grid", "video.origin", "video.scale", "video.up",
                 "video.turn"),
         "needs registered footage. Set video.calibration."},
        {named && !calibrated, CHOICES("video.error_angle", "video.error_distance"),
         "needs footage that is registered. Set video.calibration."},
        {calibrated, CHOICES("route.file"),
         "and the footage's poses both move the camera. Remove one of the two."},
        {named, CHOICES("video.ground"),
         "is for the generated backdrop. With footage, leave it out."},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        const char *name =
            rules[i].applies ? scenario_first_changed(settings, rules[i].names) : NULL;
        if (name)
            return fail_input(error, settings_location(settings, name), "%s %s", name,
                              rules[i].reason);
    }
    return true;
}

bool footage_apply(Scene *scene, const Settings *settings, GError **error) {
    if (!check_combination(settings, error))
        return false;
    if (settings_boolean(settings, "video.ground"))
        add_ground(scene);
    if (!footage_is_named(settings))
        return true;
    Footage *footage = g_new(Footage, 1);
    *footage = (Footage){.taken = NAN,
                         .rate = settings_number(settings, "video.rate"),
                         .loops = settings_boolean(settings, "video.loop")};
    scene_attach(scene, "footage", footage, footage_free);
    g_autoptr(Arena) arena = arena_new();
    FootagePlan plan;
    if (!footage_plan(&plan, arena, settings, error) ||
        !read_frames(footage, &plan, settings, error))
        return false;
    const Image *first = footage->sequence ? footage->sequence->frames->pdata[0]
                                           : live_take(footage->live, false, &(int64_t){0});
    footage->width = first->width;
    footage->height = first->height;
    return !plan.calibrated || register_scene(scene, footage, &plan, settings, error);
}

bool footage_list_files(const Settings *settings, GPtrArray *paths, GError **error) {
    if (!footage_is_named(settings))
        return true;
    g_autoptr(Arena) arena = arena_new();
    FootagePlan plan;
    if (!footage_plan(&plan, arena, settings, error))
        return false;
    for (guint i = 0; i < plan.files->len; i++)
        g_ptr_array_add(paths, g_strdup(plan.files->pdata[i]));
    return true;
}
