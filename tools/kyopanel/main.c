// SPDX-License-Identifier: GPL-2.0-only
/* kyopanel: the command line. */

#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kyopanel.h"

enum { CLOCK, DE_ONLY, CONFIG_TXT, JSON, SECONDS, NUM_OPTIONS };

static const struct option options[] = {
	{ "clock", required_argument, NULL, CLOCK },
	{ "de-only", no_argument, NULL, DE_ONLY },
	{ "config-txt", no_argument, NULL, CONFIG_TXT },
	{ "json", no_argument, NULL, JSON },
	{ "seconds", required_argument, NULL, SECONDS },
	{ "help", no_argument, NULL, 'h' },
	{ }
};

static const char * const option_command[NUM_OPTIONS] = {
	[CLOCK] = "timing", [DE_ONLY] = "timing", [CONFIG_TXT] = "timing",
	[JSON] = "check", [SECONDS] = "pattern",
};

static void help(FILE *out)
{
	fprintf(out,
		"Usage: kyopanel COMMAND\n\n"
		"  list                        the modules and their limits\n"
		"  timing MODEL --clock FREQ   a legal panel-timing node for that clock\n"
		"      --config-txt            as lines for a Raspberry Pi's config.txt\n"
		"      --de-only               for a TCG085 with CM low\n"
		"  check                       judge the running panel, or say why it is dark\n"
		"      --json                  as JSON\n"
		"  pattern NAME                show a test pattern until Ctrl-C\n"
		"      --seconds N             or for N seconds\n\n"
		"MODEL  %s,\n       or a part number or compatible, in any letter case\n"
		"FREQ   36MHz, 36000kHz, 33.2M or 36000000\n"
		"NAME   %s\n\n"
		"Exit status: 0 if all is well, 1 if not, 2 for a wrong command line.\n",
		model_names(), pattern_names());
}

/* Refuses stray arguments and other commands' options. Returns the command's argument. */
static const char *take_argument(char **args, const char *wanted, const char **given)
{
	char **extra = args + 1;
	int i;

	for (i = 0; i < NUM_OPTIONS; i++)
		if (given[i] && strcmp(option_command[i], args[0]))
			errx(EXIT_USAGE, "--%s belongs to '%s', not to '%s'", options[i].name,
			     option_command[i], args[0]);

	if (wanted && !*extra++)
		errx(EXIT_USAGE, "'%s' needs a %s; see --help", args[0], wanted);
	if (*extra)
		errx(EXIT_USAGE, "unexpected argument '%s'", *extra);

	return args[1];
}

static int run(char **args, const char **given)
{
	if (!strcmp(args[0], "list")) {
		take_argument(args, NULL, given);
		return command_list();
	}
	if (!strcmp(args[0], "timing"))
		return command_timing(take_argument(args, "MODEL", given), given[CLOCK],
				      given[DE_ONLY], given[CONFIG_TXT]);
	if (!strcmp(args[0], "check")) {
		take_argument(args, NULL, given);
		return command_check(given[JSON]);
	}
	if (!strcmp(args[0], "pattern"))
		return command_pattern(take_argument(args, "NAME", given), given[SECONDS]);

	errx(EXIT_USAGE, "unknown command '%s': use list, timing, check or pattern", args[0]);
}

int main(int argc, char **argv)
{
	const char *given[NUM_OPTIONS] = { };
	int option, status;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'h') {
			help(stdout);
			return EXIT_SUCCESS;
		}
		if (option >= NUM_OPTIONS)
			return EXIT_USAGE;
		given[option] = optarg ?: "";
	}

	if (optind == argc) {
		help(stderr);
		return EXIT_USAGE;
	}

	status = run(argv + optind, given);
	if (fflush(stdout))
		err(EXIT_FAILURE, "cannot write the output");

	return status;
}
