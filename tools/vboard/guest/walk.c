// SPDX-License-Identifier: GPL-2.0-only
/*
 * walk SEED STEPS [AUX_CONTROL]: a seeded random walk over everything that user
 * space can do to the panel. A second process, on the other CPU, writes the
 * brightness throughout. Prints how often each operation ran.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <drm.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define PICK(array) ((array)[random() % COUNT(array)])
#define DPMS_OFF 3

static int card, is_set;
static __u32 crtc, connector, framebuffer, dpms_property;
static struct drm_mode_modeinfo modes[8];
static unsigned int num_modes;
static char brightness_file[200], power_file[200];
static const char *aux_control;

static void call(unsigned long request, void *arg)
{
	while (ioctl(card, request, arg))
		if (errno != EINTR && errno != EAGAIN)
			err(1, "ioctl %#lx", request);
}

/* An injected fault comes back as EIO. */
static void put(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (fd < 0 || (write(fd, text, strlen(text)) < 0 && errno != EIO))
		err(1, "%s", path);
	close(fd);
}

static void probe(void)
{
	struct drm_mode_get_connector get = { .connector_id = connector };

	call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
	num_modes = get.count_modes;
	if (!num_modes || num_modes > COUNT(modes))
		errx(1, "%u modes", num_modes);

	get = (struct drm_mode_get_connector){
		.connector_id = connector, .count_modes = num_modes, .modes_ptr = (uintptr_t)modes,
	};
	call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
}

static void set_crtc(int on)
{
	struct drm_mode_crtc set = { .crtc_id = crtc };

	if (on) {
		set.fb_id = framebuffer;
		set.set_connectors_ptr = (uintptr_t)&connector;
		set.count_connectors = 1;
		set.mode_valid = 1;
		set.mode = modes[random() % num_modes];
	}
	call(DRM_IOCTL_MODE_SETCRTC, &set);
	is_set = on;
}

static void modeset(void)
{
	set_crtc(random() % 3);
}

static void dpms(void)
{
	struct drm_mode_connector_set_property set = {
		.connector_id = connector,
		.prop_id = dpms_property,
		.value = random() % 2 * DPMS_OFF,
	};

	if (!is_set)
		set_crtc(1);
	call(DRM_IOCTL_MODE_SETPROPERTY, &set);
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
	if (aux_control)
		put(aux_control, "on");
	probe();
	if (aux_control)
		put(aux_control, "auto");
}

static void suspend(void)
{
	put("/sys/class/rtc/rtc0/wakealarm", "0");
	put("/sys/class/rtc/rtc0/wakealarm", "+3");
	put("/sys/power/state", "freeze");
}

static void fault(void)
{
	static const char *const faults[] = {
		"vdd 1 1", "vdd 0 1", "vled 1 1", "vled 0 1", "pwm 1 1", "pwm 0 1",
		"led_en 1 1", "led_en 0 1",
	};

	put("/sys/kernel/debug/vboard/fault", PICK(faults));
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
	{ "brightness", brightness, 22, 0 },
	{ "bl_power", bl_power, 10, 0 },
	{ "edid", edid, 8, 0 },
	{ "suspend", suspend, 3, 0 },
	{ "fault", fault, 10, 0 },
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

static void find_dpms(void)
{
	__u32 ids[32];
	__u64 values[32];
	struct drm_mode_obj_get_properties get = {
		.obj_id = connector,
		.obj_type = DRM_MODE_OBJECT_CONNECTOR,
		.count_props = COUNT(ids),
		.props_ptr = (uintptr_t)ids,
		.prop_values_ptr = (uintptr_t)values,
	};
	unsigned int i;

	call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &get);
	for (i = 0; i < get.count_props && i < COUNT(ids); i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		call(DRM_IOCTL_MODE_GETPROPERTY, &property);
		if (!strcmp(property.name, "DPMS"))
			dpms_property = ids[i];
	}
}

static void open_display(void)
{
	struct drm_mode_card_res res = {
		.count_crtcs = 1, .crtc_id_ptr = (uintptr_t)&crtc,
		.count_connectors = 1, .connector_id_ptr = (uintptr_t)&connector,
	};
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	struct drm_mode_fb_cmd fb = { .bpp = 32, .depth = 24 };

	card = open("/dev/dri/card0", O_RDWR);
	if (card < 0)
		err(1, "card0");
	call(DRM_IOCTL_MODE_GETRESOURCES, &res);
	probe();
	find_dpms();

	dumb.width = modes[0].hdisplay;
	dumb.height = modes[0].vdisplay;
	call(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);

	fb.width = dumb.width;
	fb.height = dumb.height;
	fb.pitch = dumb.pitch;
	fb.handle = dumb.handle;
	call(DRM_IOCTL_MODE_ADDFB, &fb);
	framebuffer = fb.fb_id;
}

static void start_on_cpu(int cpu, unsigned int seed)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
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
		errx(2, "usage: walk SEED STEPS [AUX_CONTROL], with the drivers loaded");
	seed = strtoul(argv[1], NULL, 0);
	steps = strtoul(argv[2], NULL, 0);
	aux_control = argv[3];
	snprintf(brightness_file, sizeof(brightness_file), "%s/brightness", found.gl_pathv[0]);
	snprintf(power_file, sizeof(power_file), "%s/bl_power", found.gl_pathv[0]);

	racer = fork();
	if (racer < 0)
		err(1, "fork");
	start_on_cpu(!racer, seed);
	while (!racer) {
		brightness();
		usleep(random() % 300000);
	}

	open_display();
	for (i = 0; i < steps; i++)
		step();

	kill(racer, SIGKILL);
	if (waitpid(racer, &status, 0) < 0 || !WIFSIGNALED(status))
		errx(1, "the brightness writer failed");

	for (i = 0; i < COUNT(operations); i++)
		printf("ran %s %u\n", operations[i].name, operations[i].count);

	return 0;
}
