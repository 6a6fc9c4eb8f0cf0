/* SPDX-License-Identifier: MIT */

/* An FTDI chip holds bytes back for up to 16 ms, which blurs their arrival times. */

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/serial.h>
#endif

#include "text.h"
#include "transport/posix/port.h"
#include "transport/sysfs.h"

#define TIMER "device/latency_timer"
#define WANTED_MS 2

static bool write_timer(int fd, long ms)
{
	char text[24];

	ba_text_format(text, sizeof(text), "%ld\n", ms);

	return pwrite(fd, text, strlen(text), 0) > 0;
}

/* Only root may write the attribute, but whoever has the port may set this flag, for 1 ms. */
static bool change_flag(int fd, bool low)
{
#ifdef __linux__
	struct serial_struct serial = { 0 };

	if (ioctl(fd, TIOCGSERIAL, &serial) < 0 || !!(serial.flags & ASYNC_LOW_LATENCY) == low)
		return false;

	serial.flags ^= ASYNC_LOW_LATENCY;

	return ioctl(fd, TIOCSSERIAL, &serial) == 0;
#else
	(void)fd;
	(void)low;

	return false;
#endif
}

void ba_latency_lower(struct ba_port *port, const char *real_path)
{
	struct ba_latency *latency = &port->latency;
	long ms = ba_sysfs_number(real_path, TIMER, 10);

	*latency = (struct ba_latency){ .fd = -1, .before = ms };
	if (ms <= WANTED_MS)
		return;

	/* It stays open: by the time of closing, the name may be another adapter's. */
	latency->fd = ba_sysfs_open(real_path, TIMER, O_WRONLY);
	if (latency->fd < 0 || !write_timer(latency->fd, WANTED_MS))
		latency->flagged = change_flag(port->fd, true);

	ms = ba_sysfs_number(real_path, TIMER, 10);
	if (ms > WANTED_MS)
		ba_text_format(
			port->base.warning, sizeof(port->base.warning),
			"the latency timer of %s stays at %ld ms, so samples come late and in "
			"bursts; install the udev rules, or run: echo %d | sudo tee " BA_SYSFS_TTY
			"%s/" TIMER,
			real_path, ms, WANTED_MS, strrchr(real_path, '/'));
}

void ba_latency_restore(struct ba_port *port)
{
	const struct ba_latency *latency = &port->latency;

	if (latency->flagged)
		change_flag(port->fd, false);
	if (latency->fd >= 0) {
		write_timer(latency->fd, latency->before);
		close(latency->fd);
	}
}
