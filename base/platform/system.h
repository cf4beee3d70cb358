// The running program and its machine.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// The absolute folder of the running program.
char *system_program_folder(void);
bool system_is_terminal(FILE *stream);
// Monotonic, and finer than g_get_monotonic_time.
double system_clock_ms(void);
// Keeps the allocator from handing large blocks back to the system.
void system_keep_freed_memory(void);

// A symbol of the module at `path`, which stays loaded; with no path, of those already loaded.
// Where there is none it gives NULL, and system_load_error the cause.
void *system_load_symbol(const char *path, const char *name);
const char *system_load_error(void);

// ffmpeg's options for this system's cameras, up to four and then NULL, and its name for one.
extern const char *const SYSTEM_CAMERA_OPTIONS[5];
char *system_camera_name(int number);

// How much is installed; 0 if that is not known.
int system_memory_mebibytes(void);
