#include "harness/view/handles.h"

#include <string.h>

// A value this near to a usual one takes it, since a hand cannot hit it exactly.
static const float SNAP = 0.06f;
// Neighbouring turns stay apart by this factor, which also survives being written as text.
static const float SPACING = 1.02f;

// The chosen turn, laid out.
typedef struct {
    Bend bend;
    vec3s way;     // where a positive angle turns to
    vec3s outward; // along the middle plane, away from the inside of the turn
    vec3s viewpoint;
} TurnLayout;

static TurnLayout lay_out(const Editor *editor) {
    WorldTurn world_turns[MOST_TURNS];
    turns_lay_out(&editor->turns, editor->heading, editor->optics, world_turns);
    Warp warp;
    warp_clear(&warp);
    TurnLayout layout = {.viewpoint = editor->heading.position};
    for (int i = 0; i <= editor->chosen; i++) {
        warp_add(&warp, world_turns[i]);
        layout.viewpoint = bend_next_viewpoint(&warp.bends[i], layout.viewpoint);
    }
    layout.bend = warp.bends[editor->chosen];
    const WorldTurn *world_turn = &layout.bend.world_turn;
    layout.way =
        glms_vec3_scale(world_turn->side, editor->turns.turns[editor->chosen].angle < 0 ? -1 : 1);
    layout.outward = glms_vec3_cross(glms_vec3_cross(world_turn->side, world_turn->in),
                                     world_turn_normal(world_turn));
    return layout;
}

vec3s editor_normal(const Editor *editor) {
    TurnLayout layout = lay_out(editor);
    return glms_vec3_cross(layout.way, layout.bend.world_turn.in);
}

static vec3s start_of(const WorldTurn *world_turn) {
    return glms_vec3_muladds(world_turn->in, -world_turn->reach, world_turn->corner);
}

void editor_handles(const Editor *editor, vec3s places[HANDLE_COUNT]) {
    TurnLayout layout = lay_out(editor);
    const WorldTurn *world_turn = &layout.bend.world_turn;
    const Wedge *wedge = &layout.bend.world;
    vec3s out = world_turn_out(world_turn),
          axis = glms_vec3_cross(world_turn->side, world_turn->in);
    vec3s along_first = direction_of(glms_vec3_cross(axis, glms_vec3(wedge->enter)));
    places[HANDLE_VIEWPOINT] = layout.viewpoint;
    places[HANDLE_CORNER] = world_turn->corner;
    places[HANDLE_START] = start_of(world_turn);
    places[HANDLE_END] = glms_vec3_muladds(out, -0.5f / glms_vec3_dot(glms_vec3(wedge->leave), out),
                                           world_turn->corner);
    places[HANDLE_TILT] = glms_vec3_muladds(layout.outward, -editor->arm, world_turn->corner);
    places[HANDLE_FAN] = glms_vec3_muladds(along_first, editor->arm, places[HANDLE_START]);
}

static float snapped(float value, float usual) {
    return fabsf(value - usual) < SNAP ? usual : value;
}

static void drag_viewpoint(Editor *editor, Turn *turn, const TurnLayout *layout, vec3s point) {
    vec3s corner = layout->bend.world_turn.corner, out = glms_vec3_sub(corner, point);
    turn->angle = glm_deg(
        atan2f(glms_vec3_dot(out, layout->way), glms_vec3_dot(out, layout->bend.world_turn.in)));
    turn->setback = 1;
    turn_limit(turn);
    turn->setback =
        snapped(glms_vec3_norm(out) / glms_vec3_distance(lay_out(editor).viewpoint, corner), 1);
}

static void drag_corner(Editor *editor, Turn *turn, const WorldTurn *world_turn, vec3s point) {
    float least = editor->chosen ? SPACING * turn[-1].distance : editor->optics.near;
    float most =
        editor->chosen + 1 < editor->turns.count ? turn[1].distance / SPACING : editor->optics.far;
    if (least < most)
        turn->distance =
            glm_clamp(turn->distance +
                          glms_vec3_dot(glms_vec3_sub(point, world_turn->corner), world_turn->in),
                      least, most);
}

static void drag_tilt(Turn *turn, const WorldTurn *world_turn, vec3s point) {
    vec3s inward = glms_vec3_sub(point, world_turn->corner);
    float angle =
        atan2f(-glms_vec3_dot(inward, world_turn->in), glms_vec3_dot(inward, world_turn->side));
    if (world_turn->angle > 0)
        turn->tilt = snapped(2 * angle / world_turn->angle, 1);
}

// The first plane runs from the start through the point, and meets the middle one at the hinge.
static void drag_fan(Editor *editor, Turn *turn, const TurnLayout *layout, vec3s point) {
    const WorldTurn *world_turn = &layout->bend.world_turn;
    vec3s normal = world_turn_normal(world_turn);
    vec3s start = glms_vec3_sub(start_of(world_turn), world_turn->corner),
          end = glms_vec3_sub(point, world_turn->corner);
    float start_gap = -glms_vec3_dot(start, normal), end_gap = -glms_vec3_dot(end, normal);
    float divisor = start_gap * glms_vec3_dot(end, layout->outward) -
                    end_gap * glms_vec3_dot(start, layout->outward);
    if (divisor <= 0)
        return;
    turn->fan = 1;
    turn->fan =
        snapped((end_gap - start_gap) / divisor / lay_out(editor).bend.world_turn.spread, 0);
}

// In a fan the last plane does not move quite in proportion, so this closes in on the point.
static void drag_transition(Editor *editor, Turn *turn, Handle handle, vec3s point) {
    for (int round = 0; round < 3; round++) {
        vec3s places[HANDLE_COUNT];
        editor_handles(editor, places);
        vec3s arm = glms_vec3_sub(places[handle], places[HANDLE_CORNER]);
        float share =
            glms_vec3_dot(glms_vec3_sub(point, places[HANDLE_CORNER]), arm) / glms_vec3_norm2(arm);
        turn->transition =
            fmaxf(2 * lay_out(editor).bend.world_turn.reach * share, turn->distance / 50);
    }
}

void editor_drag(Editor *editor, Handle handle, vec3s point) {
    Turn *turn = &editor->turns.turns[editor->chosen];
    TurnLayout layout = lay_out(editor);
    const WorldTurn *world_turn = &layout.bend.world_turn;
    if (handle == HANDLE_VIEWPOINT)
        drag_viewpoint(editor, turn, &layout, point);
    else if (handle == HANDLE_CORNER)
        drag_corner(editor, turn, world_turn, point);
    else if (handle == HANDLE_TILT)
        drag_tilt(turn, world_turn, point);
    else if (handle == HANDLE_FAN)
        drag_fan(editor, turn, &layout, point);
    else
        drag_transition(editor, turn, handle, point);
    turn_limit(turn);
}

bool editor_add_turn(Editor *editor) {
    Turns *turns = &editor->turns;
    if (turns->count == MOST_TURNS)
        return false;
    Turn turn = turns->turns[turns->count - 1];
    turn.distance += fmaxf(1.5f * turn.transition, turn.distance / 10);
    turn.angle = -turn.angle;
    turn_limit(&turn);
    editor->chosen = turns->count;
    turns->turns[turns->count++] = turn;
    return true;
}

bool editor_remove_turn(Editor *editor) {
    Turns *turns = &editor->turns;
    if (turns->count == 1)
        return false;
    Turn *gap = &turns->turns[editor->chosen];
    memmove(gap, gap + 1, (size_t)(--turns->count - editor->chosen) * sizeof *gap);
    editor->chosen = MIN(editor->chosen, turns->count - 1);
    return true;
}

void editor_roll_turn(Editor *editor) {
    Turn *turn = &editor->turns.turns[editor->chosen];
    turn->direction = remainderf(turn->direction + 45, 360);
}
