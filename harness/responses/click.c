// A click on an object; a drag navigates instead. The question's details are the Scene, and its
// truth is a kind of object.
#include "harness/run/presentation.h"
#include "harness/screens/state.h"

static bool clicks_scene(const Form *form, const Input *input, Reply *reply) {
    Canvas canvas = canvas_unmirrored(&form->canvas);
    vec2s at = form->pressed_at;
    if (input->kind != INPUT_RELEASE || !form->pressed || !form->may_click ||
        !rectangle_contains(canvas_pixels(&canvas, scene_area(&canvas)), at.x, at.y) ||
        rectangle_contains(canvas_pixels(&canvas, cue_frame(form)), at.x, at.y))
        return false;
    reply->point = at;
    return true;
}

static void find_object(Presentation *presentation, const Trace *trace, Reply *reply) {
    reply->object = presentation_pick(presentation, trace, reply->point);
}

static const SceneObject *clicked(const Question *question, const Reply *reply) {
    const Scene *scene = question->details;
    return reply->object < 0 ? NULL : &scene->objects[reply->object];
}

static char *store(const Question *question, const Reply *reply) {
    const SceneObject *object = clicked(question, reply);
    return g_strdup(!object ? "nothing" : object->kind ? object->kind : object->name);
}

static void score_kind(const Question *question, const Reply *reply, const char *truth,
                       Score *score) {
    const SceneObject *object = clicked(question, reply);
    score_set(score, "correct", object && g_strcmp0(object->kind, truth) == 0);
}

const ResponseType click_response = {
    "click",
    .widget = &(const Widget){.answers_at_once = clicks_scene, .resolve = find_object},
    .store = store,
    .score = score_kind,
};
