// GLX_OML_sync_control. Its few functions are looked up, since X11's headers claim our names.
#include "base/platform/system.h"
#include "base/text.h"
#include "harness/window/onsets.h"

#include <SDL.h>
#include <math.h>
#include <string.h>

typedef void (*GlxFunction)(void);
typedef int (*WaitForSwaps)(void *display, unsigned long drawable, int64_t target, int64_t *time,
                            int64_t *refreshes, int64_t *swaps);

typedef struct {
    void *display;
    unsigned long drawable;
    WaitForSwaps wait;
} GlxOnsets;

static GlxFunction find(const char *name) {
    GlxFunction (*address_of)(const char *) = NULL;
    void *symbol = system_load_symbol(NULL, "glXGetProcAddressARB");
    memcpy((void *)&address_of, (const void *)&symbol, sizeof symbol);
    return address_of ? address_of(name) : NULL;
}

static void *open_glx(G_GNUC_UNUSED struct SDL_Window *window) {
    if (!g_str_equal(SDL_GetCurrentVideoDriver(), "x11") || !find("glXGetCurrentDisplay"))
        return NULL;
    void *display = ((void *(*)(void))find("glXGetCurrentDisplay"))();
    if (!display) // the context is EGL's
        return NULL;
    const char *extensions =
        ((const char *(*)(void *, int))find("glXQueryExtensionsString"))(display, 0);
    g_auto(GStrv) names = g_strsplit(extensions ? extensions : "", " ", -1);
    if (text_index("GLX_OML_sync_control", (const char *const *)names) < 0)
        return NULL;
    GlxOnsets onsets = {display, ((unsigned long (*)(void))find("glXGetCurrentDrawable"))(),
                        (WaitForSwaps)find("glXWaitForSbcOML")};
    return onsets.wait ? g_memdup2(&onsets, sizeof onsets) : NULL;
}

// A target of 0 waits for all swaps. The extension names no clock: Mesa's is the monotonic one, in
// microseconds, and the caller refuses a time that cannot be on that.
static double wait_glx(void *state) {
    GlxOnsets *onsets = state;
    int64_t time = 0, refreshes = 0, swaps = 0;
    return onsets->wait(onsets->display, onsets->drawable, 0, &time, &refreshes, &swaps)
               ? (double)time / G_USEC_PER_SEC
               : NAN;
}

const OnsetMethod glx_onsets = {"glx-oml-sync-control", open_glx, g_free, NULL, wait_glx};
