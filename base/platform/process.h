// Child processes, found on the PATH and started without a shell. Arguments end with NULL.
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    GPid id; // or 0, once it has ended
    int output, log;
    bool timed_out; // in the last read
} Process;

// Both give NULL if it cannot be started. The first keeps its messages in a log.
Process *process_start_reading(const char *const *arguments);
Process *process_start_writing(const char *const *arguments, FILE **input);

// Reads all of `size` bytes, unless the output ends or pauses for `timeout_ms` (-1 for no limit).
bool process_read(Process *process, void *bytes, size_t size, int timeout_ms);
// Copies the start of the log, and gives whether there is any.
bool process_read_log(const Process *process, char *text, size_t size);
// Gives whether it ended with success.
bool process_wait(Process *process);
// Asks it to end, and waits.
void process_terminate(Process *process);
// Kills it, if it still runs.
void process_free(Process *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Process, process_free)
