// A long trial list's files are looked at only when a trial needs them.
#include "trials/session/file_watch.h"

#include "base/platform/file.h"
#include "tests/trials/rig.h"

#include <string.h>

static void long_list(void) {
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *pictures = arena_pointers(arena), *files = arena_pointers(arena);
    g_ptr_array_add(pictures, (char *)scratch_file("page.png", "a"));
    for (int i = 0; i < 300; i++)
        g_ptr_array_add(files, (char *)scratch_file(arena_format(arena, "%d.csv", i), "a"));
    FileWatch *watch = file_watch_new(arena, pictures, files, scratch_path(""));
    g_assert_true(file_watch_is_partial(watch));
    const StudyRecord study = {0};
    char *needed[] = {files->pdata[299], NULL};
    g_assert_true(file_watch_check(watch, &study, needed, NULL));

    scratch_file("299.csv", "changed");
    g_assert_true(file_watch_check(watch, &study, NULL, NULL));
    g_autoptr(GError) error = NULL;
    g_assert_false(file_watch_check(watch, &study, needed, &error));
    assert_contains(error->message, "299.csv: this file has changed");
    scratch_file("page.png", "changed");
    g_assert_false(file_watch_check(watch, &study, NULL, NULL));
}

static void added_frame(void) {
    const char *picture = source_path("studies/templates/pictures/renders/red-dim-ours.png");
    scratch_file("frames/notes.txt", "");
    must_run("cp", picture, "frames/1.png");
    g_autoptr(Study) study =
        study_of("settings: {abstract.objects: 5, occlusion: focus-context, video.file: frames}");
    scratch_file("frames/more-notes.txt", "");
    scratch_file("frames/._1.png", "");
    g_assert_true(file_watch_check(study->watch, study->record, NULL, NULL));
    must_run("cp", picture, "frames/2.png");
    g_autoptr(GError) error = NULL;
    g_assert_false(file_watch_check(study->watch, study->record, NULL, &error));
    assert_contains(error->message, "2.png has been added");
    file_remove(scratch_path("frames/2.png"));
    g_assert_true(file_watch_check(study->watch, study->record, NULL, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/file-watch/long-list", long_list);
    g_test_add_func("/file-watch/added-frame", added_frame);
    return g_test_run();
}
