// The floor, ceiling and walls that a layout stands for.
#pragma once

#include "scenarios/walkthrough/layout.h"

#define CEILING_HEIGHT 3.2f

void architecture_add(Scene *scene, const RoomLayout *layout);
