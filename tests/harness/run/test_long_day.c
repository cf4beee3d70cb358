// A thousand trials must leave no more memory and no more OpenGL objects than the first hundred.
#include "harness/run/presentation.h"
#include "harness/study/study.h"
#include "harness/window/offscreen.h"
#include "tests/support/support.h"
#include "trials/session/session.h"

#include <GL/glew.h>
#include <malloc.h>

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void); // NOLINT(bugprone-reserved-identifier)
#define HEAP_BYTES() __sanitizer_get_current_allocated_bytes()
#else
#define HEAP_BYTES() (mallinfo2().uordblks + mallinfo2().hblkhd)
#endif

static const char PROTOCOL[] =
    "order: interleaved\nrepetitions: 250\n"
    "settings: {abstract.objects: 6, bake.cells: 100, bake.samples: 4, shadows.resolution: 128}\n"
    "factors:\n  technique:\n    x-ray: {occlusion: dynamic-transparency, shading: phong-shadows}\n"
    "    bent: {camera: curved}\n    baked: {shading: ambient-occlusion}\n    focus: {occlusion: "
    "focus-context}\n";

static int count_objects(void) {
    int count = 0;
    for (GLuint name = 1; name < 100000; name++)
        count += glIsTexture(name) + glIsBuffer(name) + glIsFramebuffer(name) +
                 glIsRenderbuffer(name) + glIsVertexArray(name) + glIsProgram(name) +
                 glIsShader(name);
    return count;
}

static void take_trials(Session *session, Renderer *renderer, int count) {
    for (int i = 0; i < count; i++) {
        while (session_event(session)->kind == SESSION_EVENT_SCREEN)
            g_assert_true(session_reply(session, &(Reply){0}, 1, NULL));
        Presentation *presentation =
            presentation_new(renderer, session_event(session)->trial, (Size){96, 96}, NULL);
        Frame frame = presentation_first_frame(presentation);
        image_free(presentation_picture(presentation, &frame, 0));
        presentation_free(presentation);
        g_autoptr(Trace) trace = trace_new(96, 96, 0);
        g_assert_true(
            session_end_trial(session, &(Ending){TRIAL_ANSWERED, &(Reply){0}, 1, 1, trace}, NULL));
    }
}

static void test_level(void) {
    GError *error = NULL;
    g_autoptr(Study) study = study_open_checked(scratch_file("study.yaml", PROTOCOL), &error);
    g_assert_no_error(error);
    g_autoptr(Offscreen) offscreen = offscreen_open(NULL);
    g_autoptr(Session) session = session_new(
        &(SessionDescription){study->protocol, study->record, scratch_path("day.db"), "P", {1, 1}},
        NULL);
    take_trials(session, offscreen_renderer(offscreen), 100);
    int objects = count_objects();
    size_t bytes = HEAP_BYTES();
    take_trials(session, offscreen_renderer(offscreen), 900);
    g_assert_cmpint(count_objects(), ==, objects);
    g_test_message("the heap went from %zu to %zu bytes", bytes, HEAP_BYTES());
    // SQLite's page cache may fill, up to 2 MiB.
    g_assert_cmpuint(HEAP_BYTES(), <, bytes + (4 << 20));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/long-day/level", test_level);
    return g_test_run();
}
