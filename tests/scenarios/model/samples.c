#include "tests/scenarios/model/samples.h"

#include "base/io/image.h"
#include "tests/support/bytes.h"
#include "tests/support/support.h"

#include <string.h>

// The first X is so small that, in binary, its first byte is a line feed.
static const float corners[4][3] = {{0x1.000014p-40f, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 4}};
static const uint32_t faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};

static const char obj[] =
    "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 4\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

static const char collada[] =
    "<?xml version='1.0' encoding='utf-8'?>\n"
    "<COLLADA xmlns='http://www.collada.org/2005/11/COLLADASchema' version='1.4.1'>\n"
    "<asset><up_axis>Z_UP</up_axis></asset><library_geometries><geometry id='g'><mesh>\n"
    "<source id='p'><float_array id='a' count='12'>0 0 0 1 0 0 0 2 0 0 0 4</float_array>\n"
    "<technique_common><accessor source='#a' count='4' stride='3'><param name='X' type='float'/>"
    "<param name='Y' type='float'/><param name='Z' type='float'/></accessor></technique_common>"
    "</source><vertices id='v'><input semantic='POSITION' source='#p'/></vertices>\n"
    "<triangles count='4'><input semantic='VERTEX' source='#v' offset='0'/>"
    "<p>0 2 1 0 1 3 0 3 2 1 2 3</p></triangles></mesh></geometry></library_geometries>\n"
    "<library_visual_scenes><visual_scene id='s'><node id='n1' name='Pump'>"
    "<instance_geometry url='#g'/></node></visual_scene></library_visual_scenes>\n"
    "<scene><instance_visual_scene url='#s'/></scene></COLLADA>\n";

static void append(GString *file, const void *bytes, size_t size) {
    g_string_append_len(file, bytes, (gssize)size);
}

static void append_number(GString *file, uint32_t number) {
    append(file, &number, sizeof number);
}

static void write_stl(GString *file, bool binary) {
    g_string_append_printf(file, "%-79s\n", "solid pump");
    if (binary)
        append_number(file, 4);
    for (int face = 0; face < 4; face++) {
        if (binary)
            append(file, (float[3]){0}, 12);
        else
            g_string_append(file, "facet normal 0 0 0\nouter loop\n");
        for (int i = 0; i < 3; i++) {
            const float *corner = corners[faces[face][i]];
            if (binary)
                append(file, corner, 12);
            else
                g_string_append_printf(file, "vertex %f %f %f\n", corner[0], corner[1], corner[2]);
        }
        append(file, binary ? "\0" : "endloop\nendfacet\n", binary ? 2 : 17);
    }
    g_string_append(file, binary ? "" : "endsolid\n");
}

static void write_ply(GString *file, bool binary) {
    g_string_append_printf(
        file,
        "ply\nformat %s 1.0\nelement vertex 4\nproperty float x\nproperty float "
        "y\nproperty float z\nproperty uchar red\nproperty uchar green\nproperty "
        "uchar blue\nelement face 4\nproperty list uchar int "
        "vertex_indices\nend_header\n",
        binary ? "binary_little_endian" : "ascii");
    for (int i = 0; i < 4; i++)
        if (binary) {
            append(file, corners[i], 12);
            append(file, "\xff\x80\x00", 3);
        } else
            g_string_append_printf(file, "%f %f %f 255 128 0\n", corners[i][0], corners[i][1],
                                   corners[i][2]);
    for (int i = 0; i < 4; i++)
        if (binary) {
            append(file, "\3", 1);
            append(file, faces[i], 12);
        } else
            g_string_append_printf(file, "3 %u %u %u\n", faces[i][0], faces[i][1], faces[i][2]);
}

// A node "Machine" holds "Pump", which is mirrored and has an embedded texture.
static void write_gltf(GString *file, bool binary) {
    g_autoptr(GString) data = g_string_new(NULL);
    append(data, corners, sizeof corners);
    append(data, faces, sizeof faces);
    append(data, (float[]){0, 1, 1, 1, 0, 0, 0.5f, 1}, 32);
    g_autoptr(GMappedFile) picture = g_mapped_file_new(write_picture("embedded.png"), FALSE, NULL);
    size_t picture_size = g_mapped_file_get_length(picture);
    append(data, g_mapped_file_get_contents(picture), picture_size);
    append(data, "\0\0", -data->len % 4);
    g_autofree char *encoded = g_base64_encode((const guchar *)data->str, data->len);
    g_autofree char *uri =
        g_strdup_printf(",'uri':'data:application/octet-stream;base64,%s'", encoded);
    g_autoptr(GString) json = g_string_new(NULL);
    g_string_printf(
        json,
        "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],"
        "'nodes':[{'name':'Machine','children':[1]},{'name':'Pump','mesh':0,'scale':[-1,1,1]}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'TEXCOORD_0':2},'indices':1,"
        "'material':0}]}],'materials':[{'alphaMode':'BLEND','pbrMetallicRoughness':{"
        "'baseColorFactor':[1,0.214,0,0.5],'baseColorTexture':{'index':0}}}],"
        "'textures':[{'source':0}],'images':[{'bufferView':1,'mimeType':'image/png'}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
        "{'bufferView':0,'byteOffset':48,'componentType':5125,'count':12,'type':'SCALAR'},"
        "{'bufferView':0,'byteOffset':96,'componentType':5126,'count':4,'type':'VEC2'}],"
        "'bufferViews':[{'buffer':0,'byteLength':128},{'buffer':0,'byteOffset':128,"
        "'byteLength':%zu}],'buffers':[{'byteLength':%zu%s}]}",
        picture_size, data->len, binary ? "" : uri);
    g_strdelimit(json->str, "'", '"');
    if (!binary) {
        g_string_append_printf(file, "%s\n", json->str);
        return;
    }
    append(json, "   ", -json->len % 4);
    append(file, "glTF\2\0\0", 8);
    append_number(file, 28 + json->len + data->len);
    append_number(file, json->len);
    g_string_append_printf(file, "JSON%s", json->str);
    append_number(file, data->len);
    append(file, "BIN", 4);
    append(file, data->str, data->len);
}

GBytes *sample_model(const char *name) {
    GString *file = g_string_new(NULL);
    bool binary = g_str_has_prefix(name, "binary") || g_str_has_suffix(name, ".glb");
    if (g_str_has_suffix(name, ".stl"))
        write_stl(file, binary);
    else if (g_str_has_suffix(name, ".ply"))
        write_ply(file, binary);
    else if (strstr(name, ".gl"))
        write_gltf(file, binary);
    else
        g_string_append(file, g_str_has_suffix(name, ".obj") ? obj : collada);
    return g_string_free_to_bytes(file);
}

const char *write_sample(const char *sample, const char *name) {
    g_autoptr(GBytes) bytes = sample_model(sample);
    return scratch_bytes(name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

const char *write_picture(const char *name) {
    g_autoptr(Image) image = image_new(1, 2);
    memcpy(image->pixels, (uint8_t[]){255, 0, 0, 255, 0, 0, 255, 255}, 8);
    const char *path = scratch_file(name, "");
    g_assert_true(image_write_png(image, path, NULL));
    return path;
}
