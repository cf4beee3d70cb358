#include "harness/view/overhead.h"

#include "base/io/output.h"
#include "base/settings/capabilities.h"
#include "harness/view/diagram.h"

static const float PANE_SHARE = 0.4f, GRIP = 13, ARM = 110, ZOOM_A_NOTCH = 1.2f;

static const char *const HANDLE_HINTS[HANDLE_COUNT + 1] = {
    "The next viewpoint: where the rays turn to.",
    "The middle plane: how far off the turn is.",
    "The first plane: where the rays start to turn.",
    "The last plane: where they are straight again.",
    "Tilts the planes.",
    "Fans the planes out.",
    "Drag a handle. The wheel zooms."};

struct Overhead {
    Renderer *renderer;
    Presentation *presentation;
    Settings *edits;
    Size window;
    Rectangle area;
    float unit; // pixels for a thin line
    Overlay *overlay;
    cairo_t *canvas;
    ChartBackground *background;
    Chart chart;
    float zoom, depth;
    bool curved, editable;
    Editor editor;
    Handle lit;
    bool hovered, dragging, dragged;
    Turns undragged;
    vec2s grip; // from the pointer to the handle that it holds
    char *message;
};

bool overhead_applies(const Trial *trial) {
    return settings_capable(trial->settings, "camera", BENDS_RAYS) && !trial->scene->pane_count;
}

Size overhead_leaves(Size window) {
    return (Size){window.width - (int)(PANE_SHARE * window.width), window.height};
}

Overhead *overhead_new(Renderer *renderer, Presentation *presentation, Size window, Settings *edits,
                       GError **error) {
    const Trial *trial = presentation->trial;
    int left = presentation->size.width;
    g_autoptr(Overhead) self = g_new(Overhead, 1);
    *self = (Overhead){renderer,
                       presentation,
                       edits,
                       window,
                       {left, 0, window.width - left, window.height},
                       .unit = fminf(window.width / 1280.0f, window.height / 720.0f),
                       .canvas = drawing_new(window.width, window.height, 1),
                       .zoom = 1,
                       .curved = settings_capable(trial->settings, "camera", BENDS_SMOOTHLY),
                       .lit = HANDLE_COUNT};
    self->chart.area = self->area;
    self->chart.area.height = form_scene_height(left, window.height);
    self->chart.area.height =
        MAX(MIN(self->chart.area.height, window.height - (int)(96 * self->unit)), 1);
    self->background =
        chart_background_new(renderer, trial->scene, settings_registry(edits), error);
    self->overlay = self->background ? overlay_new(error) : NULL;
    return self->overlay ? g_steal_pointer(&self) : NULL;
}

void overhead_free(Overhead *overhead) {
    g_clear_pointer(&overhead->overlay, overlay_free);
    g_clear_pointer(&overhead->background, chart_background_free);
    cairo_destroy(overhead->canvas);
    g_free(overhead->message);
    g_free(overhead);
}

static Bending *bending_of(const Overhead *self) {
    return compositor_bending(self->presentation->compositor);
}

static void say(Overhead *self, char *message) {
    g_free(self->message);
    self->message = message;
}

// A new compositor cuts the triangles, and fits the shaders, to the turns as they now are.
static bool commit(Overhead *self) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Settings) edits = settings_copy(self->edits);
    g_autoptr(Settings) settings = settings_copy(self->presentation->trial->settings);
    g_autofree char *text = turns_text(&self->editor.turns);
    g_autofree char *viewpoints = g_strdup_printf("%d", self->editor.turns.count + 1);
    settings_put(edits, "bend.turns", text);
    settings_put(edits, "bend.viewpoints", viewpoints);
    settings_merge(settings, edits);
    Compositor *compositor =
        compositor_new(self->renderer, self->presentation->trial->scene, settings, &error);
    say(self, compositor ? NULL : g_strdup_printf("Not kept: %s", error->message));
    if (!compositor)
        return false;
    settings_merge(self->edits, edits);
    compositor_free(self->presentation->compositor);
    self->presentation->compositor = compositor;
    return true;
}

static void save(Overhead *self) {
    g_autofree char *text = turns_text(&self->editor.turns);
    g_autoptr(GString) turns = g_string_new(text);
    g_string_replace(turns, "; ", ";\n  ", 0);
    g_autofree char *lines = g_strdup_printf("camera: %s\nbend.turns: >-\n  %s\n",
                                             self->curved ? "curved" : "piecewise", turns->str);
    g_autofree char *path = g_strdup("bend.yaml");
    for (int number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
        g_free(path);
        path = g_strdup_printf("bend-%d.yaml", number);
    }
    // On standard output too, so that a folder that cannot be written to loses nothing.
    g_print("%s", lines);
    g_autoptr(GError) error = NULL;
    say(self, output_write_file(path, lines, strlen(lines), &error)
                  ? g_strdup_printf("Saved as %s. Paste its lines into a protocol.", path)
                  : g_strdup(error->message));
}

static bool take_key(Overhead *self, const Input *input, Navigator *navigator) {
    Editor *editor = &self->editor;
    bool changed = false;
    if (input->key == KEY_TAB)
        editor->chosen = (editor->chosen + 1) % editor->turns.count;
    else if (input->character == 'w')
        save(self);
    else if (input->character == 'a')
        changed = editor_add_turn(editor);
    else if (input->key == KEY_DELETE || input->key == KEY_BACKSPACE)
        changed = editor_remove_turn(editor);
    else if (input->character == 'd')
        editor_roll_turn(editor);
    else
        return false;
    if (changed || input->character == 'd') {
        navigator->viewpoint.bend = glms_vec2_zero();
        commit(self);
    }
    return true;
}

static Handle handle_at(Overhead *self, vec2s pointer) {
    vec3s places[HANDLE_COUNT];
    editor_handles(&self->editor, places);
    Handle found = HANDLE_COUNT;
    float nearest = GRIP * self->unit;
    for (Handle handle = 0; handle < HANDLE_COUNT; handle++) {
        vec2s offset = glms_vec2_sub(chart_pixel(&self->chart, places[handle]), pointer);
        if (handle_applies(handle, self->curved) && glms_vec2_norm(offset) < nearest) {
            nearest = glms_vec2_norm(offset);
            found = handle;
            self->grip = offset;
        }
    }
    return found;
}

static void take_pointer(Overhead *self, const Input *input, Navigator *navigator) {
    vec2s pointer = {{input->x, input->y}};
    if (!self->dragging) {
        self->lit = self->editable ? handle_at(self, pointer) : HANDLE_COUNT;
        self->dragging = input->kind == INPUT_PRESS && self->lit != HANDLE_COUNT;
        self->dragged = false;
        self->undragged = self->editor.turns;
    } else if (input->kind == INPUT_MOVE) {
        editor_drag(&self->editor, self->lit,
                    chart_point(&self->chart, glms_vec2_add(pointer, self->grip)));
        bending_set_turns(bending_of(self), &self->editor.turns);
        navigator->viewpoint.bend = glms_vec2_zero();
        self->dragged = true;
        say(self, NULL);
    } else if (input->kind == INPUT_RELEASE) {
        self->dragging = false;
        if (self->dragged && !commit(self))
            bending_set_turns(bending_of(self), &self->undragged);
    }
}

bool overhead_handle(Overhead *overhead, const Input *input, Navigator *navigator) {
    if (input->kind == INPUT_KEY_DOWN)
        return overhead->editable && !input->repeat && !overhead->dragging &&
               take_key(overhead, input, navigator);
    if (input->kind == INPUT_WHEEL && overhead->hovered)
        overhead->zoom = glm_clamp(overhead->zoom * powf(ZOOM_A_NOTCH, input->y), 0.1f, 20);
    else if (input->kind == INPUT_PRESS || input->kind == INPUT_RELEASE ||
             input->kind == INPUT_MOVE) {
        overhead->hovered =
            overhead->dragging || (input->x >= overhead->area.x && !navigator->dragging);
        overhead->lit = overhead->hovered ? overhead->lit : HANDLE_COUNT;
        if (overhead->hovered)
            take_pointer(overhead, input, navigator);
    } else
        return false;
    return overhead->hovered;
}

// Holds the viewer, the chosen turn's viewpoint, the middle ray and any scene that is orbited.
static void fit_to_turns(Overhead *self, const Frame *frame) {
    const Scene *scene = self->presentation->trial->scene;
    const Editor *editor = &self->editor;
    vec3s places[HANDLE_COUNT], eye = frame->viewpoint.position;
    editor_handles(editor, places);
    chart_face(&self->chart, editor_normal(editor), editor->heading.forward);
    const Turn *last = &editor->turns.turns[editor->turns.count - 1];
    float radius = scene->navigation == NAVIGATION_ORBIT ? box_radius(scene->bounds) : 0;
    float length = last->distance +
                   fmaxf(last->transition, radius > 0 ? radius : editor->turns.turns[0].distance);
    vec3s end = warp_bend(bending_warp(bending_of(self), frame),
                          glms_vec3_muladds(editor->heading.forward, length, eye));
    vec3s middle = radius > 0 ? scene->centre : places[HANDLE_CORNER];
    vec3s points[] = {places[HANDLE_CORNER],
                      places[HANDLE_VIEWPOINT],
                      eye,
                      end,
                      glms_vec3_muladds(self->chart.right, radius, middle),
                      glms_vec3_muladds(self->chart.right, -radius, middle),
                      glms_vec3_muladds(self->chart.up, radius, middle)};
    chart_fit(&self->chart, points, G_N_ELEMENTS(points));
    self->depth = 1.5f * length;
}

// Turns come and go by themselves here, so the scale only ever widens.
static void fit_to_viewer(Overhead *self, const Frame *frame) {
    const Scene *scene = self->presentation->trial->scene;
    Heading heading = heading_of(frame->viewpoint, scene->navigation != NAVIGATION_ORBIT);
    WorldTurn world_turns[MOST_TURNS];
    int count = bending_world_turns(bending_of(self), frame, world_turns);
    float length = 0;
    for (int i = 0; i < count; i++)
        length += glms_vec3_distance(world_turns[i].corner,
                                     i ? world_turns[i - 1].corner : heading.position);
    self->depth = fmaxf(self->depth,
                        fmaxf((scene->ride ? 1.1f : 2.1f) * length, box_radius(scene->bounds) / 4));
    chart_face(&self->chart, heading.up, heading.forward);
    chart_fit(&self->chart,
              (vec3s[]){heading.position,
                        glms_vec3_muladds(heading.forward, self->depth, heading.position)},
              2);
}

// The chart holds still under a handle that is being dragged.
static void follow(Overhead *self, const Frame *frame) {
    const Scene *scene = self->presentation->trial->scene;
    Editor *editor = &self->editor;
    editor->heading = heading_of(frame->viewpoint, scene->navigation != NAVIGATION_ORBIT);
    editor->optics = scene->optics;
    if (self->dragging)
        return;
    self->editable = bending_turns(bending_of(self), frame, &editor->turns);
    editor->chosen = MAX(MIN(editor->chosen, editor->turns.count - 1), 0);
    (self->editable ? fit_to_turns : fit_to_viewer)(self, frame);
    self->chart.scale *= self->zoom;
    editor->arm = ARM * self->unit / self->chart.scale;
}

static void draw_legend(const Overhead *self) {
    const Editor *editor = &self->editor;
    const Turn *turn = &editor->turns.turns[editor->chosen];
    double top = self->chart.area.height, line = (self->area.height - top) / 4.6,
           size = 13 * self->unit;
    cairo_rectangle_t box = {self->area.x + size / 2, top + 0.2 * line, self->area.width - size,
                             line};
    g_autofree char *state =
        self->editable
            ? g_strdup_printf("Turn %d of %d: %.0f° at %.3g, direction %.0f°", editor->chosen + 1,
                              editor->turns.count, turn->angle, turn->distance, turn->direction)
            : g_strdup("The rays bend by themselves.");
    cairo_set_source_rgb(self->canvas, 0.1, 0.11, 0.13);
    cairo_rectangle(self->canvas, self->area.x, top, self->area.width, self->area.height - top);
    cairo_rectangle(self->canvas, self->area.x, 0, 2 * self->unit, top);
    cairo_fill(self->canvas);
    cairo_set_source_rgb(self->canvas, 1, 1, 1);
    drawing_add_text(self->canvas, state, box, 1.15 * size);
    box.y += line;
    box.height = 2.2 * line;
    cairo_set_source_rgb(self->canvas, 1, 0.82, 0.45);
    drawing_add_text(self->canvas,
                     self->message    ? self->message
                     : self->editable ? HANDLE_HINTS[self->lit]
                                      : "Set bend.constructor=fixed to shape them by hand.",
                     box, size);
    box.y += box.height;
    box.height = line;
    cairo_set_source_rgb(self->canvas, 0.75, 0.77, 0.8);
    drawing_add_text(
        self->canvas,
        self->editable
            ? "W: save.   A, Del, Tab: add, remove, next turn.   D: direction.   O: hide."
            : "O: hide.",
        box, size);
}

void overhead_draw(Overhead *overhead, const Frame *frame) {
    cairo_t *canvas = overhead->canvas;
    Rectangle area = overhead->chart.area;
    follow(overhead, frame);
    cairo_save(canvas);
    cairo_rectangle(canvas, area.x, area.y, area.width, area.height);
    cairo_clip(canvas);
    chart_background_draw(overhead->background, canvas, &overhead->chart, frame->time);
    cairo_set_source_rgba(canvas, 1, 1, 1, 0.45);
    cairo_paint(canvas);
    diagram_draw(&(Diagram){&overhead->chart, overhead->presentation->trial->scene, frame,
                            bending_of(overhead), overhead->curved, overhead->depth, overhead->unit,
                            overhead->editable ? &overhead->editor : NULL, overhead->lit},
                 canvas);
    cairo_restore(canvas);
    draw_legend(overhead);
    cairo_surface_t *surface = cairo_get_target(canvas);
    cairo_surface_flush(surface);
    overlay_update(overhead->overlay, cairo_image_surface_get_data(surface), overhead->window.width,
                   overhead->window.height, &overhead->area, 1);
    overlay_draw(overhead->overlay);
}
