/* Prints the manual page, in roff. */
#include "cli/cli.h"

static void print_letter(char letter)
{
    cli_print(letter == '-' ? "\\-" : letter == '\\' ? "\\e" : "%c", letter);
}

static void print_escaped(const char *text)
{
    for (; *text; text++)
        print_letter(*text);
}

/* An empty line starts a paragraph, and an indented line is printed verbatim. */
static void print_notes(const char *notes)
{
    cli_print(".PP\n");
    for (; *notes; notes++) {
        const bool is_example = *notes == ' ';
        cli_print(*notes == '\n' ? ".PP" : is_example ? ".EX\n" : "\\&");
        for (; *notes != '\n'; notes++)
            print_letter(*notes);
        cli_print(is_example ? "\n.EE\n" : notes[-1] == '.' ? "\n.br\n" : "\n");
    }
}

static void print_flags(cli_catalogue_fn *catalogue)
{
    const thalweg_setting_info *flag = NULL;
    for (size_t i = 0; (flag = catalogue(i)); i++) {
        cli_print(".TP\n\\fB");
        if (flag->letter)
            cli_print("\\-%c, ", flag->letter);
        cli_print("\\-\\-");
        print_escaped(flag->name);
        cli_print("\\fR \\fI");
        print_escaped(flag->value ? flag->value : "");
        cli_print("\\fR\n\\&");
        print_escaped(flag->help);
        if (flag->fallback && flag->value) {
            cli_print("\n.br\nDefault: ");
            print_escaped(flag->fallback);
        }
        cli_print("\n");
    }
}

void cli_print_manual(void)
{
    cli_print(
        ".TH THALWEG 1 \"\" \"Thalweg %s\" \"User Commands\"\n.nh\n.ad l\n"
        ".SH NAME\nthalweg \\- fully well\\-balanced shallow\\-water flood solver\n"
        ".SH SYNOPSIS\n.B thalweg\n.I COMMAND\n[\\fIarguments\\fR]\n"
        ".SH DESCRIPTION\nThalweg reads terrain, rain and hydrographs, solves the shallow\\-water "
        "equations on all cores, and writes CF NetCDF.\n",
        thalweg_version());
    print_notes(cli_general_notes);
    cli_print(".SH COMMANDS\n");
    for (const cli_command *const *each = cli_commands; *each; each++) {
        cli_print(".SS thalweg %s ", (*each)->name);
        print_escaped((*each)->usage);
        cli_print("\n");
        print_escaped((*each)->purpose);
        cli_print("\n");
        if ((*each)->notes)
            print_notes((*each)->notes);
        if ((*each)->flags)
            print_flags((*each)->flags);
    }
    cli_print(
        ".SH SETTINGS\nEach is a flag, and a line \\fIname\\fR = \\fIvalue\\fR of a case file. "
        "Flags override the file.\n");
    print_flags(thalweg_setting_at);
    print_notes(cli_setting_notes);
    cli_print(
        ".SH SEE ALSO\n.BR ncview (1),\n.BR gdalinfo (1),\nand the manual in share/doc/thalweg.\n");
}
