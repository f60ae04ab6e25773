// SPDX-License-Identifier: GPL-2.0-only
/* kyostn: the command line. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kyostn.h"

static const char usage[] =
	"Usage: kyostn                     show the 640x480 display on a directly driven KHS072\n"
	"       kyostn encode IN.ppm OUT   write the raw frames of a 640x480 picture\n"
	"       kyostn owns CARD           succeed if the module is on that DRM device\n"
	"       kyostn --help | --version\n";

static bool is_command(int argc, char **argv, const char *name, int arguments)
{
	if (strcmp(argv[1], name))
		return false;
	if (argc != arguments + 2)
		errx(EXIT_USAGE, "'%s' takes %d argument%s; see --help", name, arguments,
		     arguments == 1 ? "" : "s");

	return true;
}

int main(int argc, char **argv)
{
	stn_encode_init();

	if (argc < 2)
		return command_run();
	if (is_command(argc, argv, "encode", 2))
		return command_encode(argv[2], argv[3]);
	if (is_command(argc, argv, "owns", 1))
		return raw_is_card(argv[2]) ? EXIT_SUCCESS : EXIT_FAILURE;
	if (is_command(argc, argv, "--version", 0))
		return puts("kyostn " VERSION) < 0;
	if (is_command(argc, argv, "--help", 0) || is_command(argc, argv, "-h", 0))
		return fputs(usage, stdout) < 0;

	errx(EXIT_USAGE, "unknown command '%s'; see --help", argv[1]);
}
