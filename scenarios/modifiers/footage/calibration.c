#include "scenarios/modifiers/footage/calibration.h"

#include "base/arena.h"
#include "base/io/image.h"
#include "base/settings/settings.h"
#include "base/text.h"

#include <string.h>
#include <yaml.h>

enum {
    DEEPEST = 8
};

// The keys that matter. Each has a number, or a matrix as lists somewhere below it.
typedef enum {
    KEY_WIDTH,
    KEY_HEIGHT,
    KEY_MATRIX,
    KEY_DISTORTION,
    KEY_POSES,
    KEY_COUNT,
} CalibrationKey;

typedef struct {
    GArray *numbers;
    Location where;
} CalibrationEntry;

typedef struct {
    const char *name;
    CalibrationEntry entries[KEY_COUNT];
    int depth, lists; // that are open
    bool in_value;    // of a key at the top
    char *key;
    bool has_other_keys;
} CalibrationReader;

// OpenCV's samples also write Camera_Matrix, cameraMatrix and distCoeffs.
static CalibrationEntry *entry_of(CalibrationReader *reader) {
    g_autoptr(GString) key = g_string_ascii_down(g_string_new(reader->key));
    g_string_replace(key, "_", "", 0);
    int index = text_index(key->str, CHOICES("imagewidth", "imageheight", "cameramatrix",
                                             "distortioncoefficients", "extrinsicparameters"));
    index = g_str_equal(key->str, "distcoeffs") ? KEY_DISTORTION : index;
    return index < 0 ? NULL : &reader->entries[index];
}

static bool take_scalar(CalibrationReader *reader, const char *text, Location where,
                        GError **error) {
    if (reader->depth == 1 && !reader->in_value) {
        g_free(reader->key);
        reader->key = g_strdup(text);
        CalibrationEntry *entry = entry_of(reader);
        if (entry && entry->where.line)
            return fail_input(error, where, "%s was given on line %d already. Remove one.", text,
                              entry->where.line);
        if (entry)
            entry->where = where;
        reader->has_other_keys |= !entry;
        return true;
    }
    if ((!g_strcmp0(reader->key, "distortion_model") &&
         text_index(text, CHOICES("plumb_bob", "rational_polynomial")) < 0) ||
        (!g_strcmp0(reader->key, "fisheye_model") && strcmp(text, "0") != 0))
        return fail_input(error, where,
                          "only OpenCV's usual model of a lens is supported. Undistort the "
                          "pictures first.");
    CalibrationEntry *entry = entry_of(reader);
    double number = 0;
    if (!entry || (reader->depth > 1 && !reader->lists))
        return true;
    if (!text_to_number(text, &number) || fabs(number) > 1e9)
        return fail_input(error, where, "%s holds \"%s\". Use a number below 1e9.", reader->key,
                          text);
    g_array_append_val(entry->numbers, number);
    return true;
}

static bool refuse_depth(Location where, GError **error) {
    return fail_input(error, where, "this is nested too deeply for a calibration. Check the file.");
}

static bool take_event(CalibrationReader *reader, const yaml_event_t *event, GError **error) {
    Location where = {reader->name, (int)event->start_mark.line + 1};
    int lists =
        (event->type == YAML_SEQUENCE_START_EVENT) - (event->type == YAML_SEQUENCE_END_EVENT);
    int maps = (event->type == YAML_MAPPING_START_EVENT) - (event->type == YAML_MAPPING_END_EVENT);
    bool scalar = event->type == YAML_SCALAR_EVENT;
    if (scalar && reader->depth &&
        !take_scalar(reader, (const char *)event->data.scalar.value, where, error))
        return false;
    reader->lists += lists;
    reader->depth += lists + maps;
    if (reader->depth == 1 && (scalar || event->type == YAML_ALIAS_EVENT || lists + maps < 0))
        reader->in_value = !reader->in_value;
    return reader->depth <= DEEPEST || refuse_depth(where, error);
}

static bool read_yaml(CalibrationReader *reader, const char *written, GError **error) {
    // OpenCV starts with "%YAML:1.0", which is not YAML, so that becomes a comment.
    g_autofree char *text = g_strdup(written);
    if (strstr(text, "%YAML"))
        *strstr(text, "%YAML") = '#';
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    bool working = true;
    for (bool ended = false; working && !ended;) {
        yaml_event_t event;
        working =
            yaml_parser_parse(&parser, &event)
                ? take_event(reader, &event, error)
                : fail_input(error, ((Location){reader->name, (int)parser.problem_mark.line + 1}),
                             "not valid YAML: %s. Save the calibration as YAML, XML or JSON.",
                             parser.problem ? parser.problem : "cannot be read");
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return working;
}

static Location xml_location(const CalibrationReader *reader, GMarkupParseContext *context) {
    Location where = IN_FILE(reader->name);
    g_markup_parse_context_get_position(context, &where.line, NULL);
    return where;
}

// The root's children are the keys. A matrix has its numbers in a child called data.
static void enter_element(GMarkupParseContext *context, const char *name,
                          G_GNUC_UNUSED const char **attributes, G_GNUC_UNUSED const char **values,
                          void *data, GError **error) {
    CalibrationReader *reader = data;
    if (reader->depth == 1)
        take_scalar(reader, name, xml_location(reader, context), error);
    if (reader->depth++ > DEEPEST)
        refuse_depth(xml_location(reader, context), error);
}

static void leave_element(G_GNUC_UNUSED GMarkupParseContext *context,
                          G_GNUC_UNUSED const char *name, void *data,
                          G_GNUC_UNUSED GError **error) {
    ((CalibrationReader *)data)->depth--;
}

static void take_text(GMarkupParseContext *context, const char *text, gsize length, void *data,
                      GError **error) {
    CalibrationReader *reader = data;
    reader->lists =
        reader->depth == 2 || g_str_equal(g_markup_parse_context_get_element(context), "data");
    g_autofree char *copy = g_strndup(text, length);
    g_auto(GStrv) words = g_strsplit_set(copy, " \t\n\"", -1);
    for (char **word = words; *word && reader->depth > 1; word++)
        if (**word && !take_scalar(reader, *word, xml_location(reader, context), error))
            return;
}

static bool read_xml(CalibrationReader *reader, const char *text, GError **error) {
    static const GMarkupParser parser = {enter_element, leave_element, take_text};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, reader, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_markup_parse_context_parse(context, text, -1, &cause) &&
        g_markup_parse_context_end_parse(context, &cause))
        return true;
    if (cause->domain == SIGHTLINE_ERROR)
        return fail_input(error, NOWHERE, "%s", cause->message);
    return fail_input(error, xml_location(reader, context),
                      "not valid XML: %s. Save the calibration again.", cause->message);
}

static bool read_entries(CalibrationReader *reader, const char *text, GError **error) {
    bool read = (text[strspn(text, " \t\n")] == '<' ? read_xml : read_yaml)(reader, text, error);
    g_free(reader->key);
    // Any other key could be the distortion under a name that is not known.
    CalibrationEntry *distortion = &reader->entries[KEY_DISTORTION];
    if (!distortion->where.line && !reader->has_other_keys)
        g_array_set_size(distortion->numbers, 4);
    return read;
}

static bool take_matrix(CalibrationEntry entry, Calibration *calibration, GError **error) {
    const double *m = (const double *)entry.numbers->data;
    if (entry.numbers->len != 9 || m[0] < 1 || m[4] < 1 || m[1] || m[3] || m[6] || m[7] ||
        m[8] != 1)
        return fail_input(error, entry.where,
                          "camera_matrix must be given, as fx, 0, cx, 0, fy, cy, 0, 0, 1 in "
                          "pixels. Save it as OpenCV's calibration does.");
    *calibration = (Calibration){.fx = m[0], .fy = m[4], .cx = m[2], .cy = m[5]};
    return true;
}

static bool take_distortion(CalibrationEntry entry, Calibration *calibration, GError **error) {
    double *const places[] = {&calibration->k[0], &calibration->k[1], &calibration->p[0],
                              &calibration->p[1], &calibration->k[2], &calibration->k[3],
                              &calibration->k[4], &calibration->k[5]};
    guint count = entry.numbers->len;
    bool known = count == 4 || count == 5 || count >= 8;
    for (guint i = 0; i < count; i++)
        if (i < G_N_ELEMENTS(places))
            *places[i] = g_array_index(entry.numbers, double, i);
        else
            known = known && g_array_index(entry.numbers, double, i) == 0;
    return known || fail_input(error, entry.where,
                               "distortion_coefficients must be given, as 4, 5 or 8 numbers: k1, "
                               "k2, p1, p2, k3, k4, k5, k6. Write zeros for no distortion.");
}

static bool take_side(CalibrationEntry entry, int *side, GError **error) {
    double number = entry.numbers->len == 1 ? g_array_index(entry.numbers, double, 0) : 0;
    *side = (int)number;
    return !entry.where.line || (*side >= 1 && *side <= IMAGE_LARGEST_SIDE && *side == number) ||
           fail_input(error, entry.where, "this is no size. Use a whole number from 1 to %d.",
                      IMAGE_LARGEST_SIDE);
}

bool calibration_parse(const char *text, const char *name, Calibration *calibration, GArray *poses,
                       GError **error) {
    g_autoptr(Arena) arena = arena_new();
    CalibrationReader reader = {name};
    for (int key = 0; key < KEY_COUNT; key++)
        reader.entries[key] = (CalibrationEntry){arena_list(arena, sizeof(double)), IN_FILE(name)};
    const CalibrationEntry *entries = reader.entries;
    if (!read_entries(&reader, text, error) ||
        !take_matrix(entries[KEY_MATRIX], calibration, error) ||
        !take_distortion(entries[KEY_DISTORTION], calibration, error) ||
        !take_side(entries[KEY_WIDTH], &calibration->width, error) ||
        !take_side(entries[KEY_HEIGHT], &calibration->height, error))
        return false;
    const GArray *numbers = entries[KEY_POSES].numbers;
    if (numbers->len % 6)
        return fail_input(error, entries[KEY_POSES].where,
                          "extrinsic_parameters has %u numbers. Give six for each picture.",
                          numbers->len);
    g_array_append_vals(poses, numbers->data, numbers->len / 6);
    return true;
}

double calibration_stretch(const Calibration *calibration, double square) {
    const double *k = calibration->k;
    return (1 + square * (k[0] + square * (k[1] + square * k[2]))) /
           (1 + square * (k[3] + square * (k[4] + square * k[5])));
}

// Out to a little past the farthest corner, unless the polynomial folds back before that.
static double find_widest(const Calibration *calibration) {
    double corner =
        1.1 * hypot(fmax(calibration->cx, calibration->width - calibration->cx) / calibration->fx,
                    fmax(calibration->cy, calibration->height - calibration->cy) / calibration->fy);
    double step = corner / 256, radius = step, reached = 0;
    for (int i = 0; i < 1024 && reached < corner; i++) {
        double further = radius + step,
               next = further * calibration_stretch(calibration, further * further);
        if (!(next > reached))
            break;
        radius = further;
        reached = next;
    }
    return radius;
}

void calibration_resize(Calibration *calibration, int width, int height) {
    double across = calibration->width ? (double)width / calibration->width : 1;
    double down = calibration->height ? (double)height / calibration->height : 1;
    calibration->fx *= across;
    calibration->fy *= down;
    calibration->cx = (calibration->cx + 0.5) * across - 0.5;
    calibration->cy = (calibration->cy + 0.5) * down - 0.5;
    calibration->width = width;
    calibration->height = height;
    calibration->widest = find_widest(calibration);
}

bool calibration_fit(Calibration *calibration, int width, int height) {
    double across = calibration->width ? (double)width / calibration->width : 1;
    double down = calibration->height ? (double)height / calibration->height : 1;
    if (fabs(across / down - 1) > 0.01)
        return false;
    calibration_resize(calibration, width, height);
    return true;
}

vec2s calibration_distort(const Calibration *calibration, vec2s point) {
    double beyond = fmax(1, glms_vec2_norm(point) / calibration->widest);
    double x = point.x / beyond, y = point.y / beyond, square = x * x + y * y;
    double stretch = calibration_stretch(calibration, square);
    const double *p = calibration->p;
    return (vec2s){{beyond * (x * stretch + 2 * p[0] * x * y + p[1] * (square + 2 * x * x)),
                    beyond * (y * stretch + 2 * p[1] * x * y + p[0] * (square + 2 * y * y))}};
}

mat4s pose_matrix(Pose pose) {
    vec3s turn = {{pose.turn[0], pose.turn[1], pose.turn[2]}};
    float angle = glms_vec3_norm(turn);
    mat4s matrix =
        angle > 0 ? glms_rotate_make(angle, glms_vec3_divs(turn, angle)) : glms_mat4_identity();
    matrix.col[3] = (vec4s){{pose.shift[0], pose.shift[1], pose.shift[2], 1}};
    return matrix;
}
