// A pilot that is killed again and again must end with the answers of an unbroken one.
#include "base/random.h"
#include "tests/support/support.h"

#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

enum {
    KILLS = 100
};

static const char PROTOCOL[] = "participants: 2\nrepetitions: 3\nconsent: Agreed?\n"
                               "settings: {abstract.objects: 6, training.pass_mark: 1}\n"
                               "factors: {size: {few: {}, more: {abstract.objects: 9}}}\n"
                               "after_block: [{questionnaire: nasa-tlx}]\n";

static bool is_written_since(const char *path, gint64 microseconds) {
    struct stat status;
    return stat(path, &status) == 0 &&
           status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000 > microseconds;
}

// Most kills wait for the first write, so that they land in the work and not in starting up.
static bool kill_pilot(const char *participants, Random *random) {
    const char *arguments[] = {program_path("sightline"),
                               "pilot",
                               "study.yaml",
                               "--db",
                               "broken.db",
                               "--size",
                               "48x36",
                               "--participants",
                               participants,
                               NULL};
    GPid child = 0;
    gint64 start = g_get_real_time();
    g_assert_true(g_spawn_async(scratch_path(""), (char **)arguments, NULL,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL,
                                &child, NULL));
    bool early = random_chance(random, 0.2);
    int status = 0;
    pid_t ended = 0;
    while (!early && !is_written_since(scratch_path("broken.db-wal"), start) &&
           !(ended = waitpid(child, &status, WNOHANG)))
        g_usleep(1000);
    if (!ended) {
        g_usleep((gulong)random_below(random, early ? 300000 : 100000));
        kill(child, SIGKILL);
        waitpid(child, &status, 0);
    }
    g_assert_true(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    return status != 0;
}

static void test_pilot(void) {
    scratch_file("study.yaml", PROTOCOL);
    Random random = random_stream(1, "kills");
    char participants[16];
    g_snprintf(participants, sizeof participants, "2");
    for (int kills = 0, wanted = 2; kills < KILLS;)
        if (kill_pilot(participants, &random))
            kills++;
        else
            g_snprintf(participants, sizeof participants, "%d", wanted += 2);
    for (const char *const *name = (const char *const[]){"broken", "whole", NULL}; *name; name++) {
        g_autofree char *database = g_strconcat(*name, ".db", NULL);
        must_run("sightline", "pilot", "study.yaml", "--db", database, "--size", "48x36",
                 "--participants", participants);
        must_run("sightline-analyze", "export", database, "--out", *name);
    }
    const char *broken = scratch_path("broken.db"), *whole = scratch_path("whole.db");
    g_assert_cmpstr(query(broken, "PRAGMA integrity_check"), ==, "ok");
    g_assert_cmpstr(query(broken, "SELECT count(*) > 0 FROM trials WHERE status = 'aborted'"), ==,
                    "1");
    const char *const questions[] = {
        "SELECT participant, step, trial, seed, time_s, answer, truth, frames FROM trials WHERE "
        "status != 'aborted' ORDER BY participant, attempt",
        "SELECT participant, step, item, answer, time_s FROM answers ORDER BY 1, 2, 3",
        "SELECT id, slot, finished_at NOT NULL FROM participants ORDER BY 1"};
    for (size_t i = 0; i < G_N_ELEMENTS(questions); i++)
        g_assert_cmpstr(query(broken, questions[i]), ==, query(whole, questions[i]));
    g_autofree char *exported = read_file(scratch_path("broken/trials.csv")),
                    *expected = read_file(scratch_path("whole/trials.csv"));
    g_assert_cmpstr(exported, ==, expected);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kills/pilot", test_pilot);
    return g_test_run();
}
