#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"

const command_t commands[] = {
    {"solve", "INPUT [-o FILE]...", "find a labeling", 1, false},
    {"prove", "INPUT [-o FILE]...", "find a labeling, a valid bound, and an optimum if it can", 1, false},
    {"check", "INPUT FILE", "verify and recount a labeling or placements, and name each label at fault", 2,
     false},
    {"generate", "--points N -o FILE", "make a random map (.dat or .csv)", 0, true},
    {"export", "INPUT -o FILE", "write the problem as .dat, .graph, .lp or .mps", 1, true},
    {0}};

#define REFUSE(arguments, ...)                                                                               \
    (snprintf((arguments)->problem, sizeof(arguments)->problem, __VA_ARGS__), EXIT_USAGE)

bool option_applies(size_t row, const command_t *command) {
    return strstr(placard_describe("options", row, "commands"), command->name) != NULL;
}

typedef struct {
    char **next, **end;
    char name[64];
    const char *attached; /* what follows an = sign, or NULL */
} cursor_t;

static const char *take_value(cursor_t *cursor) {
    if (cursor->attached) return cursor->attached;
    return cursor->next < cursor->end ? *cursor->next++ : NULL;
}

static int set_option(arguments_t *arguments, placard *handle, cursor_t *cursor) {
    size_t row = 0;
    const char *name = NULL;
    while ((name = placard_describe("options", row, "name")) && strcmp(name, cursor->name) != 0) row++;
    if (!name) return REFUSE(arguments, "there is no option --%s", cursor->name);
    if (!arguments->command) return REFUSE(arguments, "the command must come before --%s", name);
    if (!option_applies(row, arguments->command))
        return REFUSE(arguments, "%s does not take --%s", arguments->command->name, name);
    const char *form = placard_describe("options", row, "value");
    const char *value = *form || cursor->attached ? take_value(cursor) : "true";
    if (!value) return REFUSE(arguments, "--%s needs a value: %s", name, form);
    placard_status status = placard_set(handle, name, value);
    if (status == PLACARD_OK) return EXIT_DONE;
    snprintf(arguments->problem, sizeof arguments->problem, "%s", placard_error(handle));
    return status == PLACARD_NO_MEMORY ? EXIT_BAD_INPUT : EXIT_USAGE;
}

static bool is_named(const cursor_t *cursor, const char *word, const char *long_name,
                     const char *short_word) {
    return strcmp(cursor->name, long_name) == 0 || (short_word && strcmp(word, short_word) == 0);
}

static int take_option(arguments_t *arguments, placard *handle, cursor_t *cursor, const char *word) {
    const char *name = word[1] == '-' ? word + 2 : "", *equals = strchr(name, '=');
    snprintf(cursor->name, sizeof cursor->name, "%.*s", (int)strcspn(name, "="), name);
    cursor->attached = equals ? equals + 1 : word[1] == 'o' && word[2] ? word + 2 : NULL;
    bool *flag = is_named(cursor, word, "json", NULL)      ? &arguments->json
                 : is_named(cursor, word, "quiet", "-q")   ? &arguments->quiet
                 : is_named(cursor, word, "help", "-h")    ? &arguments->help
                 : is_named(cursor, word, "version", "-V") ? &arguments->version
                                                           : NULL;
    if (flag == &arguments->help) arguments->document = cursor->attached;
    if (flag && flag != &arguments->help && cursor->attached)
        return REFUSE(arguments, "--%s takes no value", cursor->name);
    if (flag) {
        *flag = true;
        return EXIT_DONE;
    }
    if (word[1] == 'o' || is_named(cursor, word, "output", NULL)) {
        const char *path = arguments->outputs[arguments->output_count++] = take_value(cursor);
        return path ? EXIT_DONE : REFUSE(arguments, "-o needs a file's name");
    }
    return *name ? set_option(arguments, handle, cursor)
                 : REFUSE(arguments, "there is no option %.100s", word);
}

static int take_operand(arguments_t *arguments, const char *word, int *files) {
    if (arguments->command) {
        if (*files == arguments->command->files)
            return REFUSE(arguments, "\"%.200s\" is one word too many; the form is: placard %s %s", word,
                          arguments->command->name, arguments->command->operands);
        arguments->files[(*files)++] = word;
        return EXIT_DONE;
    }
    for (const command_t *command = commands; command->name; command++)
        if (strcmp(command->name, word) == 0) arguments->command = command;
    arguments->help |= strcmp(word, "help") == 0;
    if (arguments->command || arguments->help) return EXIT_DONE;
    return REFUSE(arguments, "\"%.200s\" is not a command; use solve, prove, check, generate or export",
                  word);
}

int arguments_parse(arguments_t *arguments, placard *handle, int count, char **words) {
    *arguments = (arguments_t){.outputs = calloc((size_t)count, sizeof(char *)), .problem = "out of memory"};
    if (!arguments->outputs) return EXIT_BAD_INPUT;
    cursor_t cursor = {.next = words + 1, .end = words + count};
    int files = 0, status = EXIT_DONE;
    for (bool options = true; status == EXIT_DONE && cursor.next < cursor.end;) {
        const char *word = *cursor.next++;
        if (options && strcmp(word, "--") == 0)
            options = false;
        else if (options && word[0] == '-' && word[1])
            status = take_option(arguments, handle, &cursor, word);
        else
            status = take_operand(arguments, word, &files);
    }
    const command_t *command = arguments->command;
    if (status != EXIT_DONE || arguments->help || arguments->version) return status;
    if (!command) return REFUSE(arguments, "a command is needed, as in: placard solve INPUT -o FILE");
    if (files < command->files || (command->needs_output && !arguments->output_count))
        return REFUSE(arguments, "something is missing; the form is: placard %s %s", command->name,
                      command->operands);
    return EXIT_DONE;
}
