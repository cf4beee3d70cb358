#include "shaders/occlusion/focus_context/calibrated.h"

#include "shaders/camera/bending/subdivision.h"
#include "shaders/context.h"

// The angle that a triangle's side may span. A wide lens bends that by a tenth of a pixel.
static const float LONGEST_SIDE = 0.04f;

typedef struct {
    const Footage *footage;
    float nearest;     // that the camera is taken to come to anything
    float least, most; // of what radial distortion multiplies by
    float sideways;    // the most that tangential distortion adds, as a share of the same
    mat4s view, projection;
    // A distorted point of OpenCV's plane at unit depth is straightened to gain * point + bias.
    vec2s gain, bias;
} Calibrated;

PixelRect footage_area(const Footage *footage, const Frame *frame) {
    double scale =
        fmin((double)frame->width / footage->width, (double)frame->height / footage->height);
    int width = MAX(1, (int)lround(scale * footage->width));
    int height = MAX(1, (int)lround(scale * footage->height));
    int left = (frame->width - width) / 2, bottom = (frame->height - height) / 2;
    return (PixelRect){left, bottom, left + width, bottom + height};
}

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    (void)settings, (void)error;
    const Footage *footage = scene_footage(context->scene);
    const Calibration *lens = &footage->calibration;
    Calibrated self = {footage, box_radius(context->scene->bounds) / 6, 1, 1,
                       4 * (fabs(lens->p[0]) + fabs(lens->p[1])) * lens->widest};
    for (int i = 1; i <= 256; i++) {
        float stretch = calibration_stretch(lens, pow(lens->widest * i / 256, 2));
        self.least = fminf(self.least, stretch);
        self.most = fmaxf(self.most, stretch);
    }
    return g_memdup2(&self, sizeof self);
}

static Mesh *subdivide(void *state, const SceneObject *object) {
    const Calibrated *self = state;
    if (self->least == self->most && self->sideways == 0)
        return mesh_ref(object->mesh);
    Box box = box_placed(object->mesh->bounds, object->transform);
    float nearest = INFINITY;
    for (int i = 0; i < self->footage->view_count; i++)
        nearest =
            fminf(nearest, glms_vec3_norm(place_point(self->footage->views[i], box_centre(box))));
    return subdivide_object(
        object, (Fineness){LONGEST_SIDE * fmaxf(nearest - box_radius(box), self->nearest)});
}

static void aim(void *state, const Frame *frame, mat4s projection) {
    Calibrated *self = state;
    const Calibration *lens = &self->footage->calibration;
    PixelRect area = footage_area(self->footage, frame);
    vec2s scale = XY((float)(area.right - area.left) / lens->width,
                     (float)(area.top - area.bottom) / lens->height);
    vec2s middle = XY(0.5f * frame->width, 0.5f * frame->height);
    vec2s focal = XY(projection.m00 * middle.x, projection.m11 * middle.y);
    self->view = footage_view(self->footage, frame->time);
    self->projection = projection;
    self->gain = XY(scale.x * lens->fx / focal.x, -scale.y * lens->fy / focal.y);
    self->bias = XY((area.left + scale.x * (lens->cx + 0.5) - middle.x) / focal.x,
                    (area.top - scale.y * (lens->cy + 0.5) - middle.y) / focal.y);
}

static void set_uniforms(const void *state, GLuint program) {
    const Calibrated *self = state;
    const Calibration *lens = &self->footage->calibration;
    uniform_mat4(program, "calibrated_view", self->view);
    uniform_mat4(program, "calibrated_projection", self->projection);
    uniform_vec3(program, "calibrated_position", glms_vec3(glms_mat4_inv(self->view).col[3]));
    uniform_vec3(program, "calibrated_above", XYZ(lens->k[0], lens->k[1], lens->k[2]));
    uniform_vec3(program, "calibrated_below", XYZ(lens->k[3], lens->k[4], lens->k[5]));
    uniform_vec2(program, "calibrated_tangential", XY(lens->p[0], lens->p[1]));
    uniform_vec2(program, "calibrated_gain", self->gain);
    uniform_vec2(program, "calibrated_bias", self->bias);
    uniform_float(program, "calibrated_widest", lens->widest);
}

// Dividing by `unit` in place of the depth keeps this continuous beside and behind the camera.
static vec3s straighten(const void *state, vec3s point) {
    const Calibrated *self = state;
    const Calibration *lens = &self->footage->calibration;
    vec3s eye = place_point(self->view, point);
    float unit = fmaxf(fmaxf(-eye.z, hypotf(eye.x, eye.y) / lens->widest), 1e-20f);
    vec2s distorted = calibration_distort(lens, XY(eye.x / unit, -eye.y / unit));
    return XYZ(self->gain.x * distorted.x * unit - self->bias.x * eye.z,
               self->gain.y * distorted.y * unit - self->bias.y * eye.z, eye.z);
}

// The straightening is linear in the point and in the stretch, so their extremes give its own.
static Bounds straighten_bounds(const void *state, const Bounds *world) {
    const Calibrated *self = state;
    vec3s corners[8];
    bounds_corners(world, corners);
    Box box = box_empty();
    float widest = 0;
    for (int i = 0; i < 16; i++) {
        vec3s corner = place_point(self->view, corners[i / 2]);
        float stretch = i % 2 ? self->most : self->least;
        widest = fmaxf(widest, hypotf(corner.x, corner.y));
        box = box_include(box, XYZ(self->gain.x * stretch * corner.x - self->bias.x * corner.z,
                                   -self->gain.y * stretch * corner.y - self->bias.y * corner.z,
                                   corner.z));
    }
    vec3s half = glms_vec3_scale(box_size(box), 0.5f);
    half.x += (self->sideways + 1e-3f) * widest * self->gain.x;
    half.y -= (self->sideways + 1e-3f) * widest * self->gain.y;
    return (Bounds){box_centre(box), {X_AXIS, Y_AXIS, Z_AXIS}, half, glms_vec3_norm(half)};
}

const Camera calibrated_camera = {
    .technique = {.name = "calibrated", .create = create, .destroy = g_free},
    .glsl = "occlusion/focus_context/calibrated.glsl",
    .subdivide = subdivide,
    .aim = aim,
    .set_uniforms = set_uniforms,
    .eye = {.straighten = straighten, .straighten_bounds = straighten_bounds},
};
