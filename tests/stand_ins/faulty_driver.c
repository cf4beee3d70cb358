// A stand-in for a driver, loaded with LD_PRELOAD in front of the real one. DRIVER_FAULT is one of:
//   depth, blend        ignores the call that turns that on
//   compile             compiles no shader that mentions shadows
//   memory              reports a lack of memory, while the file DRIVER_FAULT_FILE exists
//   oml                 no fault: offers GLX_OML_sync_control, and shows frames 5 ms after the swap
//   coarse              no fault: strays as far as OpenGL allows. Vertices fall elsewhere within a
//                       16th of a pixel, textures are read half a level blurrier, and depth has
//                       another precision
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef void (*Function)(void);

void glEnable(unsigned what);
void glViewport(int x, int y, int width, int height);
void glTexImage2D(unsigned target, int level, int inner, int width, int height, int border,
                  unsigned format, unsigned type, const void *pixels);
unsigned glGetError(void);
Function glXGetProcAddressARB(const char *name);

static bool has_fault(const char *name) {
    const char *fault = getenv("DRIVER_FAULT");
    return fault && strcmp(fault, name) == 0;
}

static Function real(const char *name) {
    Function (*address_of)(const char *) = NULL;
    void *symbol = dlsym(RTLD_NEXT, "glXGetProcAddressARB");
    memcpy((void *)&address_of, (const void *)&symbol, sizeof symbol);
    return address_of(name);
}

void glEnable(unsigned what) {
    if (!has_fault(what == 0x0B71 ? "depth" : what == 0x0BE2 ? "blend" : "none"))
        ((void (*)(unsigned))real("glEnable"))(what);
}

void glViewport(int x, int y, int width, int height) {
    if (has_fault("coarse"))
        ((void (*)(unsigned, float, float, float, float))real("glViewportIndexedf"))(
            0, (float)x + 1.0f / 32, (float)y + 1.0f / 32, (float)width, (float)height);
    else
        ((void (*)(int, int, int, int))real("glViewport"))(x, y, width, height);
}

void glTexImage2D(unsigned target, int level, int inner, int width, int height, int border,
                  unsigned format, unsigned type, const void *pixels) {
    const int depth_24 = 0x88F0, depth_32f = 0x8CAD, lod_bias = 0x8501;
    ((void (*)(unsigned, int, int, int, int, int, unsigned, unsigned, const void *))real(
        "glTexImage2D"))(target, level,
                         has_fault("coarse") && inner == depth_24 ? depth_32f : inner, width,
                         height, border, format, type, pixels);
    if (has_fault("coarse"))
        ((void (*)(unsigned, int, float))real("glTexParameterf"))(target, lod_bias, 0.5f);
}

unsigned glGetError(void) {
    const char *file = getenv("DRIVER_FAULT_FILE");
    return has_fault("memory") && file && access(file, F_OK) == 0
               ? 0x0505
               : ((unsigned (*)(void))real("glGetError"))();
}

static void spoil_source(unsigned shader, int count, const char *const *texts, const int *lengths) {
    bool spoilt = strstr(texts[0], "shadow") != NULL;
    ((void (*)(unsigned, int, const char *const *, const int *))real("glShaderSource"))(
        shader, spoilt ? 1 : count, spoilt ? (const char *const[]){"?"} : texts, lengths);
}

static const char *list_extensions(void *display, int screen) {
    (void)display;
    (void)screen;
    return "GLX_EXT_visual_info GLX_OML_sync_control";
}

static int wait_for_swap(void *display, unsigned long drawable, int64_t target, int64_t *time,
                         int64_t *refreshes, int64_t *swaps) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    *time = now.tv_sec * 1000000 + now.tv_nsec / 1000 + 5000;
    *refreshes = *swaps = 1;
    usleep(12000);
    return display && drawable && target == 0;
}

Function glXGetProcAddressARB(const char *name) {
    if (has_fault("compile") && strcmp(name, "glShaderSource") == 0)
        return (Function)spoil_source;
    if (has_fault("oml") && strcmp(name, "glXQueryExtensionsString") == 0)
        return (Function)list_extensions;
    if (has_fault("oml") && strcmp(name, "glXWaitForSbcOML") == 0)
        return (Function)wait_for_swap;
    return real(name);
}
