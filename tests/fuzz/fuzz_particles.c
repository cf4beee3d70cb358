// The readers of all particle formats. The first byte says which, as it would in a real file.
#include "scenarios/particles/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_cloud(const Cloud *cloud) {
    g_assert_true(cloud->values->len == 0 || cloud->values->len == cloud->spheres->len);
    for (int i = 0; i < cloud_count(cloud); i++) {
        vec4s sphere = cloud_sphere(cloud, i);
        g_assert_true(isfinite(sphere.x + sphere.y + sphere.z) && sphere.w >= 0);
    }
}

// Returns the number of steps, or -1 if the file is refused.
static int read_all(const ParticleFormat *format, GBytes *bytes, bool skipping) {
    g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    WantedColumn wanted = {(const char *[]){"v", "type", "chain", NULL}, false, labels};
    g_autoptr(ParticleReader) reader = particle_reader_open(format, "fuzz", bytes, NULL);
    while (!reader->ended) {
        g_autoptr(Cloud) cloud = cloud_new(&wanted);
        g_autoptr(GError) error = NULL;
        bool read = particle_reader_next(reader, skipping ? NULL : cloud, &error);
        g_assert_true(read == !error);
        if (!read)
            return -1;
        check_cloud(cloud);
    }
    return reader->steps_read;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char first = size ? (char)data[0] : '0';
    const ParticleFormat *format = particle_format_of(first == '<'             ? "input.vtp"
                                                      : first == 'p'           ? "input.ply"
                                                      : first == 'd'           ? "input.cif"
                                                      : first == 'G'           ? "input.gro"
                                                      : first == '#'           ? "input.vtk"
                                                      : first == 'I'           ? "input.dump"
                                                      : g_ascii_isupper(first) ? "input.pdb"
                                                      : g_ascii_islower(first) ? "input.csv"
                                                                               : "input.xyz");
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    int steps = read_all(format, bytes, false);
    g_assert_true(steps < 0 || read_all(format, bytes, true) == steps);
    return 0;
}
