/* `thalweg example`: lists the built-in examples, or writes one as a case. */
#include "cli/cli.h"

static thalweg_status execute(cli_arguments arguments)
{
    if (arguments.count == 0) {
        const thalweg_example_info *example = NULL;
        for (size_t i = 0; (example = thalweg_example_at(i)); i++)
            cli_print("%-15s%s\n", example->name, example->description);
        return THALWEG_OK;
    }
    if (arguments.count != 2 || arguments.word[1][0] == '-')
        return CLI_MISUSE("give a name and a directory, as in `thalweg example valley demo`");

    const char *name = arguments.word[0], *directory = arguments.word[1];
    thalweg_error error;
    const thalweg_status status = thalweg_example_write(name, directory, &error);
    if (status == THALWEG_OK)
        cli_log("wrote the example; run it with: thalweg run %s/%s.ini\n", directory, name);
    return cli_report(status, &error);
}

const cli_command cli_example = {
    .name = "example",
    .usage = "[NAME DIR]",
    .purpose = "list the built-in examples, or write one as a ready case",
    .execute = execute,
};
