#include "harness/screens/document.h"

#include "base/text.h"
#include "harness/screens/markdown.h"

static const Type BODY = {20, .kind = TEXT_FORMATTED};

struct Document {
    GArray *blocks;
    Picture **pictures; // for each block; NULL for most
};

static Picture *load_picture(Block *block, const Settings *strings) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Image) image = image_read(block->path, &error);
    if (image)
        return picture_new(image);
    g_printerr("%s\n", error->message);
    g_autofree char *name = g_path_get_basename(block->path);
    g_autofree char *notice =
        text_fill(settings_text(strings, "form.missing_picture"), "file", name, NULL);
    g_string_assign(block->text, notice);
    return NULL;
}

Document *document_new(const char *text, const char *folder, const Settings *strings) {
    Document *document = g_new(Document, 1);
    document->blocks = markdown_blocks(text, folder);
    document->pictures = g_new0(Picture *, document->blocks->len);
    for (guint i = 0; i < document->blocks->len; i++) {
        Block *block = &g_array_index(document->blocks, Block, i);
        if (block->kind == BLOCK_PICTURE)
            document->pictures[i] = load_picture(block, strings);
    }
    return document;
}

void document_free(Document *document) {
    for (guint i = 0; i < document->blocks->len; i++)
        picture_free(document->pictures[i]);
    g_free(document->pictures);
    g_array_unref(document->blocks);
    g_free(document);
}

static double draw_item(const Block *item, const Canvas *canvas, Area row) {
    double indent = 36 * (item->level + 1);
    if (item->number < 0) {
        canvas_box(canvas, area_around(row.x + indent - 19, row.y + 15, 3.5), 4,
                   item->level % 2 ? COLOUR_BACKGROUND : COLOUR_MUTED, COLOUR_MUTED);
    } else {
        g_autofree char *number = g_strdup_printf(canvas->mirrored ? ".%d" : "%d.", item->number);
        canvas_text(canvas, number, (Type){BODY.size, .alignment = ALIGN_END}, COLOUR_MUTED,
                    (Area){row.x + indent - 60, row.y, 50});
    }
    return canvas_text(canvas, item->text->str, BODY, COLOUR_BODY,
                       (Area){row.x + indent, row.y, row.width - indent});
}

static double draw_figure(Picture *picture, const char *caption, const Canvas *canvas, Area row) {
    if (!picture)
        return canvas_text(canvas, caption, (Type){BODY.size}, COLOUR_ALERT, row);
    Area area = picture_fit(picture, row.width, canvas_whole(canvas).height / 2);
    area.x = row.x + (row.width - area.width) / 2;
    area.y = row.y;
    picture_draw(picture, canvas, area);
    if (!*caption)
        return area.height;
    row.y += area.height + 8;
    Type type = {16, false, ALIGN_MIDDLE, TEXT_FORMATTED};
    return area.height + 8 + canvas_text(canvas, caption, type, COLOUR_MUTED, row);
}

static double gap_between(const Block *above, const Block *below) {
    if (below->kind == BLOCK_HEADING)
        return 28;
    if (above->kind == BLOCK_PICTURE || below->kind == BLOCK_PICTURE)
        return 22;
    bool list = above->kind == BLOCK_ITEM && below->kind == BLOCK_ITEM;
    return list || above->kind == BLOCK_HEADING ? 8 : 16;
}

double document_draw(const Document *document, const Canvas *canvas, Area column) {
    Area row = column;
    for (guint i = 0; i < document->blocks->len; i++) {
        const Block *block = &g_array_index(document->blocks, Block, i);
        const char *text = block->text->str;
        row.y += i ? gap_between(block - 1, block) : 0;
        Type heading = {MAX(BODY.size, 31 - 4 * block->level), true, .kind = TEXT_FORMATTED};
        if (block->kind == BLOCK_PICTURE)
            row.y += draw_figure(document->pictures[i], text, canvas, row);
        else if (block->kind == BLOCK_ITEM)
            row.y += draw_item(block, canvas, row);
        else if (block->kind == BLOCK_HEADING)
            row.y += canvas_text(canvas, text, heading, COLOUR_BRIGHT, row);
        else
            row.y += canvas_text(canvas, text, BODY, COLOUR_BODY, row);
    }
    return row.y - column.y;
}
