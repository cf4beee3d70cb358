#include "base/io/json.h"

static void writes_valid_json(void) {
    g_autoptr(JsonNode) root = json_node_init_array(json_node_alloc(), NULL);
    json_node_take_array(root, json_array_new());
    JsonArray *array = json_node_get_array(root);
    json_array_add_double_element(array, 1e30);
    json_array_add_string_element(array, "\x1f \"\u738b\" 1.50,\n");
    json_array_add_double_element(array, 8);
    json_array_add_double_element(array, -1e-6);
    g_autofree char *text = json_document_text(root);
    g_assert_cmpstr(text, ==,
                    "[\n  1e+30,\n  \"\\u001f \\\"\u738b\\\" 1.50,\\n\",\n  8,\n  -1e-06\n]\n");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/valid", writes_valid_json);
    return g_test_run();
}
