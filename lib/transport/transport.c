/* SPDX-License-Identifier: MIT */

#include "transport/transport.h"

#include <errno.h>

#include "options.h"

static const struct {
	const char *prefix;
	const struct ba_transport_kind *kind;
	const char *feature;
} prefixed[] = {
#ifdef BA_HAVE_SERIALPORT
	{ "usb:", &ba_transport_usb, "serialport" },
#else
	{ "usb:", NULL, "serialport" },
#endif
#ifdef BA_HAVE_EMULATOR
	{ "emu:", &ba_transport_emu, "emulator" },
#else
	{ "emu:", NULL, "emulator" },
#endif
#ifdef BA_HAVE_FTDI
	{ "ftdi:", &ba_transport_ftdi, "ftdi" },
#else
	{ "ftdi:", NULL, "ftdi" },
#endif
	{ "tcp:", &ba_transport_tcp, NULL },
};

const struct ba_transport_kind *ba_transport_kind_of(const char *source)
{
	for (size_t i = 0; i < BA_COUNT(prefixed); i++) {
		if (strncmp(source, prefixed[i].prefix, strlen(prefixed[i].prefix)) != 0)
			continue;

		if (!prefixed[i].kind)
			ba_set_error("cannot open %s: this build lacks the feature '%s'", source,
				     prefixed[i].feature);
		return prefixed[i].kind;
	}

	return ba_os_is_port(source) ? &ba_transport_port : &ba_transport_file;
}

int ba_transport_cannot_open(const char *path, int error)
{
	bool port = ba_os_is_port(path);

	switch (error) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return ba_fail(BIOAMP_ERR_SOURCE, "%s does not exist; check the name%s", path,
			       port ? ", and that the device is plugged in and switched on" : "");
	case EACCES:
	case EPERM:
		return ba_fail(
			BIOAMP_ERR_SOURCE, "no permission to open %s; %s", path,
			port ? "join its group (sudo usermod -aG dialout $USER) and log in again"
			     : "check who may read it");
	case EBUSY:
	case EAGAIN:
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s is busy; close the other program that has it open "
			       "(" BA_OS_FIND_HOLDER " names it)",
			       path, path);
	case EISDIR:
		return ba_fail(BIOAMP_ERR_SOURCE, "%s is a folder; name a file in it", path);
	case EMFILE:
	case ENFILE:
	case ENOMEM:
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot open %s: %s", path,
			       ba_os_reason(error));
	case ENOTTY:
		return ba_fail(BIOAMP_ERR_SOURCE, "%s is not a serial port; check the name", path);
	default:
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot open %s: %s", path, ba_os_reason(error));
	}
}

int ba_transport_open(struct ba_transport **transport, const char *source,
		      const bioamp_options *options)
{
	const struct ba_transport_kind *kind = ba_transport_kind_of(source);
	bioamp_options own = { 0 };
	int ret = kind ? ba_options_select(&own, options, kind->options) : BIOAMP_ERR_SOURCE;

	if (ret == 0)
		ret = kind->open(transport, source + strlen(kind->prefix), &own);
	if (ret == 0)
		(*transport)->kind = kind;
	ba_options_clear(&own);

	return ret;
}

void ba_transport_close(struct ba_transport **transport)
{
	if (*transport)
		(*transport)->ops->close(*transport);
	*transport = NULL;
}
