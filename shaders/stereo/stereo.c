// An eye that moves b to the right sees a point at depth z move by -f b / z pixels, for a focal
// length of f. Moving its principal point by f b / Z undoes that at the depth Z of the screen
// plane. With p = 2 f b / Z, the point's disparity is then p (1 - Z / z).
//
// p is the distance between the eyes, measured on the display, and b follows from it. So the eyes
// never have to diverge, and where f is the true viewing distance all of the geometry is true.
#include "shaders/stereo/stereo.h"

#include "base/settings/capabilities.h"
#include "base/settings/display.h"
#include "scenarios/modifiers/footage/footage.h"
#include "shaders/culling/view.h"

static const double REAL_EYES_CM = 6.3, COMFORTABLE_EYES_CM = 2;
// For a viewer within the scene, in units of the near plane's distance.
static const float USUAL_SCREEN_DISTANCE = 10;

const Setting stereo_settings[] = {
    {"stereo", SETTING_CHOICE, .initial = "off",
     .choices = CHOICES("off", "anaglyph", "side-by-side", "top-and-bottom", "interleaved"),
     .help = "How the two eyes' pictures share the display. The left eye has red, the left half, "
             "the top half, or the top row and every second one."},
    {"stereo.eye_distance_cm", SETTING_NUMBER, "cm", 0, 20, .live = true,
     .help =
         "Between the eyes; 0 shows both the same picture. By default 6.3 with "
         "view.perspective display, and else 2, which keeps disparities within about a degree."},
    {"stereo.screen_plane", SETTING_NUMBER, NULL, -1, 2, "0", .live = true,
     .help = "What of an orbited scene appears in the plane of the display: 0 is its front, 0.5 "
             "its centre and 1 its back."},
    {"stereo.screen_distance", SETTING_NUMBER, "world units", 0.001, 1e7, .live = true,
     .help = "The same as a distance from the viewer, for any scene."},
    {"stereo.swap", SETTING_BOOLEAN, .initial = "false", .help = "Exchanges the eyes' places."},
    {"stereo.squeeze", SETTING_BOOLEAN, .initial = "false",
     .help = "Squeezes a whole screen into each half, for a 3D display that stretches it again."},
    {"stereo.colours", SETTING_CHOICE, .initial = "half",
     .choices = CHOICES("half", "full", "grey"),
     .help = "Of an anaglyph. Half gives the red filter the picture's brightness, so that both "
             "eyes see red and blue things."},
    {"stereo.marks", SETTING_CHOICE, .initial = "both", .choices = CHOICES("both", "left"),
     .help = "Which eyes see marks. Both see them at the depth of their points; with left, they "
             "give no depth away."},
    {0}};

Stereo stereo_read(const Settings *settings) {
    if (settings_is(settings, "stereo", "off"))
        return (Stereo){0};
    double eyes =
        settings_is(settings, "view.perspective", "display") ? REAL_EYES_CM : COMFORTABLE_EYES_CM;
    if (settings_given(settings, "stereo.eye_distance_cm"))
        eyes = settings_number(settings, "stereo.eye_distance_cm");
    return (Stereo){eyes * display_pixels_a_cm(settings),
                    settings_number(settings, "stereo.screen_plane"),
                    settings_number(settings, "stereo.screen_distance")};
}

bool stereo_check(const Settings *settings, const Scene *scene, GError **error) {
    Stereo stereo = stereo_read(settings);
    Location where = settings_location(settings, "stereo");
    if (stereo.parallax == 0)
        return true;
    if (!settings_capable(settings, "camera", PERSPECTIVE))
        return fail_input(error, where,
                          "stereo needs straight rays that meet in each eye, and camera %s has "
                          "none. Set camera to pinhole.",
                          settings_text(settings, "camera"));
    if (scene_footage(scene))
        return fail_input(error, where, "the footage has only one eye's view. Set stereo to off.");
    return !settings_changed(settings, "stereo.screen_plane") ||
           (scene->navigation == NAVIGATION_ORBIT && stereo.distance == 0) ||
           fail_input(error, settings_location(settings, "stereo.screen_plane"),
                      "stereo.screen_plane is for an orbit without stereo.screen_distance. Use "
                      "stereo.screen_distance alone.");
}

// From the viewer to what appears in the plane of the display, in the world.
static float screen_distance(const Stereo *stereo, const Scene *scene, Viewpoint viewpoint) {
    if (stereo->distance > 0)
        return stereo->distance;
    if (scene->navigation != NAVIGATION_ORBIT)
        return USUAL_SCREEN_DISTANCE * scene->optics.near;
    return fmaxf(glms_vec3_distance(scene->centre, viewpoint.position) +
                     (2 * stereo->plane - 1) * scene->view.radius,
                 scene->optics.near);
}

Frame stereo_eye_frame(const Stereo *stereo, const Scene *scene, const Frame *frame) {
    Frame own = *frame;
    float shift = frame->eye * stereo->parallax / 2, yaw = frame->viewpoint.yaw;
    if (shift == 0)
        return own;
    View view = {0};
    view_begin(&view, frame, scene->optics);
    float step = shift * screen_distance(stereo, scene, frame->viewpoint) / view.focal.x;
    own.viewpoint.position =
        glms_vec3_muladds(XYZ(cosf(yaw), 0, -sinf(yaw)), step, frame->viewpoint.position);
    own.shift.x += shift;
    return own;
}
