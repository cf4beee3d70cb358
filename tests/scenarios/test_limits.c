// A gzipped file that is past a limit is refused by its header. Each file here is cut short well
// after that, so a reader that unpacked it all would complain of the cut instead.
#include "tests/scenarios/fixtures.h"
#include "tests/support/bytes.h"

#define BYTES(text) text, sizeof(text) - 1
#define LEGACY "# vtk DataFile Version 3.0\ntitle\nBINARY\nDATASET "

// 20,000 pixels a side, of 8 grey bits, in one strip.
#define TIFF_FILE                                                                                  \
    "II*\0\x08\0\0\0\x06\0"                                                                        \
    "\0\x01\x03\0\x01\0\0\0\x20\x4e\0\0"                                                           \
    "\x01\x01\x03\0\x01\0\0\0\x20\x4e\0\0"                                                         \
    "\x02\x01\x03\0\x01\0\0\0\x08\0\0\0"                                                           \
    "\x06\x01\x03\0\x01\0\0\0\x01\0\0\0"                                                           \
    "\x11\x01\x04\0\x01\0\0\0\0\x01\0\0"                                                           \
    "\x17\x01\x04\0\x01\0\0\0\0\x84\xd7\x17"
#define PNG_FILE "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x4e\x20\0\0\x4e\x20\x08\0\0\0\0"

static const char *packed_and_cut(const char *name, const char *start, size_t size) {
    enum {
        LENGTH = 2 << 20
    };
    g_autofree char *whole = g_malloc0(LENGTH), *packed = NULL;
    scratch_bytes(name, memcpy(whole, start, size), LENGTH);
    must_run("gzip", "-f", name);
    g_autofree char *packed_name = g_strconcat(name, ".gz", NULL);
    g_assert_true(g_file_get_contents(scratch_path(packed_name), &packed, &size, NULL));
    return scratch_bytes(packed_name, packed, size - 16);
}

static void refuses_by_the_header(void) {
    static const struct {
        const char *scenario, *name, *start;
        size_t size;
        const char *message;
    } cases[] = {
        {"canyon", "a.tif", BYTES(TIFF_FILE), "20000 x 20000 pixels"},
        {"canyon", "a.png", BYTES(PNG_FILE), "20000 x 20000 pixels"},
        {"image", "a.tif", BYTES(TIFF_FILE), "20000 x 20000 pixels"},
        {"particles", "a.ply",
         BYTES("ply\nformat binary_little_endian 1.0\nelement vertex 20000000\nproperty float "
               "x\nend_header\n"),
         "20000000 passes"},
        {"particles", "a.vtk", BYTES(LEGACY "POLYDATA\nPOINTS 20000000 float\n"),
         "20000000 passes"},
        {"particles", "a.vtk", BYTES(LEGACY "STRUCTURED_POINTS\n"), "scenario volume"},
        {"particles", "a.vtp",
         BYTES("<VTKFile><PolyData><Piece NumberOfPoints='9000000'/><Piece "
               "NumberOfPoints='9000000'/>"),
         "18000000 passes"},
        {"particles", "a.vts",
         BYTES("<VTKFile><StructuredGrid><Piece Extent='0 299 1 300 -1 298'>"), "27000000 passes"},
        {"volume", "a.vtr", BYTES("<VTKFile><RectilinearGrid WholeExtent='0 999 0 999 0 999'>"),
         "512 x 512 x 512"},
        {"volume", "a.raw", BYTES(""), "describe its raw samples"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *setting = g_strconcat(cases[i].scenario, ".file", NULL);
        assert_refused(
            cases[i].message, assign("scenario", cases[i].scenario),
            assign(setting, packed_and_cut(cases[i].name, cases[i].start, cases[i].size)));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/limits/gzipped", refuses_by_the_header);
    return g_test_run();
}
