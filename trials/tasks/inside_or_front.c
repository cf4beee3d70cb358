// A part that is wholly hidden turns red. In half of the trials it is then shrunk towards the eye
// until nothing covers it. That leaves its picture as it was, so only occlusion tells the two
// apart.
#include "scenarios/modifiers/colouring.h"
#include "trials/tasks/common.h"
#include "trials/tasks/depth_view.h"

#include <math.h>

enum {
    SIGHT_LINES = 48,
    COLOUR_LINES = 8,
    MOST_PARTS_TRIED = 64, // in each view
};

static const char *const options[] = {"inside", "in-front", NULL};

// Corners and middles of triangles in turn, from all through the mesh.
static vec3s sample_point(const Mesh *mesh, int line) {
    const uint32_t *corners =
        mesh->indices + 3 * ((int64_t)line * mesh->triangle_count / SIGHT_LINES);
    vec3s sum = ORIGIN;
    for (int k = 0; k < 3; k++)
        sum = glms_vec3_add(sum, mesh->vertices[corners[line % 2 ? k : line % 3]].position);
    return glms_vec3_divs(sum, 3);
}

// What the part must be scaled by about the eye to lie before all else; 0 unless it is hidden.
static float find_shrinkage(const Scene *scene, int part, Viewpoint viewpoint) {
    const SceneObject *object = &scene->objects[part];
    const Mesh *mesh = object->mesh;
    vec3s eye = viewpoint.position, centre = scene_object_centre(object);
    float nearest_cover = INFINITY;
    for (int line = 0; line < SIGHT_LINES; line++) {
        vec3s point = place_point(object->transform, sample_point(mesh, line));
        vec3s direction = direction_of(glms_vec3_sub(point, eye));
        float cover = INFINITY, distance = glms_vec3_distance(point, eye);
        if (!depth_well_in_view(scene, viewpoint, point))
            return 0;
        for (int i = 0; i < scene->object_count; i++)
            if (i != part && !scene->objects[i].backdrop)
                cover = fminf(cover, scene_object_hit(&scene->objects[i], eye, direction));
        if (cover > 0.995f * fminf(distance, scene_object_hit(object, eye, direction)))
            return 0;
        nearest_cover = fminf(nearest_cover, cover);
    }
    // The margin is for what lies between the sight lines.
    float radius = box_radius(box_placed(mesh->bounds, object->transform));
    float distance = glms_vec3_distance(centre, eye),
          shrinkage = 0.9f * nearest_cover / (distance + radius);
    return shrinkage * (distance - radius) > 1.5f * scene->optics.near ? shrinkage : 0;
}

typedef struct {
    int part; // -1 for none
    Viewpoint viewpoint;
    float shrinkage;
} Hiding;

static Hiding find_hidden_part(Trial *trial, bool targets_only) {
    const Scene *scene = trial->scene;
    int *order = arena_array(trial->arena, int, scene->object_count);
    for (int i = 0; i < scene->object_count; i++)
        order[i] = i;
    Viewpoint viewpoint = scene->start;
    for (int view = 0; view < DEPTH_VIEWS_TRIED && (!view || depth_turn_view(trial, &viewpoint));
         view++) {
        random_shuffle(&trial->random, order, (size_t)scene->object_count, sizeof *order);
        for (int i = 0, tried = 0; i < scene->object_count && tried < MOST_PARTS_TRIED; i++) {
            const SceneObject *object = &scene->objects[order[i]];
            if (!object->kind || (targets_only && !object->target) ||
                !depth_well_in_view(scene, viewpoint, scene_object_centre(object)) ||
                !depth_large_enough(scene, viewpoint, object))
                continue;
            tried++;
            float shrinkage = find_shrinkage(scene, order[i], viewpoint);
            if (shrinkage > 0)
                return (Hiding){order[i], viewpoint, shrinkage};
        }
    }
    return (Hiding){-1};
}

static vec3s mean_colour(const SceneObject *object) {
    const Mesh *mesh = object->mesh;
    vec3s sum = ORIGIN;
    for (const Vertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++)
        sum = glms_vec3_add(sum, XYZ(at->colour[0], at->colour[1], at->colour[2]));
    return glms_vec3_mul(object->colour, glms_vec3_divs(sum, 255.0f * (float)mesh->vertex_count));
}

// The mean colour of the outermost things that hide the part, along its sight lines.
static vec3s cover_colour(const Scene *scene, Hiding hiding) {
    const SceneObject *part = &scene->objects[hiding.part];
    vec3s eye = hiding.viewpoint.position, sum = ORIGIN;
    for (int line = 0; line < COLOUR_LINES; line++) {
        vec3s point = sample_point(part->mesh, line * SIGHT_LINES / COLOUR_LINES);
        vec3s direction = direction_of(glms_vec3_sub(place_point(part->transform, point), eye));
        const SceneObject *cover = part;
        float nearest = INFINITY;
        for (const SceneObject *other = scene->objects;
             other < scene->objects + scene->object_count; other++) {
            float distance = scene_object_hit(other, eye, direction);
            cover = distance < nearest ? other : cover;
            nearest = fminf(nearest, distance);
        }
        sum = glms_vec3_add(sum, mean_colour(cover));
    }
    return glms_vec3_divs(sum, COLOUR_LINES);
}

// A veil takes from a red's purity, so a pure red would mean "in front".
static vec3s part_colour(Trial *trial, Hiding hiding, bool in_front) {
    vec3s colour = XYZ(1, 0, 0);
    if (settings_is(trial->settings, "depth.red", "varied")) {
        vec3s drawn = random_point(&trial->random, (Box){XYZ(0.6f, 0, 0), XYZ(1, 0.4f, 0.4f)});
        colour = XYZ(drawn.x, drawn.x * drawn.y, drawn.x * (0.6f * drawn.y + 0.4f * drawn.z));
    }
    float tint = (float)settings_number(trial->settings, "depth.tint");
    return in_front && tint > 0 ? glms_vec3_lerp(colour, cover_colour(trial->scene, hiding), tint)
                                : colour;
}

bool inside_or_front_set_up(Trial *trial, GError **error) {
    Scene *scene = trial->scene;
    if (scene->animate)
        return fail_input(error, NOWHERE,
                          "with depth.question inside, objects and targets must not change. Use a "
                          "still scene.");
    Hiding hiding = find_hidden_part(trial, true);
    if (hiding.part < 0)
        hiding = find_hidden_part(trial, false);
    if (hiding.part < 0)
        return fail_input(error, NOWHERE,
                          "no view wholly hides a part that is large enough to judge. Use a scene "
                          "with something inside it, such as vehicle.");
    for (int i = 0; i < scene->object_count; i++) {
        SceneObject *object = &scene->objects[i];
        if (object->colour.x > 3 * fmaxf(object->colour.y, object->colour.z))
            object->colour = XYZ(0.6f, 0.6f, 0.6f);
        object->target = trial->wanted[i] = i == hiding.part;
    }
    SceneObject *part = &scene->objects[hiding.part];
    part->opacity = 1;
    part->family = NULL;
    bool in_front = settings_is(trial->settings, "trial.side", "balanced") // outside a session
                        ? random_below(&trial->random, 2)
                        : settings_is(trial->settings, "trial.side", "right");
    colour_object(part, part_colour(trial, hiding, in_front));
    vec3s fixed = glms_vec3_scale(hiding.viewpoint.position, 1 - hiding.shrinkage);
    if (in_front)
        part->transform =
            placement_within(placement_at(fixed, Y_AXIS, 0, hiding.shrinkage), part->transform);
    scene->start = hiding.viewpoint;
    trial->still = true;
    set_up_choice(trial, options, "if", in_front);
    trial->labels[0] = settings_text(trial->strings, "judge-depth.inside.inside");
    trial->labels[1] = settings_text(trial->strings, "judge-depth.inside.front");
    trial->solution = trial->labels[in_front];
    return true;
}

static bool is_red(const uint8_t *pixel) {
    return pixel[0] > 60 && pixel[0] > 2 * MAX(pixel[1], pixel[2]);
}

// How often a thin line interrupts red along the picture's rows, about the middle of the part.
// Other red things, such as tail lights, have lines too.
static int count_crossings(const Image *picture, const Glimpse *part) {
    int crossings = 0, widest = 1 + picture->height / 256;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0, last = -widest - 2; x < picture->width; x++)
            if (glms_vec2_distance2(XY(x, y), part->centre) < part->pixels / 2.0f &&
                is_red(picture->pixels + 4 * ((size_t)y * (size_t)picture->width + (size_t)x))) {
                crossings += x - last > 1 && x - last <= widest + 1;
                last = x;
            }
    return crossings;
}

// A part that is veiled or crossed by lines seems to be inside, and one that is whole in front.
Reply inside_or_front_simulate(const Trial *trial, Observer *observer) {
    observer_look(observer, observer->viewpoint);
    double cover = INFINITY;
    for (int i = 0; i < trial->scene->object_count; i++)
        if (trial->wanted[i] && observer->noticed[i]) {
            g_autoptr(Image) picture = observer_picture(observer);
            const Glimpse *glimpse = &observer->glimpses[i];
            cover = 6 * (1 - glimpse->share) +
                    3 * count_crossings(picture, glimpse) / sqrt(glimpse->pixels);
        }
    return reply_choosing(random_chance(&observer->random, 0.05 + 0.85 * exp(-cover)));
}
