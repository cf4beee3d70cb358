#include "scenarios/modifiers/footage/plan.h"

#include "base/io/image.h"
#include "base/io/text_file.h"
#include "base/text.h"

#include <string.h>

enum {
    LARGEST_CALIBRATION = 16 << 20
};

// Where the last number in a file's name starts, or else its end.
static const char *last_number(const char *path) {
    const char *found = path + strlen(path);
    for (const char *c = strrchr(path, '/') + 1; *c; c++)
        if (g_ascii_isdigit(*c) && !g_ascii_isdigit(c[-1]))
            found = c;
    return found;
}

static double number_of(const GPtrArray *pictures, guint index) {
    return (double)g_ascii_strtoull(last_number(pictures->pdata[index]), NULL, 10);
}

// So that 9 comes before 10.
static int compare_pictures(const void *a, const void *b) {
    const char *first = *(char *const *)a, *second = *(char *const *)b;
    size_t stem = (size_t)(last_number(first) - first),
           other = (size_t)(last_number(second) - second);
    int order = strncmp(first, second, MIN(stem, other));
    if (order || stem != other)
        return order ? order : stem < other ? -1 : 1;
    guint64 x = g_ascii_strtoull(first + stem, NULL, 10),
            y = g_ascii_strtoull(second + stem, NULL, 10);
    return x == y ? strcmp(first, second) : x < y ? -1 : 1;
}

static bool list_folder(FootagePlan *plan, Arena *arena, const char *path, GError **error) {
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));)
        if (*name != '.' && image_has_extension(name))
            g_ptr_array_add(plan->pictures, (gpointer)arena_format(arena, "%s/%s", path, name));
    g_ptr_array_sort(plan->pictures, compare_pictures);
    return plan->pictures->len ||
           fail_input(error, IN_FILE(path), "the folder has no frames. Save them as PNG or JPEG.");
}

// Names that mostly count up by one should do so throughout.
static bool check_numbering(const GPtrArray *pictures, GError **error) {
    guint steady = 0, gap = 0;
    for (guint i = 1; i < pictures->len; i++) {
        double step = number_of(pictures, i) - number_of(pictures, i - 1);
        steady += step == 1;
        gap = !gap && step > 1 ? i : gap;
    }
    return !gap || 2 * steady + 1 < pictures->len ||
           fail_input(error, IN_FILE((const char *)pictures->pdata[gap - 1]),
                      "frame %.0f is missing after this one. Restore it, or number the frames "
                      "without a gap.",
                      number_of(pictures, gap - 1) + 1);
}

static PoseRow *row_at(const FootagePlan *plan, guint index) {
    return &g_array_index(plan->poses, PoseRow, index);
}

static bool list_named(FootagePlan *plan, Arena *arena, const char *folder, GError **error) {
    for (guint i = 0; i < plan->poses->len; i++) {
        const char *path =
            arena_take(arena, g_canonicalize_filename(row_at(plan, i)->file, folder));
        if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return fail_input(
                error, row_at(plan, i)->where,
                "the frame \"%s\" is missing from %s. Restore it, or remove this row.",
                row_at(plan, i)->file, folder);
        g_ptr_array_add(plan->pictures, (gpointer)path);
    }
    return true;
}

static bool keep_pose_of(FootagePlan *plan, const char *photo, GError **error) {
    g_autofree char *name = g_path_get_basename(photo);
    for (guint i = 0; i < plan->poses->len; i++) {
        g_autofree char *named = g_path_get_basename(row_at(plan, i)->file);
        if (strcmp(named, name) == 0) {
            *row_at(plan, 0) = *row_at(plan, i);
            g_array_set_size(plan->poses, 1);
            return true;
        }
    }
    return fail_input(error, IN_FILE(row_at(plan, 0)->where.file),
                      "no row has %s as its file. Add its pose.", name);
}

// A column of frame numbers counts from 0 or 1, or as the pictures' names do.
static bool check_frame_column(const FootagePlan *plan, GError **error) {
    bool named = plan->pictures->len == plan->poses->len;
    for (guint i = 0; i < plan->poses->len; i++)
        named = named && row_at(plan, i)->frame == number_of(plan->pictures, i);
    for (guint i = 0; !named && plan->poses->len > 1 && i < plan->poses->len; i++) {
        double frame = row_at(plan, i)->frame, expected = i + (row_at(plan, 0)->frame == 1);
        if (!isnan(frame) && frame != expected)
            return fail_input(error, row_at(plan, i)->where,
                              "this is frame %s, so the pose of frame %.0f is missing. Give each "
                              "frame one row, in order.",
                              number_text(frame).text, expected);
    }
    return true;
}

static bool refuse_counts(const FootagePlan *plan, int frames, GError **error) {
    return fail_input(error, IN_FILE(row_at(plan, 0)->where.file),
                      "there are %u poses for %d frame%s, so a %s is missing. %s", plan->poses->len,
                      frames, frames == 1 ? "" : "s",
                      frames < (int)plan->poses->len ? "frame" : "pose",
                      frames == 1 ? "To show one picture of many, name their folder and set "
                                    "video.start and video.frames."
                                  : "Give each frame one pose.");
}

static bool find_frames(FootagePlan *plan, Arena *arena, const char *path, GError **error) {
    bool folder = g_file_test(path, G_FILE_TEST_IS_DIR);
    bool named = plan->poses->len && row_at(plan, 0)->file;
    if (folder && named)
        return list_named(plan, arena, path, error);
    if (!folder && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return fail_input(error, IN_FILE(path),
                          "this is not a file or a folder. For a camera, set video.camera.");
    if (!folder && !image_has_extension(path)) {
        plan->video = path;
        return check_frame_column(plan, error);
    }
    if (!folder)
        g_ptr_array_add(plan->pictures, (gpointer)path);
    if (folder ? !list_folder(plan, arena, path, error) : named && !keep_pose_of(plan, path, error))
        return false;
    // A pose for each picture shows that a gap in their numbers is meant.
    if (plan->poses->len != plan->pictures->len && !check_numbering(plan->pictures, error))
        return false;
    if (plan->poses->len > 1 && plan->poses->len != plan->pictures->len)
        return refuse_counts(plan, (int)plan->pictures->len, error);
    return check_frame_column(plan, error);
}

static bool read_registration(FootagePlan *plan, Arena *arena, const Settings *settings,
                              GError **error) {
    const char *calibration = settings_text(settings, "video.calibration");
    const char *poses = settings_text(settings, "video.poses");
    if (!*calibration)
        return !*poses || fail_input(error, settings_location(settings, "video.poses"),
                                     "poses need the camera's intrinsics. Set video.calibration.");
    plan->calibrated = true;
    g_ptr_array_add(plan->files, (gpointer)calibration);
    GArray *own = arena_list(arena, sizeof(Pose));
    g_autofree char *text = text_file_read(calibration, LARGEST_CALIBRATION, error);
    if (!text || !calibration_parse(text, calibration, &plan->calibration, own, error))
        return false;
    if (*poses) {
        g_ptr_array_add(plan->files, (gpointer)poses);
        g_autoptr(Table) table = table_open(poses, error);
        return table && poses_read(table, arena, plan->poses, error);
    }
    for (guint i = 0; i < own->len; i++) {
        PoseRow row = {g_array_index(own, Pose, i), IN_FILE(calibration), .frame = NAN};
        g_array_append_val(plan->poses, row);
    }
    return own->len || fail_input(error, settings_location(settings, "video.calibration"),
                                  "the calibration has no extrinsic_parameters, so the camera's "
                                  "place is unknown. Set video.poses.");
}

static bool choose_range(FootagePlan *plan, const Settings *settings, GError **error) {
    int known = (int)(plan->video ? plan->poses->len : plan->pictures->len);
    if (plan->video && known <= 1)
        return true;
    if (plan->first + MAX(plan->count, 1) > known)
        return fail_input(
            error,
            settings_location(settings, plan->first < known ? "video.frames" : "video.start"),
            "%sframe %d is missing: there are %d, counted from 0. Lower video.start or "
            "video.frames.",
            plan->video ? "the pose of " : "", MAX(known, plan->first), known);
    if (!plan->video) {
        g_ptr_array_remove_range(plan->pictures, 0, (guint)plan->first);
        g_ptr_array_set_size(plan->pictures, plan->count ? plan->count : known - plan->first);
    }
    return true;
}

bool footage_plan(FootagePlan *plan, Arena *arena, const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "video.file");
    *plan = (FootagePlan){.pictures = arena_pointers(arena),
                          .first = settings_integer(settings, "video.start"),
                          .count = settings_integer(settings, "video.frames"),
                          .poses = arena_list(arena, sizeof(PoseRow)),
                          .files = arena_pointers(arena)};
    if (!read_registration(plan, arena, settings, error))
        return false;
    if (!*path)
        return plan->poses->len <= 1 ||
               fail_input(error, settings_location(settings, "video.camera"),
                          "a live camera is not tracked, so it has one pose and not %u. Fix it in "
                          "place, and set video.poses to a table of one row.",
                          plan->poses->len);
    if (!find_frames(plan, arena, path, error) || !choose_range(plan, settings, error))
        return false;
    if (plan->video)
        g_ptr_array_add(plan->files, (gpointer)plan->video);
    g_ptr_array_extend(plan->files, plan->pictures, NULL, NULL);
    return true;
}

bool footage_plan_check_length(const FootagePlan *plan, int decoded, GError **error) {
    if (decoded < plan->count)
        return fail_input(error, IN_FILE(plan->video),
                          "frame %d is missing: the video ends before it. Lower video.frames.",
                          plan->first + decoded);
    return plan->count || plan->poses->len <= 1 || plan->first + decoded == (int)plan->poses->len ||
           refuse_counts(plan, plan->first + decoded, error);
}
