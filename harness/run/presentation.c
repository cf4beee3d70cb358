#include "harness/run/presentation.h"

#include "scenarios/modifiers/view.h"

#include <string.h>

static bool draw_cue(const Presentation *presentation, Scene *scene, Image **image,
                     GError **error) {
    if (!scene)
        return true;
    const Trial *trial = presentation->trial;
    int side =
        form_cue_place(&trial->screen, presentation->size.width, presentation->size.height).side;
    // The defaults, so that the cue is the same in every condition.
    g_autoptr(Settings) plain = settings_new_like(trial->settings);
    g_autoptr(Compositor) compositor = compositor_new(presentation->renderer, scene, plain, error);
    *image = compositor ? compositor_picture(compositor, &(Frame){side, side, scene->start}) : NULL;
    return *image;
}

Frame presentation_frame(const Presentation *presentation, Viewpoint viewpoint, double time,
                         vec2s pointer) {
    Size size = presentation->size;
    return (Frame){
        size.width,
        form_scene_height(size.width, size.height),
        viewpoint,
        trial_scene_time(presentation->trial, time),
        pointer,
        .pane_viewpoints = presentation->panes.count ? presentation->panes.viewpoints : NULL};
}

Frame presentation_first_frame(const Presentation *presentation) {
    Frame frame = presentation_frame(presentation, presentation->trial->scene->start, 0, XY(0, 0));
    frame.pointer = (vec2s){{frame.width / 2.0f, frame.height / 2.0f}};
    return frame;
}

Navigator presentation_navigator(const Presentation *presentation) {
    Frame first = presentation_first_frame(presentation);
    const Pane *lead = composition_lead(presentation->trial->scene);
    Navigator navigator =
        navigator_start(lead ? lead->scene : presentation->trial->scene, first.width, first.height);
    navigator.steers = navigator_steers(presentation->trial->settings);
    navigator.still = presentation->trial->still;
    return navigator;
}

// In stereo, marks have the disparity of their points.
static void shift_marks(Presentation *presentation, const Frame *frame) {
    const Settings *settings = presentation->trial->settings;
    const Screen *screen = presentation->screen;
    for (int i = 0; i < screen->mark_count && !settings_is(settings, "stereo", "off"); i++) {
        vec2s pixels[3] = {0}; // from the left eye, between the eyes, and the right eye
        Frame own = *frame;
        bool seen = true;
        for (own.eye = -1; own.eye <= 1; own.eye++)
            seen &= compositor_project(presentation->compositor, &own, screen->marks[i].point,
                                       &pixels[own.eye + 1]);
        float shifts[] = {seen ? pixels[0].x - pixels[1].x : 0,
                          seen ? pixels[2].x - pixels[1].x : 0};
        if (settings_is(settings, "stereo.marks", "left"))
            shifts[1] = 2.0f * frame->width; // out of sight
        form_shift_mark(presentation->form, i, shifts);
    }
}

// Marks follow their points as the view moves, and are hidden while those are out of it.
static void move_marks(Presentation *presentation, const Frame *frame) {
    const Screen *screen = presentation->screen;
    vec2s pixels[MOST_MARKS];
    if (!screen->mark_count || presentation->trial->still)
        return;
    for (int i = 0; i < screen->mark_count; i++)
        if (!compositor_project(presentation->compositor, frame, screen->marks[i].point,
                                &pixels[i]) ||
            !rectangle_contains((Rectangle){0, 0, frame->width, frame->height}, pixels[i].x,
                                pixels[i].y))
            pixels[i] = XY(MARK_HIDDEN, MARK_HIDDEN);
    form_resize(presentation->form, presentation->size.width, presentation->size.height, pixels);
    shift_marks(presentation, frame);
}

void presentation_move_panes(Presentation *presentation, double time, vec2s pointer) {
    Viewpoint *viewpoints = pane_navigators_advance(&presentation->panes, time);
    Frame whole =
        presentation_frame(presentation, presentation->trial->scene->start, time, pointer);
    for (int i = 0; i < presentation->panes.count; i++) {
        Frame own;
        Compositor *inner =
            compositor_of_pane(presentation->compositor, i, &whole, &own, &(vec2s){0});
        compositor_steer(inner, &own);
        viewpoints[i].bend = own.viewpoint.bend;
    }
}

static void apply_entry(Presentation *presentation) {
    if (presentation->widget->apply)
        presentation->widget->apply(presentation->form, presentation);
}

Frame presentation_live_frame(Presentation *presentation, const Navigator *navigator, double time) {
    apply_entry(presentation);
    Frame frame = presentation_frame(presentation, navigator->viewpoint, time, navigator->pointer);
    if (presentation->follows_start)
        frame.viewpoint = view_moved(presentation->trial->scene, time);
    compositor_steer(presentation->compositor, &frame);
    presentation_move_panes(presentation, time, navigator->pointer);
    move_marks(presentation, &frame);
    return frame;
}

static void open_form(Presentation *presentation, const Screen *screen) {
    FormDescription description = {
        screen, presentation->trial->strings, presentation->size.width, presentation->size.height,
        screen->cue ? presentation->part_cues[screen->part] : presentation->cue};
    Frame frame = presentation_first_frame(presentation);
    for (int i = 0; i < screen->mark_count; i++)
        compositor_project(presentation->compositor, &frame, screen->marks[i].point,
                           &description.marks[i]);
    description.theme = theme_read(presentation->trial->settings);
    g_clear_pointer(&presentation->form, form_free);
    presentation->form = form_new(&description);
    presentation->screen = screen;
    shift_marks(presentation, &frame);
    presentation->widget = form_widget(presentation->form);
    apply_entry(presentation);
}

void presentation_rewind(Presentation *presentation) {
    presentation->covered = false;
    presentation->answered = 0;
    Frame first = presentation_first_frame(presentation);
    presentation->panes = pane_navigators_start(
        presentation->trial->scene, presentation->trial->settings, first.width, first.height);
    pane_navigators_advance(&presentation->panes, 0);
    open_form(presentation, &presentation->trial->screen);
}

Presentation *presentation_new(Renderer *renderer, Trial *trial, Size size, GError **error) {
    g_autoptr(Presentation) presentation = g_new(Presentation, 1);
    *presentation = (Presentation){trial, size, .renderer = renderer};
    if (!draw_cue(presentation, trial->cue, &presentation->cue, error))
        return NULL;
    for (const Screen *screen = &trial->screen; screen; screen = screen->next)
        if (!draw_cue(presentation, screen->cue, &presentation->part_cues[screen->part], error))
            return NULL;
    presentation->compositor = compositor_new(renderer, trial->scene, trial->settings, error);
    if (!presentation->compositor)
        return NULL;
    presentation_rewind(presentation);
    return g_steal_pointer(&presentation);
}

void presentation_free(Presentation *presentation) {
    g_clear_pointer(&presentation->form, form_free);
    g_clear_pointer(&presentation->compositor, compositor_free);
    image_free(presentation->cue);
    for (int i = 0; i < MOST_ANSWER_PARTS; i++)
        image_free(presentation->part_cues[i]);
    g_free(presentation);
}

// False after the last.
static bool open_next(Presentation *presentation) {
    const Screen *first = &presentation->trial->screen;
    presentation->answered++;
    if (!presentation->screen->next)
        return false;
    Screen next = *presentation->screen->next;
    next.progress = first->progress;
    next.status = first->status;
    next.cue_room = first->cue_room;
    presentation->later = next;
    open_form(presentation, &presentation->later);
    return true;
}

void presentation_cover(Presentation *presentation) {
    if (presentation->screen->watched && !presentation->covered)
        open_next(presentation);
    if (presentation_shows_scene(presentation))
        form_hide_scene(presentation->form);
    presentation->covered = true;
}

bool presentation_shows_scene(const Presentation *presentation) {
    return !presentation->covered && presentation->screen->kind == SCREEN_STIMULUS;
}

static bool is_arrow(const Input *input) {
    return input->kind <= INPUT_KEY_UP && input->key >= KEY_LEFT && input->key <= KEY_DOWN;
}

// An arrow key either moves the viewer or works the response, never both. Walking needs them; an
// orbit can do without.
static bool arrows_walk(const Presentation *presentation) {
    const Trial *trial = presentation->trial;
    return trial->scene->navigation == NAVIGATION_WALK && !trial->still &&
           !trial->scene->view.locks_pitch && presentation_shows_scene(presentation) &&
           !presentation->widget->captures;
}

static bool answers_with(const Presentation *presentation, const Input *input) {
    const char *keys = presentation->screen->question->keys;
    return presentation->widget->takes_arrows || (keys && strchr(keys, (int)input->key));
}

bool presentation_captures(const Presentation *presentation, const Input *input) {
    const Widget *widget = presentation->widget;
    if (is_arrow(input) && !arrows_walk(presentation) && answers_with(presentation, input))
        return true;
    return widget->captures && widget->captures(presentation->form, input);
}

const Reply *presentation_handle(Presentation *presentation, const Input *input) {
    const Trial *trial = presentation->trial;
    if (!presentation_captures(presentation, input))
        pane_navigators_handle(&presentation->panes, input);
    if (is_arrow(input) && arrows_walk(presentation))
        return NULL;
    const Reply *reply = form_handle(presentation->form, input);
    if (!reply)
        return NULL;
    if (presentation->screen->question == &trial->question) {
        Reply earlier = presentation->answer;
        presentation->answer = *reply;
        for (int i = 0; i < presentation->screen->part; i++)
            presentation->answer.values[i] = earlier.values[i];
        presentation->answer.text = arena_copy(trial->arena, reply->text);
    }
    return open_next(presentation) ? NULL : &presentation->answer;
}

// The scene moves on while the button is down, and further where frames are slow, so the click is
// judged by what the participant aimed at.
Frame presentation_frame_at_press(const Presentation *presentation, const Trace *trace) {
    const FrameRecord *seen = trace_frame_at_press(trace);
    return presentation_frame(presentation, frame_viewpoint(seen), seen->time_s,
                              XY(seen->pointer_x, seen->pointer_y));
}

int presentation_pick(Presentation *presentation, const Trace *trace, vec2s pixel) {
    Frame frame = presentation_frame_at_press(presentation, trace);
    return compositor_pick(presentation->compositor, &frame, pixel);
}

static void blend_part(Image *image, const uint32_t *paint, Rectangle part) {
    for (int y = part.y; y < part.y + part.height; y++)
        for (int x = part.x; x < part.x + part.width; x++) {
            size_t place = (size_t)y * (size_t)image->width + (size_t)x;
            uint32_t over = paint[place], left = 255 - (over >> 24);
            uint8_t *pixel = image->pixels + 4 * place;
            for (int channel = 0; channel < 3; channel++)
                pixel[channel] = (uint8_t)((over >> (16 - 8 * channel) & 255) +
                                           (pixel[channel] * left + 127) / 255);
            pixel[3] = 255;
        }
}

Image *presentation_picture(Presentation *presentation, const Frame *frame, double time) {
    Image *image = image_new(presentation->size.width, presentation->size.height);
    if (presentation_shows_scene(presentation)) {
        apply_entry(presentation);
        move_marks(presentation, frame);
        g_autoptr(Image) scene = compositor_picture(presentation->compositor, frame);
        memcpy(image->pixels, scene->pixels, (size_t)scene->width * (size_t)scene->height * 4);
    }
    Painting painting = form_paint(presentation->form, time);
    if (frame->eye > 0 && painting.right)
        painting = *painting.right;
    for (int i = 0; i < painting.part_count; i++)
        blend_part(image, (const uint32_t *)painting.pixels, painting.parts[i]);
    return image;
}
