#include "base/io/image.h"
#include "base/io/path.h"
#include "tests/support/support.h"

#include <string.h>
#include <sys/stat.h>

static void sixteen_bits_look_like_eight(void) {
    // One grey pixel of 0x4040, with no word on its gamma.
    static const char png[] =
        "\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x01"
        "\x00\x00\x00\x01\x10\x00\x00\x00\x00\x6a\xee\x47\x16\x00\x00\x00\x0b\x49\x44\x41"
        "\x54\x78\x9c\x63\x70\x70\x00\x00\x00\xc3\x00\x81\xdf\xdf\x82\xe6\x00\x00\x00\x00"
        "\x49\x45\x4e\x44\xae\x42\x60\x82";
    g_autoptr(Image) image = image_decode(png, sizeof png - 1, "grey.png", NULL);
    g_assert_cmpmem(image->pixels, 4, "\x40\x40\x40\xff", 4);
}

static void nothing_waits_for_a_pipe(void) {
    const char *pipe = scratch_path("pipe.png");
    g_assert_cmpint(mkfifo(pipe, 0600), ==, 0);
    g_autoptr(GError) error = NULL;
    g_assert_null(image_read(pipe, &error));
    assert_contains(error->message, "pipe.png: cannot read the picture");
    g_assert_null(path_sha256(pipe, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/image/sixteen-bits", sixteen_bits_look_like_eight);
    g_test_add_func("/image/pipe", nothing_waits_for_a_pipe);
    return g_test_run();
}
