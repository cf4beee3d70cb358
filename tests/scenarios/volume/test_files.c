#include "scenarios/scenario.h"
#include "scenarios/volume/block.h"
#include "tests/scenarios/landscapes.h"
#include "tests/support/bytes.h"

#include <string.h>

#define BYTES(text) text, sizeof(text) - 1
#define NRRD "NRRD0004\ndimension: 3\nsizes: 2 1 2\n"
#define META "NDims = 3\nDimSize = 2 1 2\n"
// Python's gzip, zlib and bz2 made these from the bytes 1, 2, 3, 4.
#define GZIP "\x1f\x8b\x08\0\0\0\0\0\x02\x03\x63\x64\x62\x66\x01\0\xcd\xfb\x3c\xb6\x04\0\0\0"
#define ZLIB "\x78\x9c\x63\x64\x62\x66\x01\0\0\x18\0\x0b"
#define BZIP2                                                                                      \
    "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x86\xc8\xc8\x32\x00\x00\x00\x40\x00\x3c\x00"         \
    "\x20\x00\x21\x9a\x68\x33\x4d\x13\x3c\x5d\xc9\x14\xe1\x42\x42\x1b\x23\x20\xc8"
#define BYTE_NRRD NRRD "type: uint8\nencoding: raw\n"
#define BYTE_META META "ElementType = MET_UCHAR\n"

typedef struct {
    const char *name, *bytes;
    size_t size;
    float samples[4];
} Sample;

static const Sample readable[] = {
    {"a.nrrd", BYTES(BYTE_NRRD "\n\1\n\r\xff"), {1, 10, 13, 255}},
    {"a.nrrd",
     BYTES(NRRD "# a: b\r\nkey:=x: y\r\nType: Signed Char\r\nencoding: RAW\r\n\r\n\1\2\3\xff"),
     {1, 2, 3, -1}},
    {"a.nrrd",
     BYTES(NRRD "type: short\nendian: big\nencoding: raw\n\n\1\0\0\1\xff\xfe\0\0"),
     {256, 1, -2, 0}},
    {"a.nrrd",
     BYTES(NRRD "type: ushort\nendian: little\nencoding: hex\n\n0001 0100\nFEff0000"),
     {256, 1, 65534, 0}},
    {"a.nrrd",
     BYTES(NRRD "type: float\nendian: big\nencoding: hex\n\n3fc00000 c0000000 7fc00000 00000000"),
     {1.5f, -2, -2, 0}},
    {"a.nrrd",
     BYTES(NRRD "type: double\nendian: big\nencoding: hex\n\n3ff8000000000000 c000000000000000 "
                "0000000000000000 3ff0000000000000"),
     {1.5f, -2, 0, 1}},
    {"a.nrrd", BYTES(NRRD "type: double\nencoding: ascii\n\n1.5 -2e1\n\t3,4"), {1.5f, -20, 3, 4}},
    {"a.nrrd", BYTES(NRRD "type: uint8\nencoding: gz\nlineskip: 1\n\nnote\n" GZIP), {1, 2, 3, 4}},
    {"a.nrrd", BYTES(NRRD "type: uint8\nencoding: gzip\nbyte skip: 3\n\n" GZIP GZIP), {4, 1, 2, 3}},
    {"a.nrrd", BYTES(BYTE_NRRD "byte skip: -1\n\nnote\1\2\3\4"), {1, 2, 3, 4}},
    {"a.nhdr",
     BYTES("\xef\xbb\xbf" BYTE_NRRD "byte skip: 1\ndatafile: my data.raw"),
     {'b', 'c', 'd', 'e'}},
    {"a.nhdr", BYTES(BYTE_NRRD "data file: s%02d.raw 10 9 -1\n"), {'y', 'z', 'w', 'x'}},
    {"a.nhdr", BYTES(BYTE_NRRD "data file: LIST\ns09.raw\ns10.raw\n"), {'w', 'x', 'y', 'z'}},
    {"a.nrrd", BYTES(NRRD "type: uint8\nencoding: bzip2\n\n" BZIP2 "\n"), {1, 2, 3, 4}},
    {"a.nrrd",
     BYTES(NRRD "type: uint8\nencoding: bz2\nbyte skip: 2\n\n" BZIP2 BZIP2),
     {3, 4, 1, 2}},
    {"a.nrrd", BYTES(NRRD "type: float\nencoding: txt\n\n2\v1.#QNAN\f-1.#INF 3 4"), {2, 2, 2, 3}},
    {"a.nrrd",
     BYTES(BYTE_NRRD "a: b:=c\ntype:=d\n  \nnumber: any\ncontent:\n\n\1\2\3\4"),
     {1, 2, 3, 4}},
    {"a.nrrd", BYTES(BYTE_NRRD "line skip: 9\nbyte skip: -1\n\n\1\n\3\4"), {1, 10, 3, 4}},
    {"a.nhdr", BYTES(BYTE_NRRD "data file: s%.2d.raw 9 10 1 1\n\nsizes: 9"), {'w', 'x', 'y', 'z'}},
    {"a.nhdr", BYTES(BYTE_NRRD "data file: 5%%-%u 7 8 2 3\n"), {'m', 'n', 'o', 'p'}},
    {"a.nhdr", BYTES(BYTE_NRRD "data file: LIST\t3\nmy data.raw"), {'a', 'b', 'c', 'd'}},
    {"a.mhd", BYTES(BYTE_META "ElementDataFile = LIST 2D\ns10.raw\ns09.raw"), {'y', 'z', 'w', 'x'}},
    {"a.mhd", BYTES(BYTE_META "ElementDataFile: s%02d.raw 9 10"), {'w', 'x', 'y', 'z'}},
    {"a.mha",
     BYTES(BYTE_META "Own = 1\nOwn = 2\nHeaderSize = 108\nElementDataFile = Local\n.\1\2\3\4"),
     {1, 2, 3, 4}},
    {"a.mha", BYTES(BYTE_META "ElementDataFile = LOCAL\n\n\2\3\4"), {10, 2, 3, 4}},
    {"a.mha",
     BYTES(BYTE_META "CompressedData = True\nElementDataFile = LOCAL\n" ZLIB),
     {1, 2, 3, 4}},
    {"a.mha",
     BYTES(META "ElementType = MET_LONG\nElementByteOrderMSB = True\nElementDataFile = "
                "LOCAL\n\0\0\0\1\0\0\1\0\xff\xff\xff\xff\0\1\0\0"),
     {1, 256, -1, 65536}},
    {"a.mha",
     BYTES(META
           "ElementType = MET_FLOAT\nBinaryData = False\nElementDataFile = LOCAL\n1 2 3 4.5\n"),
     {1, 2, 3, 4.5f}},
    {"a.MHD",
     BYTES(BYTE_META "HeaderSize = -1\nElementDataFile = my data.raw"),
     {'c', 'd', 'e', 'f'}},
    {"a.mhd",
     BYTES(BYTE_META "HeaderSize = 1\nElementDataFile = my data.raw"),
     {'b', 'c', 'd', 'e'}},
    {"a.mhd", BYTES(BYTE_META "ElementDataFile = s%02d.raw 9 10 1"), {'w', 'x', 'y', 'z'}},
};

static const Settings *naming(const char *path, const char *more) {
    return rig_settings("scenario=volume volume.file=%s %s", path, more);
}

static void test_forms(void) {
    scratch_file("my data.raw", "abcdef");
    scratch_file("5%-7", "mnop");
    scratch_file("s09.raw", "wx");
    scratch_file("s10.raw", "yz");
    for (const Sample *sample = readable; sample < readable + G_N_ELEMENTS(readable); sample++) {
        g_autoptr(Scene) scene =
            rig_scene(naming(scratch_bytes(sample->name, sample->bytes, sample->size), ""));
        for (int i = 0; i < 4; i++)
            g_assert_cmpfloat(scene_volume(scene)->samples[i], ==, sample->samples[i]);
    }
    g_auto(GStrv) files = scene_files(naming(scratch_path("a.mhd"), ""), NULL);
    g_assert_cmpuint(g_strv_length(files), ==, 3);
    g_assert_cmpstr(files[2], ==, scratch_path("s10.raw"));
}

static void test_raw(void) {
    const char *path = scratch_bytes("a.raw", BYTES("head\1\0\0\2"));
    g_autoptr(Scene) scene =
        rig_scene(naming(path, "volume.raw_size=2x1x1 volume.raw_type=int16 volume.raw_endian=big "
                               "volume.raw_skip=4 volume.spacing=1,2,3"));
    g_assert_cmpfloat(scene_volume(scene)->samples[0], ==, 256);
    g_assert_true(glms_vec3_eqv(box_size(scene->bounds), XYZ(2, 3, 2)));
    rig_refuses(NULL, naming(path, ""), "volume.raw_size");
    rig_refuses(NULL, naming(path, "volume.raw_size=2,2,3"),
                "has 8 bytes, and the settings describe 12");
    rig_refuses(NULL, naming(path, "volume.raw_size=2,2,1"),
                "has 8 bytes, and the settings describe 4");
}

// A patient's left is +X, their head is up, and they face +Z, whichever way the file says it.
static void test_directions(void) {
    static const char *const files[][2] = {
        {"d.nrrd", NRRD "space: LPS\nspace directions: (0,2,0) (-3,0,0) (0, 0, 4)\ntype: "
                        "uchar\nencoding: raw\n\nabcd"},
        {"d.nrrd", NRRD "space: right-anterior-superior\nspace directions: (0,-2,0) (3,0,0) "
                        "(0,0,4)\ntype: uchar\nencoding: raw\n\nabcd"},
        {"d.nrrd",
         BYTE_NRRD "space: 3D-left-handed\nspace directions: (0,-2,0) (-3,0,0) (0,0,4)\n\nabcd"},
        {"d.nrrd",
         BYTE_NRRD "space: right anterior superior time\nspace units: \"mm\" \"mm\" \"mm\" \"s\"\n"
                   "space directions: (0,-2,0,0) (3,0,0,0) (0,0,4,0)\n\nabcd"},
        {"d.mha", META "TransformMatrix = 0 1 0 -1 0 0 0 0 1\nElementSize = 1 1 1\nElementSpacing "
                       "= 2 3 4\nElementType = MET_UCHAR\nElementDataFile = LOCAL\nabcd"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(Scene) scene = rig_scene(naming(scratch_file(files[i][0], files[i][1]), ""));
        const vec3s *axes = scene_volume(scene)->axes;
        g_assert_true(glms_vec3_eqv(axes[0], XYZ(0, 0, -2)));
        g_assert_true(glms_vec3_eqv(axes[1], XYZ(-3, 0, 0)));
        g_assert_true(glms_vec3_eqv(axes[2], XYZ(0, 4, 0)));
    }
    const char *path = scratch_file("up.nrrd", BYTE_NRRD "\nabcd");
    for (int up = 0; up < 6; up++) {
        g_autoptr(Scene) scene =
            rig_scene(rig_settings("scenario=volume volume.file=%s volume.up=%s%c", path,
                                   up < 3 ? "" : "-", 'x' + up % 3));
        g_assert_cmpfloat(scene_volume(scene)->axes[up % 3].y, ==, up < 3 ? 1 : -1);
        g_assert_false(placement_mirrors(volume_placement(scene_volume(scene))));
    }
}

// The lengths are those of the format's own example of centres: five samples from 0 to 1.
static void test_ranges(void) {
    const char *path = scratch_file(
        "ranges.nrrd", "NRRD0004\ndimension: 3\nsizes: 5 5 1\ntype: uchar\nencoding: raw\n"
                       "spacings: nan nan -3\naxis mins: 0 0 0\naxismaxs: 1 1 1\n"
                       "centerings: node cell ???\nspace directions: none none none\n\n"
                       "abcdefghijklmnopqrstuvwxy");
    g_autoptr(Scene) scene = rig_scene(naming(path, "volume.up=y"));
    const vec3s *axes = scene_volume(scene)->axes;
    g_assert_true(glms_vec3_eqv(XYZ(axes[0].x, axes[1].y, axes[2].z), XYZ(0.25f, 0.2f, -3)));
}

static void test_errors(void) {
    static const char *const cases[][3] = {
        {"b.nrrd", "", "not a NRRD file"},
        {"b.nrrd", "NRRD0009\n", "b.nrrd:1: this is not a NRRD file"},
        {"b.nrrd", NRRD "type: short\nencoding: raw\n\n12345678", "without the field \"endian\""},
        {"b.nrrd", NRRD "type: uchar\nencoding: zrl\n\n",
         "b.nrrd:5: encoding \"zrl\" cannot be read"},
        {"b.nrrd", BYTE_NRRD "spaceings: 1 1 2\n\nabcd",
         "b.nrrd:6: NRRD has no field \"spaceings\". Did you mean \"spacings\"?"},
        {"b.nrrd", BYTE_NRRD " \nabcd", "leave an empty line before the samples"},
        {"b.nrrd", BYTE_NRRD "kinds: list domain domain\n\nabcd", "axis 0 holds channels"},
        {"b.nrrd", BYTE_NRRD "space directions: (1,0,0) (0,1,0) none\n\nabcd", "all lie in space"},
        {"b.nrrd", BYTE_NRRD "space: LPST\nspace directions: (1,0,0,0) (0,1,0,0) (0,0,1,1)\n\nabcd",
         "runs through channels or time"},
        {"b.nrrd", BYTE_NRRD "space: mine\nspace directions: (1,0,0) (0,1,0) (0,0,1)\n\nabcd",
         "space \"mine\" cannot be read"},
        {"b.nrrd", BYTE_NRRD "spacings: 1 1 1\nunits: \"um\" \"\" \"mm\"\n\nabcd",
         "b.nrrd:7: the axes are in both \"um\" and \"mm\""},
        {"b.nrrd", NRRD "type: float\nencoding: text\n\n1,5 2,5 3,5 4,5", "with decimal points"},
        {"b.nrrd", BYTE_NRRD "data file: LIST\nb.nrrd\n", "has 2 slices, and this names 1"},
        {"b.nrrd", BYTE_NRRD "data file: s%d 1 3 1 3\n", "3 data files cannot share 2 slices"},
        {"b.nrrd", BYTE_NRRD "data file: LIST 4\n", "from 1 to 3"},
        {"b.nrrd", NRRD "type: block\nencoding: raw\n\n", "b.nrrd:4: type \"block\""},
        {"b.nrrd", NRRD "sizes: 1 1 1\n", "b.nrrd:4: sizes was already given on line 3"},
        {"b.nrrd", BYTE_NRRD "\nabc", "end after 3 of 4 bytes"},
        {"b.nrrd", BYTE_NRRD "\naaaa", "every sample is 97"},
        {"b.nrrd", NRRD "type: uchar\nencoding: gzip\n\nabcdefgh", "damaged"},
        {"b.nrrd", NRRD "type: uchar\nencoding: text\n\n1 2 x 4", "sample 3 is not a number"},
        {"b.nrrd", BYTE_NRRD "spacings: 1 0 1\n\nabcd", "b.nrrd:6: samples cannot lie 0 apart"},
        {"b.nrrd", BYTE_NRRD "spacings: 1,5 1 1\n\nabcd", "with a point for any decimals"},
        {"b.nrrd", NRRD "kinds: RGB-color domain domain\n\n", "holds channels"},
        {"b.nrrd", BYTE_NRRD "data file: %s%n.raw 1 2 1\n", "cannot read the pattern"},
        {"b.nrrd", BYTE_NRRD "data file: s%d.raw 1 999999999 1\n", "more than 8192 data files"},
        {"b.nrrd", "NRRD0001\ndimension: 4\nsizes: 3 2 2 2\n\n",
         "b.nrrd:2: the data have 4 dimensions"},
        {"b.nrrd", "NRRD0001\ndimension: 3\nsizes: 4294967297 1 1\n\n",
         "b.nrrd:3: the volume is 4294967297 x 1 x 1"},
        {"b.nrrd", "NRRD0001\ndimension: 3\nsizes: 513 512 512\n\n", "Crop or resample"},
        {"b.nrrd", "NRRD0001\ndimension: 3\nsizes: 512 512 512\ntype: uchar\nencoding: text\n\nabc",
         "3 bytes cannot hold"},
        {"b.mhd", BYTE_META, "without the field \"ElementDataFile\""},
        {"b.mhd", BYTE_META "ElementDataFile = gone.raw", "gone.raw: cannot read"},
        {"b.mhd", META "ElementNumberOfChannels = 3\nElementDataFile = LOCAL\n",
         "b.mhd:3: the image has 3 channels"},
        {"b.mhd", "ObjectType = Scene\n", "b.mhd:1: the file holds a \"Scene\""},
        {"b.mha", BYTE_META "HeaderSize = 2\nElementDataFile = LOCAL\n..abcd",
         "b.mha:4: HeaderSize counts from the start"},
        {"b.mhd", "NDims = 3\nDimSize = 2 -1 2\nElementDataFile = LOCAL\n",
         "b.mhd:2: -1 is no number of samples"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_refuses(NULL, naming(scratch_file(cases[i][0], cases[i][1]), ""), cases[i][2]);
}

static void assert_cuts_refused(const char *bytes, size_t size) {
    for (size_t length = 0; length < size; length++)
        rig_refuses(NULL, naming(scratch_bytes("cut.nrrd", bytes, length), ""), "cut.nrrd");
}

static void test_cut(void) {
    assert_cuts_refused(BYTES(NRRD "type: uint8\nencoding: gzip\n\n" GZIP));
    assert_cuts_refused(BYTES(NRRD "type: uint8\nencoding: bzip2\n\n" BZIP2));
    assert_cuts_refused(BYTES(NRRD "type: uint8\nencoding: hex\n\n01020304"));
}

// The streams hold more than the two samples, as one often does after damage.
static void assert_flips_do_no_harm(const char *encoding, const char *packed, size_t size) {
    g_autoptr(GString) file = g_string_new("NRRD0004\ndimension: 3\nsizes: 2 1 1\ntype: uint8\n");
    g_string_append_printf(file, "encoding: %s\n\n", encoding);
    g_string_append_len(file, packed, (gssize)size);
    char *stream = file->str + file->len - size;
    const Settings *settings = naming(scratch_bytes("flip.nrrd", file->str, file->len), "");
    g_autoptr(Scene) whole = rig_scene(settings);
    for (size_t bit = 0; bit < 8 * size; bit++) {
        stream[bit / 8] = (char)(stream[bit / 8] ^ 1 << bit % 8);
        scratch_bytes("flip.nrrd", file->str, file->len);
        stream[bit / 8] = packed[bit / 8];
        g_autoptr(Scene) scene = scene_create(settings, NULL);
        g_assert_true(!scene || (scene_volume(scene)->samples[0] == 1 &&
                                 scene_volume(scene)->samples[1] == 2));
    }
}

static void test_damaged(void) {
    assert_flips_do_no_harm("gzip", BYTES(GZIP));
    assert_flips_do_no_harm("bzip2", BYTES(BZIP2));
}

// What follows a long comment must not be lost.
static void test_long_header(void) {
    g_autofree char *comment = g_strnfill(1 << 20, '#');
    g_autofree char *text =
        g_strconcat(BYTE_NRRD "data file: long.nhdr\n", comment, "\nbyte skip: 1\n", NULL);
    rig_refuses(NULL, naming(scratch_file("long.nhdr", text), ""),
                "long.nhdr:6: the header passes the limit");
}

// The sums and samples were read with Python's gzip and array modules.
static void test_real_files(void) {
    static const struct {
        const char *path;
        vec3s size;
        double sum;
        size_t place;
        float sample;
    } files[] = {{"data/scenes/volumes/stent.nrrd", {{128, 256, 128}}, 148470906, 2097176, 250},
                 {"data/scenes/volumes/HeadMRVolume.mhd", {{192, 168, 248}}, 3058332, 63524, 159}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        const char *path = shared_path(files[i].path);
        if (!path)
            return;
        g_autoptr(Scene) scene = rig_scene(naming(path, ""));
        const Volume *volume = scene_volume(scene);
        double sum = 0;
        for (size_t at = 0, count = volume_sample_count(volume); at < count; at++)
            sum += volume->samples[at];
        g_assert_cmpfloat(sum, ==, files[i].sum);
        g_assert_cmpfloat(volume->samples[files[i].place], ==, files[i].sample);
        g_assert_true(glms_vec3_eqv(box_size(scene->bounds), files[i].size));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/volume-files/forms", test_forms);
    g_test_add_func("/volume-files/raw", test_raw);
    g_test_add_func("/volume-files/directions", test_directions);
    g_test_add_func("/volume-files/errors", test_errors);
    g_test_add_func("/volume-files/ranges", test_ranges);
    g_test_add_func("/volume-files/cut", test_cut);
    g_test_add_func("/volume-files/damaged", test_damaged);
    g_test_add_func("/volume-files/long-header", test_long_header);
    g_test_add_func("/volume-files/real", test_real_files);
    return rig_run();
}
