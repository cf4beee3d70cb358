#include "shaders/camera/bending/turns.h"

#include "base/text.h"

#include <string.h>

// In the order of the fields, and of the first rows of bend_settings.
static const char *const NAMES[] = {"distance", "angle", "direction", "transition",
                                    "tilt",     "fan",   "setback",   NULL};

// The corner of a 21:9 picture is this many times as far from the middle as its top.
static const float WIDEST_PICTURE = 2.6f;

static float *field(Turn *turn, int index) {
    return (float *[]){&turn->distance, &turn->angle, &turn->direction, &turn->transition,
                       &turn->tilt,     &turn->fan,   &turn->setback}[index];
}

static Turn turn_of(const Settings *settings) {
    Turn turn = {0};
    for (int i = 0; NAMES[i]; i++) {
        const char *name = bend_settings[i].name;
        *field(&turn, i) = *settings_text(settings, name) ? settings_number(settings, name) : NAN;
    }
    return turn;
}

static bool read_word(Settings *own, const char *word, Location where, GError **error) {
    g_auto(GStrv) sides = g_strsplit(word, "=", 2);
    int index = text_index(sides[0], NAMES);
    if (index >= 0 && sides[1])
        return settings_set(own, bend_settings[index].name, sides[1], where, error);
    g_autofree char *remedy =
        index >= 0 ? g_strdup("Write NAME=VALUE, without spaces.") : text_suggest(sides[0], NAMES);
    return fail_input(error, where, "bend.turns cannot have \"%s\". %s", word, remedy);
}

static bool read_turn(const Settings *settings, const char *text, Turns *turns, GError **error) {
    Location where = settings_location(settings, "bend.turns");
    if (turns->count == MOST_TURNS)
        return fail_input(error, where, "bend.turns has more than %d turns. Use fewer.",
                          MOST_TURNS);
    g_autoptr(Settings) own = settings_copy(settings);
    g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
    for (char **word = words; *word; word++)
        if (**word && !read_word(own, *word, where, error))
            return false;
    Turn *turn = &turns->turns[turns->count++];
    *turn = turn_of(own);
    return turns->count == 1 || turn->distance > turn[-1].distance ||
           fail_input(error, where,
                      "turn %d of bend.turns is no farther than the one before. Give each turn "
                      "its distance from the viewer, the nearest first.",
                      turns->count);
}

bool turns_read(const Settings *settings, Turns *turns, GError **error) {
    g_auto(GStrv) parts = g_strsplit(settings_text(settings, "bend.turns"), ";", -1);
    turns->count = 0;
    for (char **part = parts; *part; part++)
        if (*g_strstrip(*part) && !read_turn(settings, *part, turns, error))
            return false;
    if (!turns->count)
        turns->turns[turns->count++] = turn_of(settings);
    return true;
}

char *turns_text(const Turns *turns) {
    GString *text = g_string_new(NULL);
    for (int i = 0; i < turns->count; i++) {
        Turn turn = turns->turns[i];
        for (int k = 0; NAMES[k]; k++) {
            char number[G_ASCII_DTOSTR_BUF_SIZE];
            const char *between_turns = i ? "; " : "";
            g_string_append_printf(
                text, "%s%s=%s", k ? " " : between_turns, NAMES[k],
                g_ascii_formatd(number, sizeof number, "%.5g", *field(&turn, k)));
        }
    }
    return g_string_free(text, FALSE);
}

void turn_limit(Turn *turn) {
    for (int i = 0; NAMES[i]; i++)
        *field(turn, i) =
            glm_clamp(*field(turn, i), bend_settings[i].minimum, bend_settings[i].maximum);
}

void turn_steer(Turn *turn, vec2s bend) {
    vec2s along = circle_point(turn->direction / 360.0);
    bend = glms_vec2_scale(bend, 180 / GLM_PIf);
    if (glms_vec2_cross(along, bend) == 0) {
        turn->angle += glms_vec2_dot(along, bend);
    } else {
        vec2s sum = glms_vec2_muladds(along, turn->angle, bend);
        turn->angle = glms_vec2_norm(sum);
        turn->direction = glm_deg(atan2f(sum.y, sum.x));
    }
    turn->angle = glm_clamp(turn->angle, -SHARPEST_TURN, SHARPEST_TURN);
}

void turn_split(Turn turn, int count, Turns *parts) {
    float length = fminf(turn.transition, 2 * turn.distance), start = turn.distance - length / 2;
    parts->count = count;
    turn.angle /= count;
    turn.transition = length / count;
    for (int i = 0; i < count; i++) {
        turn.distance = start + (i + 0.5f) * turn.transition;
        parts->turns[i] = turn;
    }
}

Heading heading_of(Viewpoint viewpoint, bool level) {
    viewpoint.pitch = level ? 0 : viewpoint.pitch;
    vec3s forward = viewpoint_forward(viewpoint);
    vec3s right = {{cosf(viewpoint.yaw), 0, -sinf(viewpoint.yaw)}};
    return (Heading){viewpoint.position, forward, right, glms_vec3_cross(right, forward)};
}

// A transition cannot start behind the viewer, nor within its neighbour's.
static float reach_of(const Turns *turns, int index) {
    const Turn *turn = &turns->turns[index];
    float room = index ? (turn->distance - turn[-1].distance) / 2 : turn->distance;
    if (index + 1 < turns->count)
        room = fminf(room, (turn[1].distance - turn->distance) / 2);
    return fminf(turn->transition / 2, room);
}

void turns_lay_out(const Turns *turns, Heading heading, Optics optics, WorldTurn *world_turns) {
    float travelled = 0, widest_slope = WIDEST_PICTURE * tanf(optics.field_of_view / 2);
    for (int i = 0; i < turns->count; i++) {
        Turn turn = turns->turns[i];
        vec2s way = circle_point(turn.direction / 360.0 + (turn.angle < 0 ? 0.5 : 0));
        heading.position =
            glms_vec3_muladds(heading.forward, turn.distance - travelled, heading.position);
        travelled = turn.distance;
        WorldTurn *world_turn = &world_turns[i];
        *world_turn = (WorldTurn){
            .corner = heading.position,
            .in = heading.forward,
            .side = glms_vec3_muladds(heading.up, way.y, glms_vec3_scale(heading.right, way.x)),
            .angle = glm_rad(fabsf(turn.angle)),
            .reach = reach_of(turns, i),
            .tilt = turn.tilt,
            .spread = turn.fan / (turn.distance * widest_slope),
            .setback = turn.setback};
        vec3s axis = glms_vec3_cross(world_turn->in, world_turn->side);
        heading.forward = world_turn_out(world_turn);
        heading.right = glms_vec3_rotate(heading.right, world_turn->angle, axis);
        heading.up = glms_vec3_rotate(heading.up, world_turn->angle, axis);
    }
}
