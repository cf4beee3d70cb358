// NIfTI-1 and NIfTI-2 headers, as nifti1.h and nifti2.h define them.
#include "scenarios/volume/formats.h"

#include <math.h>
#include <nifti2_io.h>
#include <string.h>

// In the order of SampleType.
static const int datatypes[SAMPLE_TYPES] = {DT_UINT8, DT_INT8,   DT_UINT16, DT_INT16,   DT_UINT32,
                                            DT_INT32, DT_UINT64, DT_INT64,  DT_FLOAT32, DT_FLOAT64};

// The fields that are used here.
static nifti_2_header widen(const nifti_1_header *old) {
    nifti_2_header header = {.datatype = old->datatype,
                             .vox_offset = old->vox_offset >= 0 && old->vox_offset < 1e12f
                                               ? (int64_t)old->vox_offset
                                               : -1,
                             .scl_slope = old->scl_slope,
                             .scl_inter = old->scl_inter,
                             .qform_code = old->qform_code,
                             .sform_code = old->sform_code,
                             .quatern_b = old->quatern_b,
                             .quatern_c = old->quatern_c,
                             .quatern_d = old->quatern_d};
    memcpy(header.magic, old->magic, sizeof old->magic);
    for (int i = 0; i < 8; i++) {
        header.dim[i] = old->dim[i];
        header.pixdim[i] = old->pixdim[i];
    }
    for (int i = 0; i < 4; i++) {
        header.srow_x[i] = old->srow_x[i];
        header.srow_y[i] = old->srow_y[i];
        header.srow_z[i] = old->srow_z[i];
    }
    return header;
}

// Its first number is its own size, which tells the version and the byte order.
static bool take_header(GBytes *head, nifti_2_header *header, VolumeLayout *layout) {
    size_t size = 0;
    const void *bytes = g_bytes_get_data(head, &size);
    nifti_1_header old;
    if (size < sizeof old)
        return false;
    layout->big_endian = binary_bits(bytes, 4, true) <= sizeof *header;
    layout->header_length = binary_bits(bytes, 4, layout->big_endian);
    int version = layout->header_length == sizeof old ? 1 : 2;
    if (version == 2 && (layout->header_length != sizeof *header || size < sizeof *header))
        return false;
    void *own = version == 1 ? (void *)&old : header;
    memcpy(own, bytes, layout->header_length);
    if (layout->big_endian != (G_BYTE_ORDER == G_BIG_ENDIAN))
        swap_nifti_header(own, version);
    if (version == 1)
        *header = widen(&old);
    const char *magic = header->magic;
    return magic[0] == 'n' && (magic[1] == '+' || magic[1] == 'i') && magic[2] == '0' + version;
}

static bool read_size(const nifti_2_header *header, VolumeLayout *layout, Location where,
                      GError **error) {
    if (header->dim[0] < 3 || header->dim[0] > 7)
        return fail_input(error, where, "the image has %.15g dimensions. Save a volume with 3.",
                          (double)header->dim[0]);
    for (int axis = 4; axis <= header->dim[0]; axis++)
        if (header->dim[axis] > 1)
            return fail_input(error, where, "the image has %.15g %s. Save one of them.",
                              (double)header->dim[axis], axis == 4 ? "time points" : "channels");
    double size[3] = {(double)header->dim[1], (double)header->dim[2], (double)header->dim[3]};
    return volume_layout_set_size(layout, size, where, error);
}

// The sform comes before the qform. Both give right, anterior and superior, where a layout has
// left, posterior and superior. Without either, only the spacing is known.
static bool read_axes(const nifti_2_header *header, VolumeLayout *layout, Location where,
                      GError **error) {
    double steps[3], axes[9];
    for (int axis = 0; axis < 3; axis++) {
        double step = fabs(header->pixdim[axis + 1]);
        steps[axis] = step > 0 ? step : 1;
    }
    if (header->sform_code <= 0 && header->qform_code <= 0)
        return volume_layout_set_spacing(layout, steps, where, error);
    nifti_dmat44 turn =
        nifti_quatern_to_dmat44(header->quatern_b, header->quatern_c, header->quatern_d, 0, 0, 0,
                                steps[0], steps[1], steps[2], header->pixdim[0] < 0 ? -1 : 1);
    for (size_t axis = 0; axis < 3; axis++) {
        bool affine = header->sform_code > 0;
        axes[3 * axis] = -(affine ? header->srow_x[axis] : turn.m[0][axis]);
        axes[3 * axis + 1] = -(affine ? header->srow_y[axis] : turn.m[1][axis]);
        axes[3 * axis + 2] = affine ? header->srow_z[axis] : turn.m[2][axis];
    }
    return volume_layout_set_axes(layout, axes, where, error);
}

// The samples of head.hdr are in head.img, or in head.img.gz.
static void add_image_file(const char *path, VolumeLayout *layout) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    const char *dot = g_strrstr(lower, ".hdr");
    size_t length = dot ? (size_t)(dot - lower) : strlen(path);
    g_autofree char *plain = g_strdup_printf("%.*s%s", (int)length, path,
                                             dot && path[length + 1] == 'H' ? ".IMG" : ".img");
    g_autofree char *packed = g_strconcat(plain, ".gz", NULL);
    bool unpacks =
        !g_file_test(plain, G_FILE_TEST_EXISTS) && g_file_test(packed, G_FILE_TEST_EXISTS);
    layout->encoding = unpacks ? ENCODING_DEFLATED : ENCODING_RAW;
    g_ptr_array_add(layout->files, g_strdup(unpacks ? packed : plain));
}

bool nifti_parse(GBytes *head, const char *path, VolumeLayout *layout, GError **error) {
    Location where = IN_FILE(path);
    nifti_2_header header;
    if (!take_header(head, &header, layout) || header.vox_offset < 0)
        return fail_input(error, where,
                          "this is no whole NIfTI header. Copy the file again, or convert it if it "
                          "is in the older Analyze format.");
    if (!read_size(&header, layout, where, error) || !read_axes(&header, layout, where, error))
        return false;
    int type = 0;
    while (type < SAMPLE_TYPES && datatypes[type] != header.datatype)
        type++;
    if (type == SAMPLE_TYPES)
        return fail_input(error, where,
                          "samples of the type %s cannot be read. Save one whole or real number "
                          "for each.",
                          nifti_datatype_string(header.datatype));
    layout->type = (SampleType)type;
    layout->slope = isfinite(header.scl_slope) ? header.scl_slope : 0;
    layout->intercept = isfinite(header.scl_inter) ? header.scl_inter : 0;
    if (header.magic[1] == 'i') {
        add_image_file(path, layout);
        layout->byte_skip = header.vox_offset;
    } else { // four bytes after the header say whether it has extensions
        layout->header_length = MAX((size_t)header.vox_offset, layout->header_length + 4);
    }
    return true;
}
