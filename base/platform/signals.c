#include "base/platform/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool stop_requested;
static sigset_t blocked_before;

static void request_stop(int number) {
    (void)number;
    stop_requested = true;
}

void signals_catch_stop(void) {
    struct sigaction action = {.sa_handler = request_stop,
                               .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool signals_stop_requested(void) {
    return stop_requested;
}

void signals_ignore_file_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

void signals_block(void) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &blocked_before);
}

void signals_unblock(void) {
    sigprocmask(SIG_SETMASK, &blocked_before, NULL);
}
