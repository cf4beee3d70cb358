#include "harness/screens/markdown.h"

#include <stdbool.h>
#include <string.h>

enum {
    DEEPEST_ITEM = 3,
    LONGEST_PICTURE_NOTATION = 4096 // bytes; keeps the search for its end linear
};

typedef struct {
    GArray *blocks;
    const char *folder;
    bool open;                     // the next line may continue the last block
    int indents[DEEPEST_ITEM + 1]; // of the list's levels so far
    int numbers[DEEPEST_ITEM + 1]; // the last at each level
} MarkdownReader;

static void clear_block(void *data) {
    Block *block = data;
    g_string_free(block->text, TRUE);
    g_free(block->path);
}

static Block *last_block(const MarkdownReader *reader) {
    GArray *blocks = reader->blocks;
    return blocks->len ? &g_array_index(blocks, Block, blocks->len - 1) : NULL;
}

static void start_block(MarkdownReader *reader, Block block) {
    block.text = block.text ? block.text : g_string_new(NULL);
    g_array_append_val(reader->blocks, block);
    reader->open = block.kind != BLOCK_PICTURE;
}

static void add_words(MarkdownReader *reader, const char *start, const char *end) {
    g_autofree char *words = g_strstrip(g_strndup(start, end - start));
    if (!*words)
        return;
    if (!reader->open)
        start_block(reader, (Block){BLOCK_PARAGRAPH});
    GString *text = last_block(reader)->text;
    gunichar before = text->len ? g_utf8_get_char(g_utf8_prev_char(text->str + text->len)) : '\n';
    // Chinese and Japanese put no space between words, so none where a line was wrapped.
    if (before != '\n' && !(g_unichar_iswide(before) && g_unichar_iswide(g_utf8_get_char(words))))
        g_string_append_c(text, ' ');
    g_string_append(text, words);
}

// The bracket that closes the one at `start`, or NULL.
static const char *closing(const char *start, char close) {
    int depth = 0;
    for (const char *at = start; *at && at - start < LONGEST_PICTURE_NOTATION; at++) {
        depth += (*at == *start) - (*at == close);
        if (depth == 0)
            return at;
    }
    return NULL;
}

// Reads ![caption](file) at `start`, and gives what follows it; or NULL.
static const char *read_picture(const char *start, const char *folder, Block *picture) {
    const char *middle = g_str_has_prefix(start, "![") ? closing(start + 1, ']') : NULL;
    const char *end = middle && middle[1] == '(' ? closing(middle + 1, ')') : NULL;
    if (!end)
        return NULL;
    g_autofree char *name = g_strstrip(g_strndup(middle + 2, end - middle - 2));
    g_autofree char *base = g_canonicalize_filename(folder ? folder : ".", NULL);
    *picture = (Block){BLOCK_PICTURE, .text = g_string_new_len(start + 2, middle - start - 2),
                       .path = g_canonicalize_filename(name, base)};
    return end + 1;
}

static void add_content(MarkdownReader *reader, const char *start) {
    const char *at = start;
    while (*at) {
        Block picture;
        const char *after = read_picture(at, reader->folder, &picture);
        if (after) {
            add_words(reader, start, at);
            start_block(reader, picture);
            start = at = after;
        } else if (*at == '`' && strchr(at + 1, '`')) {
            at = strchr(at + 1, '`') + 1;
        } else {
            at += *at == '\\' && at[1] ? 2 : 1;
        }
    }
    bool backslash = g_str_has_suffix(start, "\\") && !g_str_has_suffix(start, "\\\\");
    add_words(reader, start, at - backslash);
    if (reader->open && (backslash || g_str_has_suffix(start, "  ")))
        g_string_append_c(last_block(reader)->text, '\n');
}

static void start_item(MarkdownReader *reader, int indent, int number) {
    const Block *last = last_block(reader);
    int previous = last && last->kind == BLOCK_ITEM ? last->level : -1, level = 0;
    while (level <= previous && level < DEEPEST_ITEM && indent >= reader->indents[level] + 2)
        level++;
    if (number >= 0 && level <= previous && reader->numbers[level] >= 0)
        number = reader->numbers[level] + 1;
    reader->indents[level] = indent;
    reader->numbers[level] = number;
    start_block(reader, (Block){BLOCK_ITEM, level, number});
}

static void read_line(MarkdownReader *reader, const char *line) {
    int indent = 0;
    for (; *line == ' ' || *line == '\t'; line++)
        indent += *line == '\t' ? 4 : 1;
    int hashes = (int)strspn(line, "#"), digits = (int)strspn(line, "0123456789");
    int number = digits >= 1 && digits <= 3 ? (int)g_ascii_strtoll(line, NULL, 10) : -1;
    // A wrapped sentence may happen to put "20. " at the start of a line.
    bool in_paragraph = reader->open && last_block(reader)->kind == BLOCK_PARAGRAPH;
    if (!*line) {
        reader->open = false;
    } else if (hashes >= 1 && hashes <= 6 && line[hashes] == ' ') {
        start_block(reader, (Block){BLOCK_HEADING, hashes});
        add_content(reader, line + hashes);
        reader->open = false;
    } else if (strchr("-*+", *line) && line[1] == ' ') {
        start_item(reader, indent, -1);
        add_content(reader, line + 1);
    } else if (number >= 0 && (line[digits] == '.' || line[digits] == ')') &&
               line[digits + 1] == ' ' && (number == 1 || !in_paragraph)) {
        start_item(reader, indent, number);
        add_content(reader, line + digits + 1);
    } else {
        add_content(reader, line);
    }
}

GArray *markdown_blocks(const char *text, const char *folder) {
    MarkdownReader reader = {.blocks = g_array_new(FALSE, FALSE, sizeof(Block)), .folder = folder};
    g_array_set_clear_func(reader.blocks, clear_block);
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    for (const char *at = valid; *at;) {
        g_autofree char *line = g_strndup(at, strcspn(at, "\r\n"));
        read_line(&reader, line);
        at += strlen(line);
        at += *at == '\r';
        at += *at == '\n';
    }
    for (guint i = 0; i < reader.blocks->len; i++) {
        GString *words = g_array_index(reader.blocks, Block, i).text;
        g_string_truncate(words, strlen(g_strchomp(words->str)));
    }
    return reader.blocks;
}
