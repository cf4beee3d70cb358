#include "harness/responses/motion.h"

#include "trials/protocol/question_source.h"

#include <math.h>

static const float KEY_STEP = 6; // units

bool motion_of(const Form *form, const Input *input, vec3s *motion) {
    Key key = input->kind == INPUT_KEY_DOWN ? input->key : KEY_OTHER;
    float fine = input->shift ? 0.2f : 1, unit = (float)form->canvas.unit;
    *motion = XYZ(fine * KEY_STEP * ((key == KEY_RIGHT) - (key == KEY_LEFT)),
                  fine * KEY_STEP * ((key == KEY_UP) - (key == KEY_DOWN)),
                  fine * ((key == KEY_PAGE_UP) - (key == KEY_PAGE_DOWN)));
    if (input->kind == INPUT_WHEEL)
        motion->z = input->y;
    if (input->kind == INPUT_MOVE && form->held == ZONE_FIELD)
        *motion = XYZ(form->moved.x / unit, -form->moved.y / unit, 0);
    return glms_vec3_norm2(*motion) > 0;
}

void motion_draw_zone(const Form *form, const Canvas *canvas, Area scene) {
    (void)form;
    canvas_zone(canvas, ZONE_FIELD, scene);
}

// The pointer alone gets through, for a searchlight or a lens.
bool motion_captures(const Form *form, const Input *input) {
    (void)form;
    return input->kind != INPUT_MOVE;
}

Complaint motion_answer(Form *form, Reply *reply) {
    for (int i = 0; i < MOST_REPLY_VALUES; i++)
        reply->values[i] = form->look.entry.state[i];
    return form->look.entry.given ? COMPLAINT_NONE : COMPLAINT_EMPTY;
}

bool motion_read(const QuestionSource *source, Question *question, GError **error) {
    if (!settings_given(source->values, "tolerance"))
        question->tolerance = NAN;
    return !settings_is(source->values, "ask", "after") ||
           fail_input(error, settings_location(source->values, "ask"),
                      "the response %s decides itself when the scene shows. Remove ask.",
                      question->type->name);
}
