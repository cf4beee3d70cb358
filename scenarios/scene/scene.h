// A scene with its ground truth: what the renderer draws and what tasks ask about.
#pragma once

#include "scenarios/scene/mesh.h"
#include "scenarios/scene/viewpoint.h"

typedef struct {
    char *name; // unique in the scene
    // What a participant would call it ("cone", "chair"), or NULL for architecture and other
    // things that no task asks about. Static or interned text.
    const char *kind;
    Mesh *mesh;      // a reference that the scene owns
    mat4s transform; // mesh to world, without shear or mirroring
    vec3s colour;    // sRGB, 0 to 1
    float opacity;   // its own, whatever the technique; below 1 for glass and panels
    bool target;     // occlusion techniques reveal it
    // It never turns translucent while the viewer is at least this far from it: 0 for always
    // impenetrable, INFINITY for never.
    float impenetrable_beyond;
    bool backdrop; // nothing is ever behind it, as with a floor or an outer wall
    // Objects that share a group above 0 are composed in the scene's order, innermost first.
    int group;
    // Objects that share a region above 0 fade together at region granularity.
    int region;
    const char *family; // its context family, from markup, as interned text; or NULL
    bool prop;          // a setting added it, such as axes or a ground, whatever the seed
    bool moves;         // scene_set_time may change its transform
} SceneObject;

typedef enum {
    NAVIGATION_ORBIT, // about the scene's centre, at the start's distance
    NAVIGATION_WALK,  // on the level: turn, and move forwards or backwards
    NAVIGATION_RIDE,  // the scene's `ride` moves the viewer
} NavigationKind;

// What the settings of modifiers/view.h have made of a scene. With all zero, nothing is changed.
typedef struct {
    bool locks_yaw, locks_pitch, zooms; // for the participant
    bool parallel;                      // the camera is orthographic
    bool true_scale;                    // it keeps its size in pixels in a pane
    float spin, rock, rock_period;      // radians a second, radians and seconds
    float radius;                       // of the sphere that an orbit frames
    Viewpoint own_start;                // these two as the scenario chose them
    Optics own_optics;
} SceneView;

typedef struct TargetChanges TargetChanges;

typedef struct Scene Scene;

// One of several pictures that share the frame.
typedef struct {
    Scene *scene;    // owned by the scene that has the pane; NULL to show that scene itself
    vec2s low, high; // its corners, as shares of the frame from the top left
    Viewpoint viewpoint;
    bool follows;              // shows the participant's viewpoint instead
    struct Settings *settings; // of its own scene, and owned likewise; NULL for the same as outside
    // It shows from the onset on, when its own time starts, until the offset unless that is 0.
    double onset, offset;
} Pane;

struct Scene {
    SceneObject *objects; // an object's id is its place here
    int object_count;
    Box bounds;
    vec3s background; // sRGB
    Optics optics;
    Viewpoint start;
    SceneView view;
    NavigationKind navigation;
    vec3s centre;        // what an orbit turns about
    float walking_speed; // world units a second
    // For scenes that change; NULL otherwise. Call it through scene_set_time.
    void (*animate)(Scene *scene, double seconds);
    void *animation;               // freed with g_free
    TargetChanges *target_changes; // likewise, for targets that change
    Viewpoint (*ride)(const Scene *scene, double seconds);
    Pane *panes; // if there are any, the frame shows only these
    int pane_count;
    GData *attachments;
};

// An empty scene for an orbit, on a light background.
Scene *scene_new(void);
void scene_free(Scene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scene, scene_free)

// Adds a white, opaque object that is no target, with a new reference to the mesh. The pointer
// holds until the next addition.
SceneObject *scene_add(Scene *scene, Mesh *mesh, const char *kind, const char *name_format, ...)
    G_GNUC_PRINTF(4, 5);

// Contents that are not meshes, such as particles or a floor plan. Each kind wraps these in a
// typed pair of its own. `kind` is static text.
void scene_attach(Scene *scene, const char *kind, void *contents, GDestroyNotify release);
void *scene_attachment(const Scene *scene, const char *kind); // or NULL

void scene_add_pane(Scene *scene, Pane pane);

// The box around the objects' vertices.
Box scene_measure(const Scene *scene);

// Sets the bounds and an orbit that keeps all of them in view. The start's angles are in degrees:
// at 0 and 0 it looks along -Z, and `above` raises the viewer.
void scene_frame(Scene *scene, Box bounds, float around, float above);

// Moves objects, and changes targets and their colours. The state depends on the time alone, not
// on earlier calls.
void scene_set_time(Scene *scene, double seconds);

// The middle of an object's bounds, in the world.
vec3s scene_object_centre(const SceneObject *object);

// The distance along a unit direction to the object's nearest surface, or INFINITY.
float scene_object_hit(const SceneObject *object, vec3s origin, vec3s direction);

// A scene of one object alone on a light background, framed for a picture that is easy to name.
Scene *scene_of_object(const Scene *scene, int object);
