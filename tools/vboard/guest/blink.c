// SPDX-License-Identifier: GPL-2.0-only
/*
 * blink [MS | mode]: show a picture for two seconds, interrupt it, show it for two
 * more, and end. It is switched off for MS milliseconds, or else the mode is changed.
 * blink hold: show a picture until the standard input is closed.
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "kms.h"

static void mark(const char *text)
{
	int fd = open("/sys/kernel/debug/vboard/note", O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "note");
	close(fd);
}

int main(int argc, char **argv)
{
	const char *how = argc > 1 ? argv[1] : "0";

	kms_open();
	kms_set_mode(0);
	if (!strcmp(how, "hold")) {
		while (getchar() != EOF)
			;
		kms_set_mode(-1);
		return 0;
	}
	sleep(2);

	if (!strcmp(how, "mode")) {
		mark("change");
		kms_change_mode();
	} else {
		mark("blank");
		kms_dpms(0);
		usleep(atoi(how) * 1000);
		mark("unblank");
		kms_dpms(1);
	}

	sleep(2);
	kms_set_mode(-1);

	return 0;
}
