#include "harness/view/diagram.h"

#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route.h"

enum {
    RAYS_A_SIDE = 5,
    RAY_STEPS = 160,
    ROUTE_STEPS = 1000
};

static const vec3s RAY = {{0.45f, 0.1f, 0.7f}}, PLANE = {{0, 0.42f, 0.45f}},
                   VIEWPOINT = {{0.85f, 0.35f, 0}}, ROUTE = {{0.1f, 0.35f, 0.95f}},
                   INK = {{0.12f, 0.13f, 0.16f}}, WHITE = {{1, 1, 1}};

bool handle_applies(Handle handle, bool curved) {
    return curved || handle == HANDLE_VIEWPOINT || handle == HANDLE_CORNER || handle == HANDLE_TILT;
}

// Cairo's coordinates wrap round at a few million.
static vec2s pixel_of(const Diagram *diagram, vec3s point) {
    return glms_vec2_clamp(chart_pixel(diagram->chart, point), -1e6f, 1e6f);
}

static void line_to(const Diagram *diagram, cairo_t *canvas, vec3s point) {
    vec2s pixel = pixel_of(diagram, point);
    cairo_line_to(canvas, pixel.x, pixel.y);
}

static void add_segment(const Diagram *diagram, cairo_t *canvas, vec3s from, vec3s to) {
    cairo_new_sub_path(canvas);
    line_to(diagram, canvas, from);
    line_to(diagram, canvas, to);
}

static void stroke(const Diagram *diagram, cairo_t *canvas, vec3s colour, float opacity,
                   float width) {
    cairo_set_source_rgba(canvas, colour.x, colour.y, colour.z, opacity);
    cairo_set_line_width(canvas, width * diagram->unit);
    cairo_stroke(canvas);
}

static void draw_ground(const Diagram *diagram, cairo_t *canvas) {
    const FloorPlan *plan = scene_floor_plan(diagram->scene);
    const Route *route = diagram->scene->ride ? scene_route(diagram->scene) : NULL;
    for (int i = 0; plan && chart_normal(diagram->chart).y > 0.99f && i < plan->wall_count; i++) {
        WallLine wall = plan->walls[i];
        add_segment(diagram, canvas, XYZ(wall.from.x, 0, wall.from.y),
                    XYZ(wall.to.x, 0, wall.to.y));
    }
    stroke(diagram, canvas, INK, 0.8f, 2.5f);
    for (int i = 0; route && i <= ROUTE_STEPS; i++)
        line_to(diagram, canvas, route_point(route, route->length * i / ROUTE_STEPS));
    stroke(diagram, canvas, ROUTE, 0.8f, 3);
}

// The rays of the line across the picture that lies in the chart's plane.
static void draw_rays(const Diagram *diagram, cairo_t *canvas) {
    const Frame *frame = diagram->frame;
    const Warp *warp = bending_warp(diagram->bending, frame);
    Heading view = heading_of(frame->viewpoint, false);
    mat4s projection = optics_matrix(diagram->scene->optics, (float)frame->width / frame->height);
    vec3s across = direction_of(glms_vec3_cross(view.forward, chart_normal(diagram->chart)));
    float stretch = fmaxf(fabsf(glms_vec3_dot(across, view.right)) * projection.m00,
                          fabsf(glms_vec3_dot(across, view.up)) * projection.m11);
    vec3s eye = warp_straighten(warp, view.position);
    for (int ray = -RAYS_A_SIDE; ray <= RAYS_A_SIDE; ray++) {
        vec3s direction =
            glms_vec3_muladds(across, ray / (RAYS_A_SIDE * fmaxf(stretch, 0.01f)), view.forward);
        for (int step = 0; step <= RAY_STEPS; step++)
            line_to(diagram, canvas,
                    warp_bend(warp, glms_vec3_muladds(direction, diagram->depth * step / RAY_STEPS,
                                                      eye)));
        bool bold = ray % RAYS_A_SIDE == 0;
        stroke(diagram, canvas, RAY, bold ? 0.95f : 0.6f, bold ? 1.8f : 1);
    }
}

static void add_plane(const Diagram *diagram, cairo_t *canvas, vec4s plane, vec3s near,
                      float reach) {
    vec3s along = direction_of(glms_vec3_cross(glms_vec3(plane), chart_normal(diagram->chart)));
    vec3s gradient = glms_vec3(plane);
    vec3s middle =
        glms_vec3_muladds(gradient, -plane_at(plane, near) / glms_vec3_norm2(gradient), near);
    add_segment(diagram, canvas, glms_vec3_muladds(along, -reach, middle),
                glms_vec3_muladds(along, reach, middle));
}

static void draw_dot(const Diagram *diagram, cairo_t *canvas, vec3s point, float radius, vec3s fill,
                     vec3s edge) {
    vec2s pixel = pixel_of(diagram, point);
    cairo_arc(canvas, pixel.x, pixel.y, radius * diagram->unit, 0, 2 * G_PI);
    cairo_set_source_rgb(canvas, fill.x, fill.y, fill.z);
    cairo_fill_preserve(canvas);
    stroke(diagram, canvas, edge, 1, 2);
}

static void draw_viewpoint(const Diagram *diagram, cairo_t *canvas, vec3s point, int number) {
    vec2s pixel = pixel_of(diagram, point);
    float unit = diagram->unit;
    g_autofree char *name = g_strdup_printf("C%d", number);
    draw_dot(diagram, canvas, point, 4.5f, number ? VIEWPOINT : INK, WHITE);
    cairo_set_source_rgb(canvas, INK.x, INK.y, INK.z);
    if (number == 0 || (diagram->editor && number == diagram->editor->chosen + 1))
        drawing_add_text(canvas, name,
                         (cairo_rectangle_t){pixel.x - 20 * unit,
                                             pixel.y + (number ? -30 : 9) * unit, 40 * unit,
                                             20 * unit},
                         13 * unit);
}

static void draw_turns(const Diagram *diagram, cairo_t *canvas) {
    WorldTurn world_turns[MOST_TURNS];
    int count = bending_world_turns(diagram->bending, diagram->frame, world_turns);
    Warp warp;
    warp_clear(&warp);
    vec3s viewpoint = diagram->frame->viewpoint.position;
    draw_viewpoint(diagram, canvas, viewpoint, 0);
    for (int i = 0; i < count; i++) {
        bool chosen = diagram->editor && diagram->editor->chosen == i;
        float reach = (chosen ? 150 : 45) * diagram->unit / diagram->chart->scale;
        warp_add(&warp, world_turns[i]);
        const Wedge *wedge = &warp.bends[i].world;
        vec3s corner = world_turns[i].corner;
        viewpoint = bend_next_viewpoint(&warp.bends[i], viewpoint);
        add_plane(diagram, canvas, wedge_middle(wedge), corner, reach);
        stroke(diagram, canvas, PLANE, 1, chosen ? 2.2f : 1.5f);
        cairo_set_dash(canvas, (double[]){5 * diagram->unit}, 1, 0);
        if (diagram->curved) {
            add_plane(diagram, canvas, wedge->enter, corner, reach);
            add_plane(diagram, canvas, wedge->leave, corner, reach);
            stroke(diagram, canvas, PLANE, 1, chosen ? 1.5f : 1);
        }
        if (chosen || count == 1) {
            add_segment(diagram, canvas, viewpoint, corner);
            stroke(diagram, canvas, VIEWPOINT, 0.9f, 1.2f);
        }
        cairo_set_dash(canvas, NULL, 0, 0);
        draw_viewpoint(diagram, canvas, viewpoint, i + 1);
    }
}

void diagram_draw(const Diagram *diagram, cairo_t *canvas) {
    draw_ground(diagram, canvas);
    draw_rays(diagram, canvas);
    draw_turns(diagram, canvas);
    if (!diagram->editor)
        return;
    vec3s places[HANDLE_COUNT];
    editor_handles(diagram->editor, places);
    for (Handle handle = HANDLE_COUNT; handle-- > 0;) {
        vec3s colour = handle == HANDLE_VIEWPOINT ? VIEWPOINT : PLANE;
        if (handle_applies(handle, diagram->curved))
            draw_dot(diagram, canvas, places[handle], handle <= HANDLE_CORNER ? 7.5f : 5.5f,
                     handle == diagram->lit ? colour : WHITE, colour);
    }
}
