#include "trials/session/trace.h"

#include "base/numbers.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

// Room for several minutes, so that a frame does not allocate.
enum {
    RESERVED = 1 << 16
};

// Stored names, in the order of InputKind and Key.
static const char *const kind_names[] = {"key_down",   "key_up",       "text", "compose",
                                         "press",      "release",      "move", "wheel",
                                         "key_repeat", "press_repeat", NULL};
static const char *const key_names[] = {
    "other", "",   "enter", "space", "tab", "backspace", "delete",    "escape", "left",
    "right", "up", "down",  "home",  "end", "page_up",   "page_down", NULL};
enum {
    KIND_KEY_REPEAT = INPUT_WHEEL + 1,
    KIND_PRESS_REPEAT
};
#define SHIFTED "shift_" // goes before a named key

Trace *trace_new(int width, int height, double period) {
    Trace *trace = g_new(Trace, 1);
    *trace = (Trace){g_array_sized_new(FALSE, FALSE, sizeof(FrameRecord), RESERVED),
                     g_array_sized_new(FALSE, FALSE, sizeof(InputRecord), RESERVED),
                     width,
                     height,
                     period,
                     .first_visible = NAN};
    return trace;
}

void trace_free(Trace *trace) {
    g_array_unref(trace->frames);
    g_array_unref(trace->inputs);
    g_free(trace);
}

void trace_frame(Trace *trace, double time, double shown, Viewpoint viewpoint, vec2s pointer) {
    vec3s at = viewpoint.position;
    FrameRecord frame = {time,
                         shown,
                         at.x,
                         at.y,
                         at.z,
                         viewpoint.yaw,
                         viewpoint.pitch,
                         pointer.x,
                         pointer.y,
                         viewpoint.bend.x,
                         viewpoint.bend.y,
                         viewpoint.zoom};
    g_array_append_val(trace->frames, frame);
}

int frame_shown_at(const FrameRecord *frames, int count, double time) {
    int low = 0, high = count - 1;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        if (frames[middle].shown_s <= time)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

const FrameRecord *trace_frame_at_press(const Trace *trace) {
    double time = 0;
    for (guint i = 0; i < trace->inputs->len; i++) {
        const InputRecord *input = &g_array_index(trace->inputs, InputRecord, i);
        if (strcmp(input->kind, kind_names[INPUT_PRESS]) == 0)
            time = input->time_s;
    }
    const FrameRecord *frames = (const FrameRecord *)trace->frames->data;
    return &frames[frame_shown_at(frames, (int)trace->frames->len, time)];
}

Viewpoint frame_viewpoint(const FrameRecord *frame) {
    return (Viewpoint){{{frame->x, frame->y, frame->z}},
                       frame->yaw,
                       frame->pitch,
                       {{frame->bend_x, frame->bend_y}},
                       frame->zoom};
}

void trace_input(Trace *trace, const Input *input) {
    int repeated = input->kind == INPUT_PRESS ? KIND_PRESS_REPEAT : KIND_KEY_REPEAT;
    InputRecord record = {input->time, kind_names[input->repeat ? repeated : (int)input->kind],
                          .x = input->x, .y = input->y};
    char name[32] = {input->character};
    if (input->key != KEY_CHARACTER)
        g_snprintf(name, sizeof name, "%s%s", input->shift ? SHIFTED : "", key_names[input->key]);
    if (input->key == KEY_CHARACTER || input->kind <= INPUT_KEY_UP)
        record.key = g_intern_string(name);
    if (input->kind == INPUT_TEXT || input->kind == INPUT_COMPOSE)
        record = (InputRecord){input->time, kind_names[input->kind], g_intern_string(input->text)};
    g_array_append_val(trace->inputs, record);
}

Input input_from_record(const InputRecord *record) {
    const char *name = record->key && *record->key ? record->key : key_names[KEY_OTHER];
    bool shift = g_str_has_prefix(name, SHIFTED);
    name += shift ? strlen(SHIFTED) : 0;
    int kind = text_index(record->kind, kind_names), key = text_index(name, key_names);
    Input input = {.time = record->time_s, .x = record->x, .y = record->y};
    input.repeat = kind >= KIND_KEY_REPEAT;
    input.kind = kind < 0 ? INPUT_KEY_UP : (InputKind)kind;
    if (input.repeat)
        input.kind = kind == KIND_KEY_REPEAT ? INPUT_KEY_DOWN : INPUT_PRESS;
    if (input.kind == INPUT_TEXT || input.kind == INPUT_COMPOSE) {
        input = (Input){input.kind, input.time};
        g_strlcpy(input.text, record->key ? record->key : "", sizeof input.text);
        return input;
    }
    input.shift = shift;
    input.key = key < 0 ? KEY_CHARACTER : (Key)key;
    if (key < 0)
        input.character = name[0];
    return input;
}

static void summarise_timing(const Trace *trace, ResultRecord *result) {
    int count = result->frame_count - 1;
    result->frame_median_ms = result->frame_worst_ms = NAN;
    result->dropped_frames = trace->period > 0 ? 0 : NO_VALUE;
    if (count < 1 || trace->period <= 0)
        return;
    g_autofree double *intervals = g_new(double, count);
    for (int i = 0; i < count; i++) {
        intervals[i] = result->frames[i + 1].shown_s - result->frames[i].shown_s;
        result->dropped_frames += MAX((int)lround(intervals[i] / trace->period) - 1, 0);
    }
    result->frame_median_ms = 1000 * numbers_quantile(intervals, count, 0.5);
    result->frame_worst_ms = 1000 * numbers_quantile(intervals, count, 1);
}

void trace_summarise(const Trace *trace, ResultRecord *result) {
    result->frames = (const FrameRecord *)trace->frames->data;
    result->frame_count = (int)trace->frames->len;
    result->inputs = (const InputRecord *)trace->inputs->data;
    result->input_count = (int)trace->inputs->len;
    result->width = trace->width;
    result->height = trace->height;
    result->pauses = trace->pauses;
    result->visibility_known = trace->visibility_known;
    result->first_visible_s = trace->first_visible;
    result->path_length = result->rotation_deg = 0;
    for (int i = 1; i < result->frame_count; i++) {
        Viewpoint from = frame_viewpoint(&result->frames[i - 1]),
                  to = frame_viewpoint(&result->frames[i]);
        result->path_length += glms_vec3_distance(from.position, to.position);
        // Yaw and pitch turn about axes at right angles. Yaw is never wrapped.
        result->rotation_deg +=
            hypot((double)to.yaw - from.yaw, (double)to.pitch - from.pitch) * 180 / G_PI;
    }
    summarise_timing(trace, result);
}
