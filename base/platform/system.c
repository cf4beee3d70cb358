#include "base/platform/system.h"

#include "base/platform/file.h"

#include <dlfcn.h>
#include <glib.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifdef __APPLE__
#define CAMERA_NAME "%d:none"
const char *const SYSTEM_CAMERA_OPTIONS[5] = {"-f", "avfoundation", "-framerate", "30"};
#else
#define CAMERA_NAME "/dev/video%d"
const char *const SYSTEM_CAMERA_OPTIONS[5] = {"-f", "v4l2"};
#endif

char *system_camera_name(int number) {
    return g_strdup_printf(CAMERA_NAME, number);
}

char *system_program_folder(void) {
    char launched[PATH_MAX] = "/proc/self/exe";
#ifdef __APPLE__
    _NSGetExecutablePath(launched, &(uint32_t){sizeof launched});
#endif
    g_autofree char *path = file_resolve(launched);
    return path ? g_path_get_dirname(path) : g_get_current_dir();
}

bool system_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

double system_clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

void system_keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

void *system_load_symbol(const char *path, const char *name) {
    void *module = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : RTLD_DEFAULT;
    return path && !module ? NULL : dlsym(module, name);
}

const char *system_load_error(void) {
    return dlerror();
}

#ifdef __SANITIZE_ADDRESS__
// Once the graphics driver is unloaded, the leak checker takes its caches for leaks of ours.
int dlclose(void *handle) {
    (void)handle;
    return 0;
}
#endif

int system_memory_mebibytes(void) {
    return (int)(MAX(sysconf(_SC_PHYS_PAGES), 0) * (double)sysconf(_SC_PAGESIZE) / (1 << 20));
}
