// Every branch of scripts/install.sh. Its PATH holds only mock programs, which note how they were
// called, so nothing is ever installed.
#include "tests/support/support.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    bool not_debian;
    int user;
    const char *sudo;    // what the mock does after noting the call; NULL for no sudo
    const char *absent;  // a shell pattern for the packages that are not installed
    const char *failing; // the command of apt-get that fails; or NULL
} Machine;

typedef struct {
    int status;
    const char *log; // the script's messages and the mocks' calls, in their order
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

static void equip(const char *folder, Machine machine) {
    g_autofree char *id = g_strdup_printf("echo %d", machine.user);
    g_autofree char *sudo = g_strconcat("echo '> sudo' >&2; ", machine.sudo, NULL);
    g_autofree char *apt =
        g_strdup_printf("echo \"> $DEBIAN_FRONTEND apt-get $*\"; [ \"$1\" != '%s' ]",
                        machine.failing ? machine.failing : "");
    // dpkg knows a package that was removed, and fails on one that it has never heard of.
    g_autofree char *dpkg = g_strdup_printf(
        "case $4 in %s) [ $4 = cmake ] || exit 1; printf config-files;; *) printf installed;; esac",
        machine.absent ? machine.absent : "none");
    add_mock(folder, "id", id);
    if (machine.sudo)
        add_mock(folder, "sudo", sudo);
    if (!machine.not_debian) {
        add_mock(folder, "apt-get", apt);
        add_mock(folder, "dpkg-query", dpkg);
    }
    add_real(folder, "bash");
    add_real(folder, "dirname");
    add_real(folder, "env");
}

// `second_group` may be NULL.
static Installation install(Machine machine, const char *second_group) {
    static int machines;
    g_autofree char *folder = g_strdup_printf("machine-%d", ++machines);
    equip(folder, machine);
    g_autofree char *path = g_strconcat("PATH=", scratch_path(folder), NULL);
    g_auto(Outcome) outcome =
        run_program("env", "-i", path, source_path("scripts/install.sh"), "run", second_group);
    g_assert_cmpstr(outcome.out, ==, "");
    return (Installation){outcome.status, g_intern_string(outcome.err)};
}

#define ABSENT "cmake|r-mathlib|xvfb"
#define UPDATE "> noninteractive apt-get update -qq\n"
#define INSTALL "> noninteractive apt-get install -y -qq --no-install-recommends cmake r-mathlib"
#define REMEDY "As root, run:\n  apt-get install --no-install-recommends cmake r-mathlib\n"

static void test_nothing_missing(void) {
    Installation done = install((Machine){.user = 1000, .sudo = "exit 1", .absent = "xvfb"}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.log, ==, "");
}

static void test_root(void) {
    Installation done = install((Machine){.sudo = "exit 1", .absent = ABSENT}, "test");
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.log, ==,
                    "Installing the missing packages: cmake r-mathlib xvfb\n" UPDATE INSTALL
                    " xvfb\n");
}

static void test_sudo(void) {
    // The real sudo drops the caller's environment too.
    Installation done = install(
        (Machine){.user = 1000, .sudo = "exec env -i \"PATH=$PATH\" \"$@\"", .absent = ABSENT},
        NULL);
    g_assert_cmpint(done.status, ==, 0);
    g_assert_cmpstr(done.log, ==,
                    "Using sudo, only to install the missing packages: cmake r-mathlib\n"
                    "> sudo\n" UPDATE "> sudo\n" INSTALL "\n");
}

static void test_no_sudo(void) {
    Installation done = install((Machine){.user = 1000, .absent = ABSENT}, NULL);
    g_assert_cmpint(done.status, ==, 1);
    g_assert_cmpstr(done.log, ==, "Packages are missing, and there is no sudo. " REMEDY);
}

static void test_failures(void) {
    const Machine machines[] = {{.user = 1000, .sudo = "exit 1", .absent = ABSENT},
                                {.absent = ABSENT, .failing = "update"},
                                {.absent = ABSENT, .failing = "install"}};
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        Installation done = install(machines[i], NULL);
        g_assert_cmpint(done.status, ==, 1);
        g_assert_true(g_str_has_suffix(done.log, "could not be installed. " REMEDY));
    }
}

static void test_not_debian(void) {
    Installation done =
        install((Machine){.not_debian = true, .user = 1000, .sudo = "exit 1"}, NULL);
    g_assert_cmpint(done.status, ==, 0);
    assert_contains(done.log, "not Debian or Ubuntu");
    assert_contains(done.log, "\n  cmake\n");
    assert_contains(done.log, "\n  r-mathlib\n");
    g_assert_null(strstr(done.log, "xvfb"));
    g_assert_null(strstr(done.log, "sudo"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/install/nothing-missing", test_nothing_missing);
    g_test_add_func("/install/root", test_root);
    g_test_add_func("/install/sudo", test_sudo);
    g_test_add_func("/install/no-sudo", test_no_sudo);
    g_test_add_func("/install/failures", test_failures);
    g_test_add_func("/install/not-debian", test_not_debian);
    return g_test_run();
}
