// Moving, turning and resizing an object with a mouse, which does one of these at a time. The
// entry's `state` is the pose, and its `value` the mode.
#include "trials/tasks/pose.h"

#include "harness/responses/motion.h"

#include <math.h>
#include <string.h>

typedef enum {
    MODE_MOVE,
    MODE_TURN,
    MODE_RESIZE,
    MODE_COUNT
} PoseMode;

static const char *const mode_names[] = {"pose.move", "pose.turn", "pose.resize"};
static const float UNITS_A_NOTCH = 8, DEGREES_A_UNIT = 0.35f, UNITS_TO_DOUBLE = 300;
// An axis that lies closer than this cosine to the line of sight is too foreshortened to drag
// along.
static const float END_ON = 0.96f;
enum {
    MODE_WIDTH = 104
};

static const Docking *details(const Form *form) {
    return form->question->details;
}

static ObjectPose current(const Form *form) {
    ObjectPose pose;
    memcpy(pose.values, form->look.entry.state, sizeof pose.values);
    return pose;
}

static int freedoms_in(const Docking *docking, int mode) {
    return mode == MODE_RESIZE ? docking->free[POSE_SIZE]
                               : docking_free_count(docking, mode == MODE_MOVE ? POSE_X : POSE_YAW);
}

static int next_mode(const Docking *docking, int mode) {
    do
        mode = (mode + 1) % MODE_COUNT;
    while (!freedoms_in(docking, mode));
    return mode;
}

static bool has_modes(const Form *form) {
    return next_mode(details(form), form->look.entry.value) != form->look.entry.value;
}

static void open_pose(Form *form) {
    memcpy(form->look.entry.state, details(form)->start.values, sizeof(ObjectPose));
    form->look.entry.value = next_mode(details(form), MODE_RESIZE);
}

// The line of sight, as far as the free axes let the object follow it. Its length is the cosine.
static vec3s free_depth(const Docking *docking, mat3s axes) {
    vec3s away = ORIGIN;
    for (int i = 0; i < 3; i++)
        away.raw[i] = docking->free[i] ? -axes.col[2].raw[i] : 0;
    return away;
}

// The shortest free movement that looks most like the drag, by damped least squares. The wheel
// moves in depth, and so does dragging upwards where nothing else can.
static void move(const Docking *docking, ObjectPose *pose, vec3s motion, float units_a_side) {
    mat3s axes = sight_axes(&docking->lines, pose_position(pose));
    vec3s right = ORIGIN, up = ORIGIN, away = free_depth(docking, axes);
    for (int i = 0; i < 3; i++) {
        right.raw[i] = docking->free[i] ? axes.col[0].raw[i] : 0;
        up.raw[i] = docking->free[i] ? axes.col[1].raw[i] : 0;
    }
    if (glms_vec3_norm(away) > END_ON && glms_vec3_norm(up) < 0.3f)
        up = glms_vec3_scale(away, 0.3f);
    const float damping = 1e-3f;
    float a = glms_vec3_norm2(right) + damping, b = glms_vec3_dot(right, up);
    float c = glms_vec3_norm2(up) + damping, determinant = a * c - b * b;
    vec3s step = glms_vec3_scale(direction_of(away), UNITS_A_NOTCH * motion.z);
    step = glms_vec3_muladds(right, (c * motion.x - b * motion.y) / determinant, step);
    step = glms_vec3_muladds(up, (a * motion.y - b * motion.x) / determinant, step);
    float scale = fmaxf(sight_side_at(&docking->lines, pose_position(pose)), docking->width / 4);
    for (int i = 0; i < 3; i++)
        pose->values[i] += step.raw[i] * scale / units_a_side;
}

// As a trackball. With a lock, each free angle takes the share of that turn that is about its axis.
static void turn(const Docking *docking, ObjectPose *pose, vec3s motion) {
    mat3s view = sight_axes(&docking->lines, pose_position(pose));
    vec3s wanted = glms_vec3_scale(
        glms_mat3_mulv(view, XYZ(-motion.y, motion.x, UNITS_A_NOTCH * motion.z)), DEGREES_A_UNIT);
    int count = docking_free_count(docking, POSE_YAW);
    if (count == 3) {
        mat4s step = placement_at(ORIGIN, direction_of(wanted), glms_vec3_norm(wanted) / 360, 1);
        pose_set_rotation(pose, glms_mat4_mul(step, pose_rotation(pose)));
        return;
    }
    float yaw = glm_rad(pose->values[POSE_YAW]);
    vec3s axes[] = {Y_AXIS, XYZ(cosf(yaw), 0, -sinf(yaw)), glms_vec3(pose_rotation(pose).col[2])};
    for (int i = 0; i < 3; i++) {
        float facing = glms_vec3_dot(axes[i], view.col[2]);
        float share = glms_vec3_dot(wanted, axes[i]);
        if (count == 1 && fabsf(facing) > 0.7f) // like a knob, which a drag to the right screws in
            share = copysignf(DEGREES_A_UNIT, facing) *
                    (UNITS_A_NOTCH * motion.z + motion.y - motion.x);
        pose->values[POSE_YAW + i] += docking->free[POSE_YAW + i] ? share : 0;
    }
}

static bool handle_pose(Form *form, const Input *input) {
    const Docking *docking = details(form);
    Entry *entry = &form->look.entry;
    if (input->kind == INPUT_PRESS && form->held >= ZONE_ITEM) {
        entry->value = form->held - ZONE_ITEM;
        return true;
    }
    if (input->kind == INPUT_KEY_DOWN && input->key == KEY_SPACE && !input->repeat) {
        entry->value = next_mode(docking, entry->value);
        return true;
    }
    vec3s motion;
    if (!motion_of(form, input, &motion))
        return false;
    ObjectPose pose = current(form);
    Area scene = scene_area(&form->canvas);
    if (entry->value == MODE_MOVE)
        move(docking, &pose, motion, (float)fmin(scene.width, scene.height));
    else if (entry->value == MODE_TURN)
        turn(docking, &pose, motion);
    else
        pose.values[POSE_SIZE] *=
            exp2f((motion.x + motion.y + UNITS_A_NOTCH * motion.z) / UNITS_TO_DOUBLE);
    docking_confine(docking, &pose);
    memcpy(entry->state, pose.values, sizeof pose.values);
    entry->given = true;
    return true;
}

// From the far end, so that they stand beside the button that confirms.
static double draw_modes(const Form *form, const Canvas *canvas, Area column) {
    double width = fmin(MODE_WIDTH, column.width / MODE_COUNT), x = column.x + column.width - 8;
    for (int mode = MODE_COUNT - 1; has_modes(form) && mode >= 0; mode--) {
        if (!freedoms_in(details(form), mode))
            continue;
        x -= width;
        Area area = {x + 6, column.y, width - 6, CONTROL_HEIGHT};
        bool chosen = mode == form->look.entry.value, hover = form->look.hover == ZONE_ITEM + mode;
        canvas_zone(canvas, ZONE_ITEM + mode, area);
        canvas_box(canvas, area, CORNER,
                   chosen ? COLOUR_CHOSEN : (hover ? COLOUR_HOVER : COLOUR_SURFACE),
                   chosen ? COLOUR_ACCENT : COLOUR_EDGE);
        canvas_label(canvas, form_word(form, mode_names[mode]), (Type){17, true, ALIGN_MIDDLE},
                     chosen ? COLOUR_BRIGHT : COLOUR_MUTED, area);
    }
    return CONTROL_HEIGHT;
}

static char *controls(const Form *form) {
    const Docking *docking = details(form);
    int mode = form->look.entry.value;
    mat3s axes = sight_axes(&docking->lines, pose_position(&docking->target));
    bool in_depth = glms_vec3_norm(free_depth(docking, axes)) > END_ON;
    const char *const names[] = {in_depth ? "pose.controls.move_in_depth" : "pose.controls.move",
                                 freedoms_in(docking, MODE_TURN) > 1 ? "pose.controls.turn_freely"
                                                                     : "pose.controls.turn",
                                 "pose.controls.resize"};
    return g_strjoin(" ", form_word(form, names[mode]),
                     has_modes(form) ? form_word(form, "pose.controls.modes") : NULL, NULL);
}

static void show_pose(const Form *form, Presentation *presentation) {
    (void)presentation;
    ObjectPose pose = current(form);
    docking_show(details(form), &pose);
}

static const Widget widget = {.if_empty = "form.need_change",
                              .open = open_pose,
                              .draw = draw_modes,
                              .bar_width = MODE_COUNT * MODE_WIDTH + 8,
                              .controls = controls,
                              .handle = handle_pose,
                              .answer = motion_answer,
                              .captures = motion_captures,
                              .draw_over_scene = motion_draw_zone,
                              .apply = show_pose};

static const Measurement measures[] = {
    {"error_distance", "scene units", "Between the answer and the truth", true},
    {"angular_error", "degrees", "The angle between the answer and the truth", true},
    {"error_x", "scene units", "answer - truth along X"},
    {"error_y", "scene units", "answer - truth along Y"},
    {"error_z", "scene units", "answer - truth along Z"},
    {"error_depth", "scene units", "answer - truth along the view; positive is too far"},
    {"size_ratio", NULL, "The size that was set, over the true one"},
    {"size_error", NULL, "|size_ratio - 1|", true},
    {0}};

static bool reports(const char *measure, const Settings *settings) {
    Docking docking = {0};
    docking_read_freedoms(&docking, settings);
    return freedoms_in(&docking, g_str_equal(measure, "error_distance")  ? MODE_MOVE
                                 : g_str_equal(measure, "angular_error") ? MODE_TURN
                                                                         : MODE_RESIZE);
}

const ResponseType pose_response = {
    "pose",
    .typical_seconds = 20,
    .own_truth = true,
    .measures = measures,
    .reports = reports,
    .read = motion_read,
    .widget = &widget,
    .store = pose_store,
    .score = pose_score,
    .set_up = pose_set_up,
    .remark = pose_remark,
    .simulate = pose_simulate,
};
