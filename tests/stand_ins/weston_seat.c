// A module that gives headless Weston a seat, without which some versions of SDL crash. Weston's
// headers are in a package of their own, so the seat is a block that is larger than its structure.
#include <stddef.h>

void weston_seat_init(void *seat, void *compositor, const char *name);
int weston_seat_init_keyboard(void *seat, void *keymap);
int wet_module_init(void *compositor, const int *argc, char **argv);

int wet_module_init(void *compositor, const int *argc, char **argv) {
    static max_align_t seat[512];
    (void)argc;
    (void)argv;
    weston_seat_init(seat, compositor, "seat");
    return weston_seat_init_keyboard(seat, NULL);
}
