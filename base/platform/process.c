#include "base/platform/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

// With no `input`, its output is piped.
static Process *start(const char *const *arguments, int log, int *input) {
    g_autoptr(Process) process = g_memdup2(&(Process){0, -1, log}, sizeof(Process));
    if (g_spawn_async_with_pipes_and_fds(NULL, arguments, NULL,
                                         G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                             G_SPAWN_CLOEXEC_PIPES,
                                         NULL, NULL, -1, -1, log, NULL, NULL, 0, &process->id,
                                         input, input ? NULL : &process->output, NULL, NULL))
        return g_steal_pointer(&process);
    process->id = 0;
    return NULL;
}

Process *process_start_reading(const char *const *arguments) {
    // The log is a file: a pipe that nobody reads would stop the child once full.
    g_autofree char *path = NULL;
    int log = g_file_open_tmp("sightline-XXXXXX", &path, NULL);
    if (path)
        unlink(path);
    return start(arguments, log, NULL);
}

Process *process_start_writing(const char *const *arguments, FILE **input) {
    int descriptor = -1;
    Process *process = start(arguments, -1, &descriptor);
    if (process) {
        signal(SIGPIPE, SIG_IGN); // a child that ends early only fails the write
        *input = fdopen(descriptor, "wb");
    }
    return process;
}

bool process_read(Process *process, void *bytes, size_t size, int timeout_ms) {
    for (size_t done = 0; done < size;) {
        int ready = poll(&(struct pollfd){process->output, POLLIN}, 1, timeout_ms);
        ssize_t got = ready > 0 ? read(process->output, (char *)bytes + done, size - done) : ready;
        process->timed_out = ready == 0;
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += (size_t)MAX(got, 0);
    }
    return true;
}

bool process_read_log(const Process *process, char *text, size_t size) {
    ssize_t got = pread(process->log, text, size - 1, 0);
    text[MAX(got, 0)] = '\0';
    return got > 0;
}

bool process_wait(Process *process) {
    int status = -1;
    if (process->id && waitpid(process->id, &status, 0) == process->id)
        process->id = 0;
    return status == 0;
}

static void stop(Process *process, int signal_number) {
    if (process->id)
        kill(process->id, signal_number);
    process_wait(process);
}

void process_terminate(Process *process) {
    stop(process, SIGTERM);
}

void process_free(Process *process) {
    stop(process, SIGKILL);
    if (process->output >= 0)
        close(process->output);
    if (process->log >= 0)
        close(process->log);
    g_free(process);
}
