// Once a stage has drawn a frame of some size, further frames allocate nothing and read nothing
// back. What the graphics driver does for itself is not counted.
#include "tests/shaders/rig.h"

#include <GL/glew.h>
#include <dlfcn.h>
#include <string.h>

#ifdef __GLIBC__
#include <execinfo.h>

static _Thread_local bool watching;
static int allocations, graphics_calls;

static bool is_outside_the_driver(void *address) {
    Dl_info library = {0}, program = {0};
    dladdr(&allocations, &program);
    if (!dladdr(address, &library))
        return false;
    return library.dli_fbase == program.dli_fbase || strstr(library.dli_fname, "libc.so") ||
           strstr(library.dli_fname, "libglib") || strstr(library.dli_fname, "san");
}

static void note_allocation(void) {
    if (!watching)
        return;
    watching = false;
    void *callers[12];
    bool ours = true;
    for (int i = 0, count = backtrace(callers, 12); i < count && ours; i++)
        ours = is_outside_the_driver(callers[i]);
    allocations += ours;
    watching = true;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the libraries' own names
#ifdef __SANITIZE_ADDRESS__
void __sanitizer_malloc_hook(const volatile void *block, size_t size);
void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
    (void)block, (void)size;
    note_allocation();
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);

void *malloc(size_t size) {
    note_allocation();
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size) {
    note_allocation();
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size) {
    note_allocation();
    return __libc_realloc(ptr, size);
}
#endif
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

// These stand before the library's, and pass the call on.
void glReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                  void *pixels) {
    __typeof__(glReadPixels) *next;
    *(void **)&next = dlsym(RTLD_NEXT, "glReadPixels");
    graphics_calls += watching;
    next(x, y, width, height, format, type, pixels);
}

void glGenTextures(GLsizei n, GLuint *textures) {
    __typeof__(glGenTextures) *next;
    *(void **)&next = dlsym(RTLD_NEXT, "glGenTextures");
    graphics_calls += watching;
    next(n, textures);
}

static void test_the_watch_sees(void) {
    g_autoptr(Scene) scene = rig_scene("abstract.objects=5");
    g_autoptr(Compositor) stage = rig_stage(scene, "");
    compositor_render(stage, &(Frame){8, 8, scene->start});
    allocations = graphics_calls = 0;
    watching = true;
    g_autoptr(Image) picture = compositor_picture(stage, &(Frame){9, 9, scene->start});
    watching = false;
    g_assert_cmpint(allocations, >=, 2);
    g_assert_cmpint(graphics_calls, >=, 2);
}

static void test_frames(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) stage = rig_stage(scene, assignments);
    Random random = random_stream(1, "views");
    // The first frame sees nothing, so that it cannot prepare for the others by luck.
    Frame frames[6] = {{64, 48, {XYZ(0, 0, -1e4f)}}};
    for (int i = 1; i < 6; i++)
        frames[i] = (Frame){64, 48, rig_viewpoint(scene, &random), i, XY(30, 20)};
    compositor_render(stage, &frames[0]);
    // The driver allocates a great deal to compile, which would be slow to watch.
    g_autoptr(Compositor) rehearsal = rig_stage(scene, assignments);
    for (int i = 1; i < 6; i++)
        compositor_render(rehearsal, &frames[i]);
    allocations = graphics_calls = 0;
    watching = true;
    for (int i = 1; i < 6; i++)
        compositor_render(stage, &frames[i]);
    watching = false;
    g_assert_cmpint(allocations, ==, 0);
    g_assert_cmpint(graphics_calls, ==, 0);
}
#endif

#define REVEALING "occlusion=dynamic-transparency abstract.objects=60 walkthrough.objects=10 "

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
#ifdef __GLIBC__
    g_test_add_func("/allocation/watch", test_the_watch_sees);
    g_test_add_data_func("/allocation/plain", "scenario=panels panels.count=300", test_frames);
    g_test_add_data_func("/allocation/abstract", REVEALING "transparency.layers=2", test_frames);
    g_test_add_data_func("/allocation/walkthrough", REVEALING "scenario=walkthrough", test_frames);
    g_test_add_data_func("/allocation/circle", REVEALING "transparency.mask=circle sorting=centre",
                         test_frames);
    g_test_add_data_func("/allocation/surface", REVEALING "transparency.granularity=surface",
                         test_frames);
    g_test_add_data_func("/allocation/curved",
                         REVEALING "scenario=walkthrough camera=curved bend.angle=80", test_frames);
#endif
    return rig_run();
}
