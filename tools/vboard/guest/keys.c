// SPDX-License-Identifier: GPL-2.0-only
/* keys: be a keyboard, and press each key whose code comes on the standard input. */

#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <unistd.h>

static void send(int fd, int code, int down)
{
	const struct input_event events[] = {
		{ .type = EV_KEY, .code = code, .value = down },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	if (write(fd, events, sizeof(events)) < 0)
		err(1, "key %d", code);
}

int main(void)
{
	const struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "keys" };
	int code, fd = open("/dev/uinput", O_WRONLY);

	ioctl(fd, UI_SET_EVBIT, EV_KEY);
	for (code = KEY_ESC; code <= KEY_BRIGHTNESSUP; code++)
		ioctl(fd, UI_SET_KEYBIT, code);
	if (ioctl(fd, UI_DEV_SETUP, &setup) || ioctl(fd, UI_DEV_CREATE))
		err(1, "uinput");

	while (scanf("%d", &code) == 1) {
		send(fd, code, 1);
		send(fd, code, 0);
	}

	return 0;
}
