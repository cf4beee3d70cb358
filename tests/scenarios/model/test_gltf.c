// What the glTF specification says of a still model's shape and base colour.
#include "tests/scenarios/fixtures.h"

// Accessors of a unit square: 0 positions, 1 the same in 16 bits, 2 texture places, 3 a strip's
// indices, 4 four bytes for each corner (0, 0, 0, 255 on the right), 5 zeros, 6 sparse.
static const struct {
    float positions[12];
    uint16_t shorts[16];
    float places[8];
    uint8_t strip[4], bytes[16];
} data = {{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0},
          {0, 0, 0, 0, 65535, 0, 0, 0, 65535, 65535, 0, 0, 0, 65535, 0, 0},
          {0, 0, 1, 0, 1, 1, 0, 1},
          {0, 1, 3, 2},
          {[7] = 255, [11] = 255}};

#define FAN "'mode':6,'attributes':{'POSITION':0,'TEXCOORD_0':2}"
#define TEXTURE(more) "'pbrMetallicRoughness':{'baseColorTexture':{'index':0" more "}}"

// The texture is solid red on the left, and blue with this alpha on the right.
static const char *write_gltf(const char *node, const char *primitive, const char *material,
                              const char *more) {
    g_autoptr(Image) image = image_new(8, 1);
    for (size_t x = 0; x < 8; x++)
        memcpy(image->pixels + 4 * x,
               x < 4                  ? "\xff\0\0\xff"
               : strstr(more, "haze") ? "\0\0\xff\x80"
                                      : "\0\0\xff\0",
               4);
    g_assert_true(image_write_png(image, scratch_path("halves.png"), NULL));
    g_autofree char *encoded = g_base64_encode((const guchar *)&data, sizeof data);
    g_autofree char *text = g_strdup_printf(
        "{'asset':{'version':'2.0'},'nodes':[{'mesh':0%s},{'translation':[0,5,0]}],"
        "'meshes':[{'primitives':[{'material':0,%s}]}],'materials':[{%s}],"
        "'textures':[{'source':0%s}],'images':[{'uri':'halves.png'}],'accessors':["
        "{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
        "{'bufferView':1,'componentType':5123,'normalized':true,'count':4,'type':'VEC3'},"
        "{'bufferView':0,'byteOffset':80,'componentType':5126,'count':4,'type':'VEC2'},"
        "{'bufferView':0,'byteOffset':112,'componentType':5121,'count':4,'type':'SCALAR'},"
        "{'bufferView':0,'byteOffset':116,'componentType':5121,'normalized':true,'count':4,'type':'"
        "VEC4'},"
        "{'componentType':5121,'count':4,'type':'VEC4'},"
        "{'componentType':5126,'count':4,'type':'VEC3','sparse':{'count':1,'indices':{'bufferView':"
        "0,"
        "'byteOffset':113,'componentType':5121},'values':{'bufferView':0,'byteOffset':12}}}],"
        "'bufferViews':[{'buffer':0,'byteLength':132},{'buffer':0,'byteOffset':48,'byteLength':32,'"
        "byteStride':8}],"
        "'buffers':[{'byteLength':132,'uri':'data:;base64,%s'}]%s}",
        node, primitive, material, strstr(more, "samplers") ? ",'sampler':0" : "", encoded, more);
    return scratch_file("a.gltf", g_strdelimit(text, "'", '"'));
}

static Scene *load(const char *node, const char *primitive, const char *material,
                   const char *more) {
    return make_scene("scenario=model", "model.fit=false",
                      assign("model.file", write_gltf(node, primitive, material, more)));
}

// As seen from +Z, where back faces count against it.
static double area_of(const Scene *scene) {
    const Mesh *mesh = scene->objects[0].mesh;
    double area = 0;
    for (const uint32_t *c = mesh->indices; c < mesh->indices + 3 * mesh->triangle_count; c += 3) {
        vec3s first = mesh->vertices[c[0]].position;
        area += glms_vec3_cross(glms_vec3_sub(mesh->vertices[c[1]].position, first),
                                glms_vec3_sub(mesh->vertices[c[2]].position, first))
                    .z /
                2;
    }
    return area;
}

static void shapes_are_right(void) {
    const struct {
        const char *node, *primitive, *more;
        float right, top, area;
    } cases[] = {{"", FAN, "", 1, 1, 1},
                 {"", "'mode':5,'indices':3,'attributes':{'POSITION':1}",
                  ",'extensionsRequired':['KHR_mesh_quantization']", 1, 1, 1},
                 {",'scale':[-2,1,1]", FAN, "", 0, 1, 2},
                 {",'rotation':[0,0,0.70710678,0.70710678],'scale':[3,1,1]", FAN, "", 0, 3, 3},
                 {",'weights':[2]", FAN ",'targets':[{'POSITION':6}]", "", 3, 1, 2},
                 {",'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':0}}}", FAN,
                  "", 2, 2, 1},
                 {",'skin':0,'translation':[9,9,9]",
                  "'mode':6,'attributes':{'POSITION':0,'JOINTS_0':5,'WEIGHTS_0':4}",
                  ",'skins':[{'joints':[1]}]", 1, 6, 1},
                 {"", FAN, ",'scene':1,'scenes':[{'nodes':[1]},{'nodes':[0]}]", 1, 1, 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Scene) scene = load(cases[i].node, cases[i].primitive, "", cases[i].more);
        g_assert_cmpfloat(
            glms_vec3_distance(scene->bounds.high, XYZ(cases[i].right, cases[i].top, 0)), <, 1e-5);
        g_assert_cmpfloat_with_epsilon(area_of(scene), cases[i].area, 1e-5);
        g_assert_false(scene->objects[0].mesh->two_sided);
    }
}

// `expected` has r or b for four places along the diagonal from (0, 0).
static void assert_colours(const char *material, const char *more, const char *expected) {
    g_autoptr(Scene) scene =
        load("", "'mode':6,'attributes':{'POSITION':0,'TEXCOORD_1':2}", material, more);
    const Mesh *mesh = scene->objects[0].mesh;
    for (int i = 0; i < 4; i++) {
        vec2s place =
            glms_vec2_lerp(mesh->vertices[0].texture, mesh->vertices[2].texture, (i + 0.5f) / 4);
        g_assert_cmpint(*mesh_texel(mesh, place) ? 'r' : 'b', ==, expected[i]);
    }
}

#define MOVED(how) TEXTURE(",'extensions':{'KHR_texture_transform':{'texCoord':1," how "}}")

static void textures_are_placed(void) {
    assert_colours(TEXTURE(",'texCoord':1"), "", "rrbb");
    assert_colours(MOVED("'scale':[2,1]"), "", "rbrb");
    assert_colours(MOVED("'scale':[2,1]"), ",'samplers':[{'wrapS':33071}]", "rbbb");
    assert_colours(MOVED("'scale':[2,1]"), ",'samplers':[{'wrapS':33648}]", "rbbr");
    assert_colours(MOVED("'rotation':1.5707963"), "", "rrbb");
    assert_colours(MOVED("'rotation':-1.5707963"), "", "bbrr");
    assert_colours(MOVED("'scale':[0.25,1],'offset':[0.6,0]"), "", "bbbb");
}

static void alpha_is_honoured(void) {
    const struct {
        const char *primitive, *material, *more;
        float area, opacity;
    } cases[] = {{FAN, TEXTURE(""), "", 1, 1},
                 {FAN, "'alphaMode':'MASK'," TEXTURE(""), "", 0.5f, 1},
                 {FAN, "'alphaMode':'MASK','alphaCutoff':0.25," TEXTURE(""),
                  ",'samplers':[{'wrapS':33071}]", 0.53125f, 1},
                 {FAN,
                  "'alphaMode':'MASK'," TEXTURE(
                      ",'extensions':{'KHR_texture_transform':{'scale':[-2.5,1]}}"),
                  ",'samplers':[{'wrapS':33648,'magFilter':9728}]", 0.6f, 1},
                 {"'mode':6,'attributes':{'POSITION':0,'COLOR_0':4}",
                  "'alphaMode':'MASK','alphaCutoff':0.75", "", 0.25f, 1},
                 {FAN, "'alphaMode':'BLEND'," TEXTURE(""), "", 0.5f, 1},
                 {FAN, "'alphaMode':'BLEND'," TEXTURE(""), ",'extras':'haze'", 1, 0.999f},
                 {FAN,
                  "'pbrMetallicRoughness':{'metallicFactor':0},'extensions':{'KHR_materials_"
                  "transmission':{'transmissionFactor':1}}",
                  "", 1, 0.3f}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Scene) scene = load("", cases[i].primitive, cases[i].material, cases[i].more);
        g_assert_cmpfloat_with_epsilon(area_of(scene), cases[i].area, 1e-4);
        g_assert_cmpfloat_with_epsilon(scene->objects[0].opacity, cases[i].opacity, 1e-4);
    }
}

static void omissions_are_named(void) {
    const char *path = write_gltf("", FAN, "'normalTexture':{'index':0}",
                                  ",'extensionsUsed':['ACME_fur'],'animations':[{}]");
    g_autofree char *lines = output_of("sightline", "inspect", path);
    assert_contains(
        lines, "left out: the extension ACME_fur\nleft out: animation\nleft out: normal maps\n");
    const char *study =
        scratch_file("study.yaml", "settings: {scenario: model, model.file: a.gltf, model.targets: "
                                   "[a], tasks: [pick-target]}\n");
    g_auto(Outcome) checked = run_program("sightline", "check", study);
    assert_contains(checked.err,
                    "a.gltf is shown without: the extension ACME_fur; animation; normal maps.");
    const char *const faults[][4] = {
        {"", FAN, ",'extensionsRequired':['ACME_fur']", "requires the extension ACME_fur"},
        {",'children':[0]", FAN, ",'scenes':[{'nodes':[0]}]", "circle"},
        {",'scale':2", FAN, "", "\"scale\" has the wrong type"},
        {"", "'attributes':{'POSITION':9}", "", "number 9 of its accessors"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_refused(
            faults[i][3], "scenario=model",
            assign("model.file", write_gltf(faults[i][0], faults[i][1], "", faults[i][2])));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gltf/shapes", shapes_are_right);
    g_test_add_func("/gltf/textures", textures_are_placed);
    g_test_add_func("/gltf/alpha", alpha_is_honoured);
    g_test_add_func("/gltf/omissions", omissions_are_named);
    return g_test_run();
}
