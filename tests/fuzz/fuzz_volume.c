#include "scenarios/volume/formats.h"
#include "scenarios/volume/layout.h"
#include "scenarios/volume/transfer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_vtk(GBytes *bytes) {
    g_autoptr(GError) error = NULL;
    g_auto(VolumeLayout) layout = volume_layout_start("VTK");
    g_autoptr(Volume) volume = vtk_grid_check(bytes, "input", &error)
                                   ? vtk_grid_read(bytes, "input", &layout, &error)
                                   : NULL;
    g_assert_true(!volume != !error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    if (size > 0 && (data[0] == '#' || data[0] == '<')) {
        read_vtk(bytes);
        return 0;
    }
    g_autoptr(GError) error = NULL;
    g_auto(VolumeLayout) layout = volume_layout_start("any");
    bool nifti = size > 3 && data[1] <= 2;
    g_autoptr(Header) header = nifti ? NULL : header_open(bytes, "input", &error);
    bool nrrd = size > 1 && data[1] == 'R';
    bool parsed = nifti ? nifti_parse(bytes, "input", &layout, &error)
                        : header && (nrrd ? nrrd_parse : metaimage_parse)(header, &layout, &error);
    g_assert_true(parsed == !error);
    // The files that a header names are not the fuzzer's to open.
    if (!parsed || layout.files->len)
        return 0;
    g_autoptr(Volume) volume = samples_read(&layout, bytes, "input", &error);
    g_assert_true(!volume != !error);
    if (volume && volume->low < volume->high)
        transfer_choose(volume);
    return 0;
}
