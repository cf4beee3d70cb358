#include "scenarios/volume/formats.h"
#include "scenarios/volume/layout.h"
#include "scenarios/volume/transfer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_auto(VolumeLayout) layout = volume_layout_start("either");
    g_autoptr(Header) header = header_open(bytes, "input", &error);
    bool nrrd = size > 1 && data[1] == 'R';
    bool parsed = header && (nrrd ? nrrd_parse : metaimage_parse)(header, &layout, &error);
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
