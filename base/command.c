#include "base/command.h"

#include "base/platform/signals.h"
#include "base/text.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

static const Command *running;

void command_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s\n", line);
}

char **command_parse(int argc, char **argv, const GOptionEntry *options, int least, int most,
                     GError **error) {
    g_autoptr(GOptionContext) context = g_option_context_new(running->arguments);
    g_autofree char *example = g_strdup_printf("Example:\n  %s\n", running->example);
    g_option_context_set_summary(context, running->summary);
    g_option_context_set_description(context, example);
    g_auto(GStrv) rest = NULL;
    const GOptionEntry others[] = {{G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &rest},
                                   {0}};
    g_option_context_add_main_entries(context, others, NULL);
    if (options)
        g_option_context_add_main_entries(context, options, NULL);

    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &cause)) {
        fail_input(error, NOWHERE, "%s. See `%s --help`.", cause->message, g_get_prgname());
        return NULL;
    }
    int count = rest ? (int)g_strv_length(rest) : 0;
    if (count < least || count > most) {
        fail_input(error, NOWHERE, "too %s arguments. Usage: %s %s\nExample: %s",
                   count < least ? "few" : "many", g_get_prgname(), running->arguments,
                   running->example);
        return NULL;
    }
    return rest ? g_steal_pointer(&rest) : g_new0(char *, 1);
}

static void print_usage(FILE *stream, const char *program, const char *summary,
                        const Command *const *commands) {
    fprintf(stream, "%s\n\nUsage: %s COMMAND [OPTION]...\n\n", summary, program);
    for (; *commands; commands++)
        fprintf(stream, "  %-10s %s\n", (*commands)->name, (*commands)->summary);
    fprintf(stream, "\n`%s COMMAND --help` gives the options and an example.\n", program);
}

static bool dispatch(const char *program, const Command *const *commands, int argc, char **argv,
                     GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (; *commands; commands++)
        if (strcmp((*commands)->name, argv[0]) == 0)
            running = *commands;
        else
            g_ptr_array_add(names, (gpointer)(*commands)->name);
    if (!running) {
        g_ptr_array_add(names, NULL);
        g_autofree char *remedy = text_suggest(argv[0], (const char *const *)names->pdata);
        return fail_input(error, NOWHERE, "unknown command \"%s\". %s", argv[0], remedy);
    }
    g_autofree char *name = g_strdup_printf("%s %s", program, running->name);
    g_set_prgname(name);
    if (!running->run(argc, argv, error))
        return false;
    if (fflush(stdout) != 0 || ferror(stdout))
        return fail_system(error, "cannot write the output: %s.", g_strerror(errno));
    return true;
}

int command_main(const char *program, const char *summary, const Command *const *commands, int argc,
                 char **argv) {
    // Characters only: numbers and sorting must not follow the locale.
    if (!setlocale(LC_CTYPE, "") || !g_get_charset(NULL))
        setlocale(LC_CTYPE, "C.UTF-8");
    signals_ignore_file_limit();
    if (argc < 2) {
        print_usage(stderr, program, summary, commands);
        return ERROR_INPUT;
    }
    if (text_index(argv[1], (const char *[]){"--help", "-h", "help", NULL}) >= 0) {
        print_usage(stdout, program, summary, commands);
        return 0;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("%s %s\n", program, SIGHTLINE_VERSION);
        return 0;
    }
    g_autoptr(GError) error = NULL;
    if (dispatch(program, commands, argc - 1, argv + 1, &error))
        return 0;
    command_say("%s: %s", program, error->message);
    return g_error_matches(error, SIGHTLINE_ERROR, ERROR_INPUT) ? ERROR_INPUT : ERROR_SYSTEM;
}
