// SPDX-License-Identifier: GPL-2.0-only
/*
 * walk SEED STEPS: a seeded random walk over everything that user
 * space can do to the panel. A second process, on the other CPU if there is
 * one, writes the brightness throughout. Prints how often each operation ran.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "kms.h"

static char brightness_file[200], power_file[200], control_file[200], delay_file[200];

/* An injected fault comes back as EIO, and so does a delay where there is no runtime PM. */
static void put(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0 || (write(fd, text, strlen(text)) < 0 && errno != EIO))
		err(1, "%s", path);
	close(fd);
}

static void modeset(void)
{
	kms_set_mode(random() % 3 ? random() : -1);
}

static void dpms(void)
{
	kms_dpms(random() % 2);
}

static void brightness(void)
{
	char text[16];

	snprintf(text, sizeof(text), "%ld", random() % 4 ? random() % 1024 : random() % 2);
	put(brightness_file, text);
}

static void bl_power(void)
{
	put(power_file, random() % 4 ? "0" : "4");
}

static void edid(void)
{
	put(control_file, "on");
	kms_probe();
	put(control_file, "auto");
}

static void suspend(void)
{
	put("/sys/class/rtc/rtc0/wakealarm", "0");
	put("/sys/class/rtc/rtc0/wakealarm", "+3");
	put("/sys/power/state", "freeze");
}

/* Runtime PM holds the panel across one other step. A longer hold would break T10 by request. */
static void runtime_pm(void)
{
	static void (*const steps[])(void) = { modeset, dpms, dpms, brightness, suspend };
	static const char *const delays[] = { "-1", "0", "50", "2147483647" };

	put(delay_file, delays[random() % COUNT(delays)]);
	put(control_file, random() % 3 ? "on" : "auto");
	steps[random() % COUNT(steps)]();
	put(control_file, "auto");
	put(delay_file, random() % 2 ? "0" : "50");
}

static void inject(void)
{
	static const char *const faults[] = {
		"vdd 1 1", "vdd 0 1", "vled 1 1", "vled 0 1", "pwm 1 1", "pwm 0 1",
		"led_en 1 1", "led_en 0 1",
	};

	put("/sys/kernel/debug/vboard/fault", faults[random() % COUNT(faults)]);
}

static void idle(void)
{
	usleep(random() % 600000);
}

static struct {
	const char *name;
	void (*run)(void);
	unsigned int weight, count;
} operations[] = {
	{ "modeset", modeset, 20, 0 },
	{ "dpms", dpms, 20, 0 },
	{ "brightness", brightness, 16, 0 },
	{ "bl_power", bl_power, 10, 0 },
	{ "edid", edid, 8, 0 },
	{ "runtime_pm", runtime_pm, 6, 0 },
	{ "suspend", suspend, 3, 0 },
	{ "fault", inject, 10, 0 },
	{ "idle", idle, 7, 0 },
};

static void step(void)
{
	unsigned int i, dice = random() % 100;

	for (i = 0; dice >= operations[i].weight; i++)
		dice -= operations[i].weight;
	operations[i].run();
	operations[i].count++;
}

static void start_on_cpu(int cpu, unsigned int seed)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu % sysconf(_SC_NPROCESSORS_ONLN), &set);
	if (sched_setaffinity(0, sizeof(set), &set))
		err(1, "CPU %d", cpu);
	srandom(2 * seed + cpu);
}

int main(int argc, char **argv)
{
	unsigned long i, seed, steps;
	glob_t found;
	pid_t racer;
	int status;

	if (argc < 3 || glob("/sys/class/backlight/*", 0, NULL, &found))
		errx(2, "usage: walk SEED STEPS, with the drivers loaded");
	seed = strtoul(argv[1], NULL, 0);
	steps = strtoul(argv[2], NULL, 0);
	snprintf(brightness_file, sizeof(brightness_file), "%s/brightness", found.gl_pathv[0]);
	snprintf(power_file, sizeof(power_file), "%s/bl_power", found.gl_pathv[0]);
	snprintf(control_file, sizeof(control_file), "%s/device/power/control", found.gl_pathv[0]);
	snprintf(delay_file, sizeof(delay_file), "%s/device/power/autosuspend_delay_ms",
		 found.gl_pathv[0]);

	racer = fork();
	if (racer < 0)
		err(1, "fork");
	start_on_cpu(!racer, seed);
	while (!racer) {
		brightness();
		usleep(random() % 300000);
	}

	kms_open();
	for (i = 0; i < steps; i++)
		step();

	kill(racer, SIGKILL);
	if (waitpid(racer, &status, 0) < 0 || !WIFSIGNALED(status))
		errx(1, "the brightness writer failed");

	for (i = 0; i < COUNT(operations); i++)
		printf("ran %s %u\n", operations[i].name, operations[i].count);

	return 0;
}
