// The cameras' GLSL, run on chosen points, against the C and against the paper's rays.
#include "base/io/embedded.h"
#include "shaders/camera/bending/bending.h"
#include "shaders/camera/camera.h"
#include "shaders/scene_renderer.h"
#include "tests/shaders/camera/paper.h"
#include "tests/shaders/rig.h"

extern const EmbeddedFile shader_files[];

enum {
    POINTS = 200
};

// A vertex shader of the camera's files and a main that makes `result` from `given`.
static GLuint program_of(const char *files, const char *body) {
    g_autoptr(GString) text = g_string_new("#version 330 core\n");
    g_auto(GStrv) words = g_strsplit(files, " ", -1);
    for (char **word = words; *word; word++)
        if (strchr(*word, '='))
            g_string_append_printf(text, "#define %s\n", g_strdelimit(*word, "=", ' '));
        else
            g_string_append(text, embedded_text(shader_files, *word));
    g_string_append_printf(
        text, "layout(location = 0) in vec4 given; out vec4 result; void main() {%s}", body);
    GLuint shader = glCreateShader(GL_VERTEX_SHADER), program = glCreateProgram();
    glShaderSource(shader, 1, (const char *const[]){text->str}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    glTransformFeedbackVaryings(program, 1, CHOICES("result"), GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    return program;
}

static void evaluate(const Compositor *compositor, const char *files, const char *body,
                     const vec4s *given, vec4s *results) {
    GLuint program = program_of(files, body), array = 0, buffers[2];
    glUseProgram(program);
    context_set_uniforms(rig_context(compositor), program, false);
    render_target_bind(&rig_context(compositor)->render_target);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, POINTS * sizeof *given, given, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 4, GL_FLOAT, false, 0, NULL);
    glEnableVertexAttribArray(0);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1]);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, POINTS * sizeof *results, NULL, GL_STATIC_READ);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, POINTS);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, POINTS * sizeof *results, results);
    glDeleteBuffers(2, buffers);
    glDeleteVertexArrays(1, &array);
    glDeleteProgram(program);
    g_assert_cmpuint(glGetError(), ==, GL_NO_ERROR);
}

static const struct {
    const char *camera;
    int count;
    float fan;
} CASES[] = {{"camera=curved", 1, 0},
             {"camera=curved", 3, 0.7f},
             {"camera=curved", 15, 0},
             {"camera=piecewise", 3, 0}};

static const Frame FRAME = {1280, 720, {{{3, -2, 5}}, 0.4f, -0.2f}};

static Compositor *planned_compositor(Scene *scene, size_t which, Random *random) {
    Turns turns = random_turns(random, CASES[which].count);
    for (int i = 0; i < turns.count; i++)
        turns.turns[i].fan = CASES[which].fan;
    g_autoptr(Settings) settings = rig_settings(CASES[which].camera);
    g_autofree char *text = turns_text(&turns);
    settings_put(settings, "bend.turns", text);
    Compositor *compositor = compositor_new(rig_renderer(), scene, settings, NULL);
    scene_renderer_plan(compositor_scene_renderer(compositor), &FRAME);
    return compositor;
}

static void test_projection(void) {
    Random random = random_stream(1, "projection");
    g_autoptr(Scene) scene = rig_empty_scene();
    for (size_t c = 0; c < G_N_ELEMENTS(CASES); c++) {
        g_autoptr(Compositor) compositor = planned_compositor(scene, c, &random);
        const Warp *warp = bending_warp(compositor_bending(compositor), &FRAME);
        vec4s points[POINTS], clip[POINTS];
        for (int i = 0; i < POINTS; i++) {
            int x = random_below(&random, FRAME.width), y = random_below(&random, FRAME.height);
            vec3s point = glms_vec3_muladds(rig_ray(scene, &FRAME, x, y),
                                            random_between(&random, 2, 40 * warp->count),
                                            FRAME.viewpoint.position);
            points[i] = glms_vec4(warp_bend(warp, point), 1);
        }
        evaluate(compositor, rig_context(compositor)->camera->glsl,
                 "result = camera_clip(given.xyz);", points, clip);
        for (int i = 0; i < POINTS; i++) {
            vec2s pixel;
            g_assert_true(compositor_project(compositor, &FRAME, glms_vec3(points[i]), &pixel));
            g_assert_cmpfloat_with_epsilon((1 + clip[i].x / clip[i].w) * FRAME.width / 2, pixel.x,
                                           0.01);
            g_assert_cmpfloat_with_epsilon((1 - clip[i].y / clip[i].w) * FRAME.height / 2, pixel.y,
                                           0.01);
        }
    }
}

// `given` is the place in the picture, the span and its t.
static void test_rays(void) {
    static const char body[] =
        "Span spans[CAMERA_SPANS]; camera_spans(given.xy, 0.1, 900.0, spans);"
        "result = span_point(spans[int(given.z)], given.w);";
    Random random = random_stream(2, "rays");
    g_autoptr(Scene) scene = rig_empty_scene();
    for (size_t c = 0; c < G_N_ELEMENTS(CASES); c++) {
        g_autoptr(Compositor) compositor = planned_compositor(scene, c, &random);
        const Warp *warp = bending_warp(compositor_bending(compositor), &FRAME);
        bool abrupt = warp->bends[0].abrupt;
        vec4s given[POINTS], results[POINTS];
        vec3s expected[POINTS];
        for (int i = 0; i < POINTS;) {
            int x = 440 + random_below(&random, 400), y = 160 + random_below(&random, 400);
            int turn = random_below(&random, warp->count),
                step = random_below(&random, ARC_STEPS + 1);
            PaperRay ray;
            paper_trace(warp, MODEL_BEZIER, FRAME.viewpoint.position, rig_ray(scene, &FRAME, x, y),
                        1, &ray);
            given[i] =
                (vec4s){{(2 * x + 1.0f) / FRAME.width - 1, 1 - (2 * y + 1.0f) / FRAME.height,
                         abrupt ? turn : 2 * turn + 1, abrupt ? 1 : (float)step / ARC_STEPS}};
            expected[i] = ray.points[1 + (abrupt ? turn : turn * (ARC_STEPS + 1) + step)];
            i += ray.orderly;
        }
        evaluate(compositor, rig_context(compositor)->camera->ray_glsl, body, given, results);
        for (int i = 0; i < POINTS; i++) {
            vec3s point = glms_vec3(results[i]);
            g_assert_cmpfloat(glms_vec3_distance(point, expected[i]), <, 1e-4 * results[i].w);
            point = eye_point(&rig_context(compositor)->eye, point);
            g_assert_cmpfloat_with_epsilon(-point.z / results[i].w, 1,
                                           CASES[c].fan > 0 ? 0.01 : 1e-4);
        }
    }
}

// An arc that is cut short, as by a mesh, is still the same arc.
static void test_cut_rays(void) {
    static const char body[] = "Span spans[3]; camera_spans(given.xy, given.z, given.z + 1, spans);"
                               "result = span_point(spans[0], 0.0);"
                               "for (int i = 0; i < 3; i++) if (spans[i].velocity.w > 0) result = "
                               "span_point(spans[i], given.w);";
    Random random = random_stream(3, "cut");
    g_autoptr(Scene) scene = rig_empty_scene();
    g_autoptr(Compositor) compositor = planned_compositor(scene, 0, &random);
    vec4s given[POINTS], results[POINTS];
    for (int i = 0; i < POINTS; i++)
        given[i] =
            glms_vec4(random_point(&random, (Box){XYZ(-1, -1, 8), XYZ(1, 1, 35)}), i % 5 / 4.0f);
    evaluate(compositor, rig_context(compositor)->camera->ray_glsl, body, given, results);
    for (int i = 0; i < POINTS; i++) {
        vec2s pixel;
        g_assert_true(compositor_project(compositor, &FRAME, glms_vec3(results[i]), &pixel));
        g_assert_cmpfloat_with_epsilon(pixel.x, (1 + given[i].x) * FRAME.width / 2, 0.01);
        g_assert_cmpfloat_with_epsilon(results[i].w, given[i].z + 0.5, 0.501);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera-shaders/projection", test_projection);
    g_test_add_func("/camera-shaders/rays", test_rays);
    g_test_add_func("/camera-shaders/cut-rays", test_cut_rays);
    return rig_run();
}
