// Once a compositor has drawn a frame of some size, further frames allocate nothing and read
// nothing back. What the graphics driver does for itself is not counted. A software driver may be
// read for an anaglyph, fast anti-aliasing, an effect or dynamic transparency, since its pictures
// are in memory already.
#include "tests/shaders/conditions.h"
#include "tests/shaders/rig.h"

#include <GL/glew.h>
#include <dlfcn.h>
#include <errno.h>
#include <string.h>

#ifdef __GLIBC__
#include <execinfo.h>

// On every thread, since particles are traced on several.
static _Atomic bool watching;
static _Atomic int allocations, graphics_calls;
static bool may_read;

static bool is_outside_the_driver(void *address) {
    Dl_info library = {0}, program = {0};
    dladdr(&allocations, &program);
    if (!dladdr(address, &library))
        return false;
    for (const char *const *name =
             CHOICES("libc.so", "libglib", "omp.so", "san.so", "libembree", "libtbb", "libstdc++");
         *name; name++)
        if (strstr(library.dli_fname, *name))
            return true;
    return library.dli_fbase == program.dli_fbase;
}

static void note_allocation(void) {
    static _Thread_local bool noting;
    if (!watching || noting)
        return;
    noting = true;
    void *callers[12];
    bool ours = true;
    for (int i = 0, count = backtrace(callers, 12); i < count && ours; i++)
        ours = is_outside_the_driver(callers[i]);
    allocations += ours;
    noting = false;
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
void *__libc_memalign(size_t alignment, size_t size);

void *aligned_alloc(size_t alignment, size_t size) {
    note_allocation();
    return __libc_memalign(alignment, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size) {
    *memptr = aligned_alloc(alignment, size);
    return *memptr ? 0 : ENOMEM;
}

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
    graphics_calls += watching && !may_read;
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
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    compositor_render(compositor, &(Frame){8, 8, scene->start});
    allocations = graphics_calls = 0;
    watching = true;
    g_autoptr(Image) picture = compositor_picture(compositor, &(Frame){9, 9, scene->start});
    watching = false;
    g_assert_cmpint(allocations, >=, 2);
    g_assert_cmpint(graphics_calls, >=, 2);
}

static void *allocate_while_watched(void *unused) {
    allocations = 0;
    g_aligned_free(g_aligned_alloc(1, 64, 64));
    return unused;
}

static void test_the_watch_sees_other_threads(void) {
    watching = true;
    GThread *thread = g_thread_new(NULL, allocate_while_watched, NULL);
    g_thread_join(thread);
    watching = false;
    g_assert_cmpint(allocations, >=, 1);
}

static void test_frames(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    may_read =
        rig_renderer()->software &&
        g_regex_match_simple("stereo=anaglyph|antialiasing=fast|effects=|dynamic-transparency",
                             assignments, 0, 0);
    Random random = random_stream(1, "views");
    // The first frame sees nothing, so that it cannot prepare for the others by luck.
    Frame frames[6] = {{64, 48, {XYZ(0, 0, -1e4f)}}};
    for (int i = 1; i < 6; i++)
        frames[i] = (Frame){64, 48, rig_viewpoint(scene, &random), i, XY(30, 20)};
    compositor_render(compositor, &frames[0]);
    // The driver allocates a great deal to compile, which would be slow to watch.
    g_autoptr(Compositor) rehearsal = rig_compositor(scene, assignments);
    for (int i = 1; i < 6; i++)
        compositor_render(rehearsal, &frames[i]);
    allocations = graphics_calls = 0;
    watching = true;
    for (int i = 1; i < 6; i++) {
        compositor_steer(compositor, &frames[i]);
        compositor_render(compositor, &frames[i]);
    }
    watching = false;
    if (allocations || graphics_calls)
        g_test_fail_printf("%d allocations, and %d new textures or read-backs", allocations,
                           graphics_calls);
}

static void test_a_card_is_never_read(void) {
    bool software = rig_renderer()->software;
    rig_renderer()->software = false;
    test_frames("abstract.objects=60 antialiasing=fast effects=fog stereo=anaglyph");
    test_frames("occlusion=dynamic-transparency scenario=walkthrough");
    rig_renderer()->software = software;
}
#endif

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
#ifdef __GLIBC__
    g_test_add_func("/allocation/watch", test_the_watch_sees);
    g_test_add_func("/allocation/threads", test_the_watch_sees_other_threads);
    g_test_add_func("/allocation/card", test_a_card_is_never_read);
    conditions_add_tests("/allocation/frames", test_frames);
#endif
    return rig_run();
}
