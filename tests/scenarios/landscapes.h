// What these tests share. Assignments are printf formats, and are separated by spaces.
#pragma once

#include "shaders/renderer.h"
#include "tests/support/support.h"
#include "trials/tasks/task.h"

// As g_test_run. Settings live until it ends.
int rig_run(void);

Settings *rig_settings(const char *assignments, ...) G_GNUC_PRINTF(1, 2);
Settings *rig_strings(void);
Renderer *rig_renderer(void);

// The caller frees these.
Compositor *rig_compositor(Scene *scene, const Settings *settings);
Scene *rig_scene(const Settings *settings);
Trial *rig_trial(const char *task, const Settings *settings);

// Asserts that making the scene, or posing the task if there is one, is an input error that says
// this.
void rig_refuses(const char *task, const Settings *settings, const char *message);
