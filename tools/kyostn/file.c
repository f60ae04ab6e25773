// SPDX-License-Identifier: GPL-2.0-only
/* "kyostn encode": the same encoder, from a file to a file. */

#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "kyostn.h"

#define PIXELS		(KYOCERA_STN_WIDTH * KYOCERA_STN_HEIGHT)
#define MAX_NUMBER	99999999

/* A comment counts as the end of line that ends it. */
static int header_char(FILE *file)
{
	int c = getc(file);

	if (c == '#')
		while (c != '\n' && c != '\r' && c != EOF)
			c = getc(file);

	return c;
}

/* Takes the one white-space character after the number too. */
static long header_number(FILE *file, const char *path, const char *what)
{
	long number = -1;
	int c;

	do {
		c = header_char(file);
	} while (isspace(c));

	for (; isdigit(c) && number <= MAX_NUMBER; c = header_char(file))
		number = (number < 0 ? 0 : number * 10) + c - '0';
	if (number < 0 || !isspace(c))
		errx(EXIT_FAILURE, "%s: cannot read the %s in its PPM header", path, what);

	return number;
}

static void read_header(FILE *file, const char *path)
{
	long width, height, maximum;
	char magic[2];

	if (fread(magic, sizeof(magic), 1, file) != 1 || magic[0] != 'P' || magic[1] != '6') {
		if (ferror(file))
			err(EXIT_FAILURE, "cannot read %s", path);
		errx(EXIT_FAILURE, "%s is not a binary PPM, which starts with P6", path);
	}

	width = header_number(file, path, "width");
	height = header_number(file, path, "height");
	if (width != KYOCERA_STN_WIDTH || height != KYOCERA_STN_HEIGHT)
		errx(EXIT_FAILURE, "%s is %ldx%ld, but must be %dx%d", path, width, height,
		     KYOCERA_STN_WIDTH, KYOCERA_STN_HEIGHT);

	maximum = header_number(file, path, "maximum value");
	if (maximum != 255)
		errx(EXIT_FAILURE, "%s has a maximum value of %ld, but must have 8 bits: 255", path,
		     maximum);
}

static void read_ppm(const char *path, uint32_t *screen)
{
	static uint8_t rgb[PIXELS][3];
	FILE *file = fopen(path, "rb");
	size_t i;

	if (!file)
		err(EXIT_FAILURE, "cannot open %s", path);

	read_header(file, path);
	i = fread(rgb, sizeof(*rgb), PIXELS, file);
	if (i != PIXELS)
		errx(EXIT_FAILURE, "%s is cut short: it has %zu of %d pixels", path, i, PIXELS);
	/* A text-mode copy, which adds carriage returns, has shifted every pixel. */
	if (getc(file) != EOF)
		errx(EXIT_FAILURE,
		     "%s goes on after its last pixel: it must be one picture, copied as binary",
		     path);
	fclose(file);

	for (i = 0; i < PIXELS; i++)
		screen[i] = rgb[i][0] << 16 | rgb[i][1] << 8 | rgb[i][2];
}

int command_encode(const char *in, const char *out)
{
	static uint32_t screen[PIXELS], pixels[STN_PHASES][STN_FRAME_PIXELS];
	struct stn_frames frames = { .stride = KYOCERA_STN_RAW_WIDTH };
	struct stat from, to;
	unsigned int i;
	FILE *file;

	read_ppm(in, screen);
	if (!stat(in, &from) && !stat(out, &to) && from.st_dev == to.st_dev &&
	    from.st_ino == to.st_ino)
		errx(EXIT_FAILURE, "%s is the input; name another file for the frames", out);

	for (i = 0; i < STN_PHASES; i++)
		frames.pixels[i] = pixels[i];
	for (i = 0; i < KYOCERA_STN_RAW_HEIGHT; i++)
		stn_encode_row(screen, &frames, i);

	file = fopen(out, "wb");
	if (!file || fwrite(pixels, sizeof(pixels), 1, file) != 1 || fclose(file))
		err(EXIT_FAILURE, "cannot write %s", out);

	return EXIT_SUCCESS;
}
