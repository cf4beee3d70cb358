// Measures what a frame shows by drawing it again with flat paints. Where nothing is blended, an
// object's paint is its id. Otherwise objects whose areas do not overlap share a colour channel, in
// which they are white and all else is black: that channel is then their share of each pixel.
#pragma once

#include "shaders/stage.h"

typedef struct Survey Survey;

// As stage_survey and stage_pick, for a stage without panes. They make its survey if it has none.
void survey_frame(Stage *stage, const Frame *frame, bool find_hidden, Sighting *sightings);
// The pixel must lie within the frame.
int survey_pick(Stage *stage, const Frame *frame, vec2s pixel);
void survey_free(Survey *survey);
