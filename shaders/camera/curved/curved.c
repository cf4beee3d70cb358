// Rays pass smoothly from each viewpoint to the next.
#include "shaders/camera/bending/bending.h"
#include "shaders/camera/camera.h"

const Camera curved_camera = {.technique = {"curved", bend_settings, bend_check, bending_create,
                                            bending_destroy, .check_scene = bending_check_scene,
                                            .capabilities = BENDS_RAYS | BENDS_SMOOTHLY}};
