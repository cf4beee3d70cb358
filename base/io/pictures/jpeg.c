#include "base/io/pictures/decoder.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

typedef struct {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    bool needs_end_mark; // to show that nothing is missing
} JpegErrors;

static void escape(j_common_ptr jpeg) {
    longjmp(((JpegErrors *)jpeg->err)->escape, 1);
}

// Quirks of cameras and programs that leave every pixel as it was meant.
static bool is_harmless(const JpegErrors *errors) {
    int next_marker = errors->manager.msg_parm.i[1];
    switch (errors->manager.msg_code) {
    case JWRN_ADOBE_XFORM:
    case JWRN_JFIF_MAJOR:
    case JWRN_NOT_SEQUENTIAL:
        return true;
    case JWRN_EXTRANEOUS_DATA: // within a scan, it shows that the decoder has lost its place
        return next_marker < JPEG_RST0 || next_marker > JPEG_RST0 + 7;
    case JWRN_JPEG_EOF:
        return !errors->needs_end_mark;
    default:
        return false;
    }
}

// libjpeg only warns about missing or damaged data, and fills in with grey.
static void warn(j_common_ptr jpeg, int level) {
    if (level < 0 && !is_harmless((JpegErrors *)jpeg->err))
        escape(jpeg);
}

// Adobe's programs store each ink inverted, and so as the light that it lets through.
static void inks_to_light(Image *image, bool inverted) {
    uint8_t flip = inverted ? 0 : 0xff;
    const uint8_t *end = image->pixels + 4 * (size_t)image->width * image->height;
    for (uint8_t *pixel = image->pixels; pixel < end; pixel += 4) {
        for (int k = 0; k < 3; k++)
            pixel[k] = ((pixel[k] ^ flip) * (pixel[3] ^ flip) + 127) / 255;
        pixel[3] = 0xff;
    }
}

static void read_pixels(j_decompress_ptr jpeg, Image *image) {
    bool inks = jpeg->out_color_space == JCS_CMYK;
    if (!inks)
        jpeg->out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < jpeg->output_height) {
        JSAMPROW row = image->pixels + (size_t)jpeg->output_scanline * jpeg->output_width * 4;
        jpeg_read_scanlines(jpeg, &row, 1);
    }
    if (inks)
        inks_to_light(image, jpeg->saw_Adobe_marker);
}

Image *decoder_jpeg(ImageFile *file, GError **error) {
    JpegErrors errors = {.needs_end_mark = true};
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors.manager)};
    errors.manager.error_exit = escape;
    errors.manager.emit_message = warn;
    Image *volatile image = NULL;
    if (setjmp(errors.escape)) {
        char cause[JMSG_LENGTH_MAX];
        errors.manager.format_message((j_common_ptr)&jpeg, cause);
        jpeg_destroy_decompress(&jpeg);
        image_free(image);
        return decoder_damaged(file, cause, error);
    }
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, file->bytes, file->size);
    jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xffff);
    jpeg_read_header(&jpeg, TRUE);
    // A single Huffman scan that runs out of data draws a warning of its own.
    errors.needs_end_mark = jpeg_has_multiple_scans(&jpeg) || jpeg.arith_code;
    for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker; marker = marker->next)
        if (marker->data_length > 6 && memcmp(marker->data, "Exif", 5) == 0)
            decoder_read_exif(file, marker->data + 6, marker->data_length - 6);
    if (decoder_take_size(file, jpeg.image_width, jpeg.image_height, error)) {
        jpeg.scale_denom = file->probe ? 8 : 1;
        jpeg_calc_output_dimensions(&jpeg);
        image = image_new((int)jpeg.output_width, (int)jpeg.output_height);
        read_pixels(&jpeg, image);
    }
    jpeg_destroy_decompress(&jpeg);
    return image;
}
