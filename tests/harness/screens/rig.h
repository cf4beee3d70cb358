// Works a form as a participant would: through inputs, and by looking at its pixels.
#pragma once

#include "harness/screens/canvas.h"
#include "harness/screens/form.h"
#include "harness/screens/widget.h"
#include "trials/response/map_details.h"

extern const ResponseType likert_response, slider_response, choice_response, multiple_response,
    ranking_response, number_response, text_response, button_response, click_response, map_response;

typedef struct {
    Screen screen;
    Question question;
    SettingsRegistry *registry;
    Settings *strings;
    Image *cue;
    FormDescription description;
    Form *form;
    double time; // of the next input or painting
} Rig;

// With English strings, at 1280 x 900, where a unit is a pixel. Adjust it, then call rig_open.
Rig *rig_new(Screen screen);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)
Rig *rig_open(Rig *rig); // again to start afresh
Rig *rig_ask(Question question);
void rig_add_cue(Rig *rig);
void rig_resize(Rig *rig, int width, int height);

const Reply *feed(Rig *rig, Input input);
const Reply *key(Rig *rig, Key which);
const Reply *characters(Rig *rig, const char *typed); // as keys
const Reply *mouse(Rig *rig, InputKind kind, float x, float y);
const Reply *click(Rig *rig, float x, float y); // the reply to the press, or else the release
void type_text(Rig *rig, InputKind kind, const char *text);

Painting look(Rig *rig);
uint32_t pixel_at(Rig *rig, int x, int y);
// The bounds of the pixels of this colour, or an empty rectangle.
Rectangle find_colour(Rig *rig, Colour colour);
// The middles of the things that light up under the pointer along a row (a column if `x` is not
// negative), in the order met. Gives their number.
int find_targets(Rig *rig, int x, int y, vec2s *middles, int most);
guint64 picture_hash(Rig *rig);
// Over a stand-in for a scene.
void rig_write_png(Rig *rig, const char *path);

// Four rooms from (-8, -4) to (8, 12).
extern const FloorPlan sample_plan;
