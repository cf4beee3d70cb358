// Preloaded, it makes any X server a display with vsync, at STAND_IN_HZ.
#include <SDL.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

static double rate(void) {
    const char *text = getenv("STAND_IN_HZ");
    return text ? strtod(text, NULL) : 60;
}

int SDL_GetDesktopDisplayMode(int displayIndex, SDL_DisplayMode *mode) {
    int (*real)(int, SDL_DisplayMode *) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, "SDL_GetDesktopDisplayMode");
    int status = real(displayIndex, mode);
    mode->refresh_rate = (int)rate();
    return status;
}

int SDL_GL_GetSwapInterval(void) {
    return 1;
}

void SDL_GL_SwapWindow(SDL_Window *window) {
    void (*real)(SDL_Window *) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, "SDL_GL_SwapWindow");
    real(window);
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    double next = ceil(((double)time.tv_sec + 1e-9 * (double)time.tv_nsec) * rate()) / rate();
    time = (struct timespec){(time_t)next, (long)(1e9 * (next - floor(next)))};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}
