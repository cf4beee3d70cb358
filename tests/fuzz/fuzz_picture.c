// Libraries decode the pixels. Ours are gzip's framing, EXIF, and the lengths of BMP and TGA.
#include "base/io/gzip.h"
#include "base/io/pictures/decoder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // With run lengths, a few bytes of BMP may rightly ask for a gigabyte.
    if (size > 23 && *data == 'B' && (data[19] | data[23]) > 3)
        return 0;
    decoder_read_exif(&(ImageFile){0}, data, size);
    g_autoptr(GBytes) packed = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = gzip_unpack(packed, "picture", 1 << 20, &error);
    g_autoptr(Image) image = bytes ? image_decode(g_bytes_get_data(bytes, NULL),
                                                  g_bytes_get_size(bytes), "picture", &error)
                                   : NULL;
    g_assert_true(!image != !error);
    return 0;
}
