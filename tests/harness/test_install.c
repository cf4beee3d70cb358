// Every branch of scripts/install.sh and build.sh. Their PATH holds mock programs, which note how
// they were called, so nothing is ever installed.
#include "tests/support/support.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    bool not_debian;
    bool ubuntu; // which lacks the optional packages
    int user;
    const char *sudo;    // what the mock does; NULL for no sudo
    const char *absent;  // a shell pattern for the packages that are not installed
    const char *failing; // the command of apt-get that fails; or NULL
} Machine;

typedef struct {
    int status, lines;
    const char *shown;
    const char *calls; // of apt-get, without their options
    const char *folder;
} Installation;

static void add_mock(const char *folder, const char *name, const char *body) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = g_strconcat("#!/bin/sh\n", body, "\n", NULL);
    g_assert_cmpint(g_chmod(scratch_file(path, text), 0700), ==, 0);
}

static void add_real(const char *folder, const char *name) {
    g_autofree char *real = g_find_program_in_path(name);
    g_autofree char *link = g_build_filename(scratch_path(folder), name, NULL);
    g_assert_cmpint(symlink(real, link), ==, 0);
}

static const char *copy_script(const char *folder, const char *name) {
    g_autofree char *original = g_build_filename("scripts", name, NULL);
    g_autofree char *copy = g_build_filename(folder, original, NULL);
    g_autofree char *text = read_file(source_path(original));
    return scratch_file(copy, text);
}

static void equip(const char *folder, Machine machine) {
    g_autofree char *id = g_strdup_printf("echo %d", machine.user);
    g_autofree char *apt = g_strdup_printf(
        "seq 500; for word; do case $word in -*|*=*) ;; *) words=\"$words $word\";; esac; done\n"
        "echo \"$DEBIAN_FRONTEND$words\" | tee -a calls\n"
        "case $words in ' %s'*) echo 'E: It went wrong' >&2; exit 100;; esac",
        machine.failing ? machine.failing : "none");
    // dpkg still knows cmake, which was removed, and knows pkg-config only as another's name.
    g_autofree char *dpkg =
        g_strdup_printf("for name in $(tr -d ? <scripts/packages.txt); do case $name in\n"
                        "%s) [ $name != cmake ] || echo config-files cmake;;\n"
                        "pkg-config) echo 'installed pkgconf other, pkg-config (= 1.8), more';;\n"
                        "*) echo installed $name;; esac; done",
                        machine.absent ? machine.absent : "none");
    add_mock(folder, "id", id);
    if (machine.sudo)
        add_mock(folder, "sudo", machine.sudo);
    if (!machine.not_debian) {
        add_mock(folder, "apt-get", apt);
        add_mock(folder, "apt-cache", machine.ubuntu ? "exit 100" : "echo Package: $2");
        add_mock(folder, "dpkg-query", dpkg);
    }
    add_mock(folder, "cmake", "seq 500; case $1 in --build) [ $2 != build/broken ];; esac");
    const char *const real[] = {"bash", "dirname", "env", "mkdir", "seq",
                                "tail", "tee",     "tr",  "true"};
    for (size_t i = 0; i < G_N_ELEMENTS(real); i++)
        add_real(folder, real[i]);
    copy_script(folder, "logged.bash");
    copy_script(folder, "packages.txt");
}

static const char *contents(const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(scratch_path(folder), name, NULL), *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? g_intern_string(text) : "";
}

// `second` may be NULL.
static Installation run_script(Machine machine, const char *script, const char *first,
                               const char *second) {
    static int machines;
    g_autofree char *folder = g_strdup_printf("machine-%d", ++machines);
    equip(folder, machine);
    g_autofree char *path = g_strconcat("PATH=", scratch_path(folder), NULL);
    g_auto(Outcome) outcome =
        run_program("env", "-i", path, "bash", copy_script(folder, script), first, second);
    g_assert_cmpstr(outcome.out, ==, "");
    g_auto(GStrv) lines = g_strsplit(outcome.err, "\n", -1);
    return (Installation){outcome.status, (int)g_strv_length(lines) - 1,
                          g_intern_string(outcome.err), contents(folder, "calls"),
                          g_intern_string(folder)};
}

static Installation install(Machine machine, const char *second_group) {
    return run_script(machine, "install.sh", "run", second_group);
}

#define ABSENT "cmake|r-mathlib|xvfb"
#define CALLS "noninteractive update\nnoninteractive install cmake r-mathlib"
#define REMEDY "As root, run:\n  apt-get install --no-install-recommends cmake r-mathlib\n"

static void test_nothing_missing(void) {
    Installation done = install((Machine){.user = 1000, .sudo = "exit 1", .absent = "xvfb"}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.shown, ==, "");
}

static void test_root(void) {
    Installation done = install((Machine){.sudo = "exit 1", .absent = ABSENT}, "test");
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.calls, ==, CALLS " xvfb\n");
    assert_contains(done.shown, "Installing the missing packages: cmake r-mathlib xvfb\n");
    assert_contains(done.shown, "/build/install.log\n");
    g_assert_cmpint(done.lines, ==, 2);
    assert_contains(contents(done.folder, "build/install.log"),
                    "\n500\nnoninteractive update\n1\n");
}

static void test_sudo(void) {
    // The real sudo drops the caller's environment too.
    const char *sudo = "echo Password: >&2; exec env -i \"PATH=$PATH\" \"$@\"";
    Installation done = install((Machine){.user = 1000, .sudo = sudo, .absent = ABSENT}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.calls, ==, CALLS "\n");
    assert_contains(done.shown,
                    "Using sudo, only to install the missing packages: cmake r-mathlib\n"
                    "Password:\n");
    g_assert_cmpint(done.lines, ==, 3);
}

static void test_no_sudo(void) {
    Installation done = install((Machine){.user = 1000, .absent = ABSENT}, NULL);
    g_assert_cmpint(done.status, ==, 1);
    g_assert_cmpstr(done.shown, ==, "Packages are missing, and there is no sudo. " REMEDY);
    done = install((Machine){.user = 1000, .sudo = "exit 1", .absent = ABSENT}, NULL);
    g_assert_cmpint(done.status, ==, 1);
    assert_contains(done.shown, "sudo did not allow it. " REMEDY);
}

static void test_failures(void) {
    Installation done = install((Machine){.absent = ABSENT, .failing = "install"}, NULL);
    g_assert_cmpint(done.status, ==, 1);
    assert_contains(done.shown, "E: It went wrong\nThe whole log is /");
    g_assert_true(g_str_has_suffix(done.shown, "could not be installed. " REMEDY));
    g_assert_cmpint(done.lines, <, 40);
    done = install((Machine){.absent = ABSENT, .failing = "update"}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.calls, ==, CALLS "\n");
}

static void test_optional(void) {
    Installation done = install((Machine){.absent = "chromium"}, "test");
    assert_contains(done.calls, "install chromium\n");
    done = install((Machine){.ubuntu = true, .absent = "chromium"}, "test");
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.shown, ==, "");
}

static void test_not_debian(void) {
    Installation done =
        install((Machine){.not_debian = true, .user = 1000, .sudo = "exit 1"}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    assert_contains(done.shown, "not Debian or Ubuntu");
    assert_contains(done.shown, " cmake ");
    assert_contains(done.shown, " r-mathlib ");
    g_assert_null(strstr(done.shown, "xvfb"));
    g_assert_null(strstr(done.shown, "sudo"));
}

static void test_build(void) {
    Installation done = run_script((Machine){0}, "build.sh", "sound", NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpint(done.lines, ==, 1);
    assert_contains(contents(done.folder, "build/sound/build.log"), "\n500\n1\n");
    done = run_script((Machine){0}, "build.sh", "broken", NULL);
    g_assert_cmpint(done.status, ==, 1);
    assert_contains(done.shown, "\n500\nThe whole log is /");
    g_assert_true(g_str_has_suffix(done.shown, "/build/broken/build.log\n"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/install/nothing-missing", test_nothing_missing);
    g_test_add_func("/install/root", test_root);
    g_test_add_func("/install/sudo", test_sudo);
    g_test_add_func("/install/no-sudo", test_no_sudo);
    g_test_add_func("/install/failures", test_failures);
    g_test_add_func("/install/not-debian", test_not_debian);
    g_test_add_func("/install/optional", test_optional);
    g_test_add_func("/install/build", test_build);
    return g_test_run();
}
