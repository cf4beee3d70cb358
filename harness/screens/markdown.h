// The small part of Markdown that pages use. Whatever it does not know stays literal text.
// Blocks go by rules of our own, since CommonMark would take "> 5 mm" for a quotation.
#pragma once

#include <pango/pango.h>

typedef enum {
    BLOCK_PARAGRAPH,
    BLOCK_HEADING,
    BLOCK_ITEM,
    BLOCK_PICTURE,
} BlockKind;

typedef struct {
    BlockKind kind;
    int level;     // a heading's, from 1; an item's nesting, from 0
    int number;    // an item's, or -1 for a bullet
    GString *text; // with its emphasis still written out; a picture's caption
    char *path;    // a picture's
} Block;

// An array of Block. `text` and `folder` may be NULL.
GArray *markdown_blocks(const char *text, const char *folder);

// A key cap's text stands between these two: Unicode's isolates, so that it also keeps its own
// direction.
#define KEY_CAP_START 0x2068
#define KEY_CAP_END 0x2069

// The text to show, without the signs for emphasis and key caps, whose looks go to `attributes`.
char *markdown_emphasis(const char *text, PangoAttrList *attributes);
// Formatted text that shows any bytes as they are, without emphasis or pictures.
char *markdown_escape(const char *text);
