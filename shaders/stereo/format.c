#include "shaders/stereo/format.h"

#include "shaders/shading/linear_light.h"

DisplayFormat format_read(const Settings *settings) {
    DisplayFormat format = {settings_choice(settings, "stereo"),
                            settings_choice(settings, "stereo.colours"),
                            settings_boolean(settings, "stereo.swap"),
                            .gamma = settings_number(settings, "display.gamma")};
    format.squeezed = format_is_split(format) && settings_boolean(settings, "stereo.squeeze");
    return format;
}

bool format_is_plain(DisplayFormat format) {
    return format.mode == STEREO_OFF && format.gamma == 0;
}

bool format_is_split(DisplayFormat format) {
    return format.mode == STEREO_SIDE_BY_SIDE || format.mode == STEREO_TOP_AND_BOTTOM;
}

int format_columns(DisplayFormat format) {
    return 1 + (format.mode == STEREO_SIDE_BY_SIDE && !format.squeezed);
}

int format_rows(DisplayFormat format) {
    return 1 + (format.mode == STEREO_TOP_AND_BOTTOM && !format.squeezed);
}

int format_sides(DisplayFormat format) {
    return format.mode == STEREO_OFF ? 1 : 2;
}

int format_eye(DisplayFormat format, int side) {
    return format.mode == STEREO_OFF ? 0 : side == format.swapped ? -1 : 1;
}

bool format_is_grey(DisplayFormat format, int side) {
    return format.mode == STEREO_ANAGLYPH &&
           (format.colours == ANAGLYPH_GREY || (format.colours == ANAGLYPH_HALF && side == 0));
}

// Of an odd squeezed size, the second half has the pixel that is left over.
Rectangle format_place(DisplayFormat format, int side, int width, int height) {
    Rectangle place = {0, 0, width, height};
    if (format.mode == STEREO_SIDE_BY_SIDE) {
        place.x = side * (format.squeezed ? width / 2 : width);
        place.width = format.squeezed ? (width + side) / 2 : width;
    } else if (format.mode == STEREO_TOP_AND_BOTTOM) {
        place.y = side * (format.squeezed ? height / 2 : height);
        place.height = format.squeezed ? (height + side) / 2 : height;
    }
    return place;
}

// As output.frag does.
static void put_side(DisplayFormat format, int side, const Image *from, Image *to) {
    Rectangle place = format_place(format, side, from->width, from->height);
    int across = 1 + (place.width < from->width), down = 1 + (place.height < from->height);
    bool anaglyph = format.mode == STEREO_ANAGLYPH, grey = format_is_grey(format, side);
    int rows = 1 + (format.mode == STEREO_INTERLEAVED);
    for (int y = rows > 1 ? side : 0; y < place.height; y += rows)
        for (int x = 0; x < place.width; x++) {
            const uint8_t *a =
                from->pixels + 4 * ((size_t)y * down * from->width + (size_t)x * across);
            const uint8_t *b =
                from->pixels +
                4 * ((size_t)MIN((y + 1) * down - 1, from->height - 1) * from->width +
                     MIN((x + 1) * across - 1, from->width - 1));
            uint8_t *pixel = to->pixels + 4 * ((size_t)(place.y + y) * to->width + place.x + x);
            for (int k = anaglyph ? side : 0; k < (anaglyph && side == 0 ? 1 : 3); k++)
                pixel[k] = (uint8_t)(grey ? (299 * a[0] + 587 * a[1] + 114 * a[2] + 500) / 1000
                                          : (a[k] + b[k] + 1) / 2);
            pixel[3] = 255;
        }
}

Image *format_combine(DisplayFormat format, Image *const sides[2]) {
    Image *image =
        image_new(sides[0]->width * format_columns(format), sides[0]->height * format_rows(format));
    for (int side = 0; side < format_sides(format); side++)
        put_side(format, side, sides[side], image);
    if (format.gamma == 0)
        return image;
    uint8_t corrected[256];
    for (int level = 0; level < 256; level++)
        corrected[level] =
            (uint8_t)lroundf(255 * powf(linear_light(level / 255.0f), 1 / format.gamma));
    for (size_t i = 0; i < (size_t)4 * image->width * image->height; i++)
        image->pixels[i] = corrected[image->pixels[i]];
    return image;
}
