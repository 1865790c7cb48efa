/* --help, the man page and bash completion, all from the library's tables. */
#include <string.h>

#include "cli/cli.h"

enum { HELP_WIDTH = 100, HELP_INDENT = 30 };

typedef struct {
    const char *term, *help;
} help_entry_t;

static const help_entry_t own_options[] = {
    {"-o, --output FILE", "write this file, atomically; may be repeated. The extension picks the format: "
                          ".sol, .json (a run record), "
                          ".csv, .geojson, .gpkg, .svg, .png, .pdf, .dat, .graph, .lp, .mps"},
    {"--json", "print one JSON object in place of the summary"},
    {"-q, --quiet", "print no summary, progress or notices"},
    {"-h, --help", "show help; after a command, its options and parameters"},
    {"--version", "show the version"},
    {0}};

static const help_entry_t examples[] = {
    {"placard solve places.csv --size 1600x1000 --priority population -o map.svg -o labels.csv",
     "Label a table of places, and draw it"},
    {"placard generate --points 13206 -o roads.dat", "Make a random conflict graph"},
    {"placard solve roads.dat --time-limit 2 -o roads.sol", "Solve it as well as two seconds allow"},
    {"placard solve roads.dat --algorithm popmusic --set r=70 --json", "Run a published method"},
    {"placard check roads.dat roads.sol", "Recount a labeling"},
    {"placard prove roads.dat --time-limit 10", "Find how far from the optimum an answer can be"},
    {"mpirun -np 4 --bind-to none placard-mpi solve roads.dat --time-limit 5", "Use four MPI ranks"},
    {0}};

static const char exit_statuses[] =
    "0 done; 1 bad input, a failed write, or a labeling that fails its check; 2 wrong usage; "
    "128+N after signal N, once the best labeling so far is written.";

typedef void printer_fn(FILE *out, const char *term, const char *help);

static void print_plain(FILE *out, const char *term, const char *help) {
    int column = fprintf(out, "  %s ", term);
    for (bool first = true; *help; first = false) {
        int word = (int)strcspn(help, " ");
        if (first ? column > HELP_INDENT : column + word >= HELP_WIDTH) column = fputc('\n', out) * 0;
        column +=
            fprintf(out, "%*s%.*s", column < HELP_INDENT ? HELP_INDENT - column : !first, "", word, help);
        help += word + (help[word] == ' ');
    }
    fputc('\n', out);
}

static void print_roff_text(FILE *out, const char *text) {
    for (; *text; text++) fprintf(out, *text == '-' ? "\\%c" : "%c", *text);
}

static void print_roff(FILE *out, const char *term, const char *help) {
    fputs(".TP\n\\fB", out);
    print_roff_text(out, term);
    fputs("\\fR\n\\&", out);
    print_roff_text(out, help);
    fputc('\n', out);
}

/* `joint` goes between a row's name and its value. With a command, only its options are printed. */
static void print_table(FILE *out, printer_fn *print, const char *table, const char *prefix, char joint,
                        const command_t *command) {
    for (size_t row = 0; placard_describe(table, row, "name"); row++) {
        if (command && !option_applies(row, command)) continue;
        const char *value = placard_describe(table, row, "value"),
                   *initial = placard_describe(table, row, "default");
        char term[128], help[512];
        snprintf(term, sizeof term, "%s%s%.*s%s", prefix, placard_describe(table, row, "name"), *value != 0,
                 &joint, value);
        snprintf(help, sizeof help, *initial ? "%s [%s]" : "%s%s", placard_describe(table, row, "help"),
                 initial);
        print(out, term, help);
    }
}

static void print_entries(FILE *out, printer_fn *print, const help_entry_t *entries) {
    for (; entries->term; entries++) print(out, entries->term, entries->help);
}

static void print_methods(FILE *out, printer_fn *print) {
    const char *name = NULL;
    for (size_t row = 0; (name = placard_describe("algorithms", row, "name")); row++) {
        print(out, name, placard_describe("algorithms", row, "help"));
        print_table(out, print, name, "    ", '=', NULL);
    }
}

static void print_overview(FILE *out) {
    fputs("placard chooses where each label goes on a map, so that as many as possible can be read.\n\n",
          out);
    for (const command_t *command = commands; command->name; command++)
        fprintf(out, "  placard %-8s %-19s %s\n", command->name, command->operands, command->summary);
    fputs("\nExamples:\n", out);
    for (const help_entry_t *example = examples; example->term; example++)
        fprintf(out, "  # %s\n  %s\n", example->help, example->term);
    fputs("\nOptions of solve; `placard COMMAND --help` has each command's, and the methods' parameters:\n",
          out);
}

void help_print(FILE *out, const command_t *command) {
    if (command)
        fprintf(out, "placard %s %s: %s\n\nOptions:\n", command->name, command->operands, command->summary);
    else
        print_overview(out);
    print_entries(out, print_plain, own_options);
    print_table(out, print_plain, "options", "--", ' ', command ? command : commands);
    if (command && strcmp(command->name, "solve") == 0) {
        fputs("\nAlgorithms, and their parameters for --set:\n", out);
        print_methods(out, print_plain);
        fputs("\nParameters of placard-mpi, for --set:\n", out);
        print_table(out, print_plain, "islands", "", '=', NULL);
    }
    if (command && placard_describe(command->name, 0, "name")) {
        fputs("\nParameters, for --set:\n", out);
        print_table(out, print_plain, command->name, "", '=', NULL);
    }
    fputc('\n', out);
    print_plain(out, "Exit status", exit_statuses);
}

void help_print_man(FILE *out) {
    fprintf(out,
            ".TH PLACARD 1 \"\" \"placard %s\"\n.SH NAME\nplacard, placard\\-mpi \\- place labels on a "
            "map\n.SH SYNOPSIS\n",
            placard_version());
    for (const command_t *command = commands; command->name; command++) {
        char term[128];
        snprintf(term, sizeof term, "placard %s %s", command->name, command->operands);
        print_roff(out, term, command->summary);
    }
    fputs(".SH OPTIONS\n", out);
    print_entries(out, print_roff, own_options);
    print_table(out, print_roff, "options", "--", ' ', NULL);
    fputs(".SH ALGORITHMS\n", out);
    print_methods(out, print_roff);
    static const help_entry_t tables[] = {
        {"islands", "PLACARD\\-MPI"}, {"prove", "PROVE"}, {"export", "EXPORT"}, {0}};
    for (const help_entry_t *table = tables; table->term; table++) {
        fprintf(out, ".SH PARAMETERS OF %s\n", table->help);
        print_table(out, print_roff, table->term, "", '=', NULL);
    }
    fputs(".SH EXAMPLES\n", out);
    print_entries(out, print_roff, examples);
    fprintf(out, ".SH EXIT STATUS\n%s\n", exit_statuses);
}

void help_print_bash(FILE *out) {
    fputs("_placard() {\n    local word=${COMP_WORDS[COMP_CWORD]} words=\n    case "
          "${COMP_WORDS[COMP_CWORD-1]} in\n    --algorithm) words='",
          out);
    const char *name = NULL;
    for (size_t row = 0; (name = placard_describe("algorithms", row, "name")); row++)
        fprintf(out, "%s ", name);
    fputs("' ;;\n", out);
    for (size_t row = 0; (name = placard_describe("options", row, "name")); row++) {
        const char *value = placard_describe("options", row, "value");
        int choices = (int)strcspn(value, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"); /* capitals stand for a value */
        if (choices && strchr(value, '|')) fprintf(out, "    --%s) words='%.*s' ;;\n", name, choices, value);
    }
    fputs("    esac\n    if ((COMP_CWORD == 1)); then\n        words='--help --version", out);
    for (const command_t *command = commands; command->name; command++) fprintf(out, " %s", command->name);
    fputs("'\n    elif [[ $word == -* ]]; then\n        case ${COMP_WORDS[1]} in\n", out);
    for (const command_t *command = commands; command->name; command++) {
        fprintf(out, "        %s) words='-o --output --json --quiet --help", command->name);
        for (size_t row = 0; (name = placard_describe("options", row, "name")); row++)
            if (option_applies(row, command)) fprintf(out, " --%s", name);
        fputs("' ;;\n", out);
    }
    fputs("        esac\n    fi\n    mapfile -t COMPREPLY < <(compgen -W \"${words//|/ }\" -- \"$word\")\n}\n"
          "complete -o default -F _placard placard placard-mpi\n",
          out);
}
