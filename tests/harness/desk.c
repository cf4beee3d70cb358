#include "tests/harness/desk.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PATIENCE_SECONDS = 90
};

static GPid server, program;
static FILE *announcements;

// A failed test must leave nothing running.
static void die_with_parent(G_GNUC_UNUSED gpointer unused) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static FILE *spawn(const char *name, const char *arguments, bool errors, GPid *child) {
    g_autofree char *line = g_strconcat("- ", arguments, NULL);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_free(words[0]);
    words[0] = g_strdup(program_path(name));
    int pipe = -1;
    GError *error = NULL;
    g_spawn_async_with_pipes(
        scratch_path(""), words, NULL,
        G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | (errors ? G_SPAWN_STDOUT_TO_DEV_NULL : 0),
        die_with_parent, NULL, child, NULL, errors ? NULL : &pipe, errors ? &pipe : NULL, &error);
    g_assert_no_error(error);
    return fdopen(pipe, "r");
}

void desk_open(void) {
    FILE *pipe =
        spawn("Xvfb", "-displayfd 1 -nolisten tcp -noreset -nocursor -fbdir . -screen 0 640x480x24",
              false, &server);
    char name[16] = ":";
    g_assert_nonnull(fgets(name + 1, sizeof name - 1, pipe));
    fclose(pipe);
    g_setenv("DISPLAY", g_strchomp(name), TRUE);
    g_setenv("SDL_VIDEODRIVER", "x11", TRUE);
}

void desk_close(void) {
    kill(server, SIGTERM);
    waitpid(server, NULL, 0);
}

void desk_start(const char *arguments) {
    desk_do("mousemove 320 200");
    announcements = spawn("sightline", arguments, true, &program);
}

static const char *next_line(const char *pattern) {
    static char line[4096];
    alarm(PATIENCE_SECONDS);
    while (fgets(line, sizeof line, announcements)) {
        g_test_message("%s", g_strchomp(line));
        if (g_regex_match_simple(pattern, line, 0, 0)) {
            alarm(0);
            return line;
        }
    }
    g_error("the program ended before a line like %s", pattern);
}

static const char *next_screen(void) {
    return next_line("^(page|question|stimulus|map|direction|choice|number): ");
}

void desk_await(const char *pattern) {
    next_line(pattern);
}

void desk_expect(const char *expected) {
    const char *line = next_screen();
    if (!g_str_has_prefix(line, expected))
        g_error("expected \"%s\", not \"%s\"", expected, line);
}

void desk_do(const char *arguments) {
    g_autofree char *line = g_strconcat("xdotool ", arguments, NULL);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_free(output_of_arguments((const char *const *)words));
}

void desk_go_to(const char *expected) {
    for (const char *line; !g_str_has_prefix(line = next_screen(), expected);) {
        g_assert_true(g_str_has_prefix(line, "page: "));
        desk_do("key Return");
    }
}

int desk_finish(int signal) {
    if (signal)
        kill(program, signal);
    alarm(PATIENCE_SECONDS);
    for (char line[4096]; fgets(line, sizeof line, announcements);)
        g_test_message("%s", g_strchomp(line));
    int status = 0;
    waitpid(program, &status, 0);
    alarm(0);
    fclose(announcements);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

// The server's frame buffer is a file that ends with its pixels, as blue, green, red and padding.
Image *desk_photograph(void) {
    g_autoptr(GMappedFile) file = g_mapped_file_new(scratch_path("Xvfb_screen0"), FALSE, NULL);
    size_t size = 4 * (size_t)DESK_WIDTH * DESK_HEIGHT;
    const char *pixels = g_mapped_file_get_contents(file) + g_mapped_file_get_length(file) - size;
    Image *image = image_new(DESK_WIDTH, DESK_HEIGHT);
    for (size_t i = 0; i < size; i++)
        image->pixels[i] = i % 4 == 3 ? 255 : (uint8_t)pixels[i + 2 - 2 * (i % 4)];
    return image;
}

bool desk_shows(const Image *image, int rows) {
    for (int attempt = 0; attempt < 300; attempt++, g_usleep(100000)) {
        g_autoptr(Image) screen = desk_photograph();
        if (memcmp(screen->pixels, image->pixels, 4 * (size_t)DESK_WIDTH * (size_t)rows) == 0)
            return true;
    }
    return false;
}

const char *desk_start_run(const char *name, const char *protocol) {
    g_autofree char *file = g_strconcat(name, ".yaml", NULL);
    g_autofree char *database = g_strconcat(name, ".db", NULL);
    g_autofree char *arguments = g_strconcat("run --verbose --participant 007 ", file, NULL);
    scratch_file(file, protocol);
    desk_start(arguments);
    return scratch_path(database);
}

void desk_finish_run(void) {
    desk_go_to("page: Thank you");
    desk_do("key Return");
    g_assert_cmpint(desk_finish(0), ==, 0);
}
