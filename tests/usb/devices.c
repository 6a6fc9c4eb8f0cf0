/* SPDX-License-Identifier: MIT */

/* libusb's calls for finding, opening and claiming, as they behave on Linux. */

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "bus.h"

#define SERIAL_STRING 3

int libusb_init(libusb_context **ctx)
{
	*ctx = bus_new(sizeof(**ctx));

	return 0;
}

void libusb_exit(libusb_context *ctx)
{
	bus_free(ctx);
}

const char *libusb_strerror(int errcode)
{
	return errcode == LIBUSB_ERROR_NO_DEVICE ? "No such device" : "Other error";
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
	int count = 0;

	*list = bus_new(sizeof(libusb_device * [STANDIN_SOCKETS + 1]));
	bus_enter();
	for (struct socket *socket = bus_sockets; socket < bus_sockets + STANDIN_SOCKETS;
	     socket++) {
		if (!socket->plugged)
			continue;

		(*list)[count] = bus_new(sizeof(libusb_device));
		*(*list)[count++] = (libusb_device){ ctx, socket, socket->generation, 1 };
	}

	return bus_leave(count);
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
	for (int i = 0; unref_devices && list[i]; i++)
		libusb_unref_device(list[i]);
	bus_free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev)
{
	dev->references++;

	return dev;
}

void libusb_unref_device(libusb_device *dev)
{
	if (--dev->references == 0)
		bus_free(dev);
}

uint8_t libusb_get_bus_number(libusb_device *dev)
{
	(void)dev;

	return 1;
}

uint8_t libusb_get_device_address(libusb_device *dev)
{
	return (uint8_t)(dev->socket - bus_sockets + 2);
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
	const struct standin_device *device = &dev->socket->chip.device;

	bus_enter();
	*desc = (struct libusb_device_descriptor){
		.idVendor = device->vendor,
		.idProduct = device->product,
		.bcdDevice = 0x0600,
		.iSerialNumber = device->serial ? SERIAL_STRING : 0,
		.bNumConfigurations = 1,
	};

	return bus_leave(0);
}

int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
				 struct libusb_config_descriptor **config)
{
	static const struct libusb_endpoint_descriptor endpoints[] = {
		{ .bEndpointAddress = ENDPOINT_IN, .wMaxPacketSize = FT232R_PACKET },
		{ .bEndpointAddress = ENDPOINT_OUT, .wMaxPacketSize = FT232R_PACKET },
	};
	static const struct libusb_interface_descriptor settings[] = {
		{ .bInterfaceClass = 0xff, .bNumEndpoints = 2, .endpoint = endpoints },
		{ .bInterfaceClass = LIBUSB_CLASS_HID },
	};
	static const struct libusb_interface interfaces[] = { { settings, 1 },
							      { settings + 1, 1 } };

	if (config_index != 0)
		return LIBUSB_ERROR_NOT_FOUND;

	*config = bus_new(sizeof(**config));
	(*config)->bConfigurationValue = (*config)->bNumInterfaces = 1;
	bus_enter();
	(*config)->interface = &interfaces[dev->socket->chip.device.keyboard];

	return bus_leave(0);
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
	bus_free(config);
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
	bus_enter();
	if (bus_is_gone(dev))
		return bus_leave(LIBUSB_ERROR_NO_DEVICE);
	if (dev->socket->chip.device.forbidden)
		return bus_leave(LIBUSB_ERROR_ACCESS);

	*dev_handle = bus_new(sizeof(**dev_handle));
	(*dev_handle)->device = libusb_ref_device(dev);

	return bus_leave(0);
}

/* Closing frees the interface, and does not bring the kernel's driver back. */
void libusb_close(libusb_device_handle *dev_handle)
{
	bus_enter();
	assert(dev_handle->transfers == 0);
	if (dev_handle->device->socket->owner == dev_handle)
		dev_handle->device->socket->owner = NULL;
	bus_leave(0);

	libusb_unref_device(dev_handle->device);
	bus_free(dev_handle);
}

libusb_device *libusb_get_device(libusb_device_handle *dev_handle)
{
	return dev_handle->device;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
				       unsigned char *data, int length)
{
	bus_enter();
	if (bus_is_gone(dev_handle->device))
		return bus_leave(LIBUSB_ERROR_NO_DEVICE);
	if (desc_index != SERIAL_STRING)
		return bus_leave(LIBUSB_ERROR_PIPE);

	return bus_leave(snprintf((char *)data, (size_t)length, "%s",
				  dev_handle->device->socket->chip.device.serial));
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
	*config = 1;
	bus_enter();

	return bus_leave(bus_is_gone(dev->device) ? LIBUSB_ERROR_NO_DEVICE : 0);
}

int libusb_set_configuration(libusb_device_handle *dev_handle, int configuration)
{
	(void)dev_handle;

	return configuration == 1 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *dev_handle, int enable)
{
	(void)dev_handle;

	return enable ? LIBUSB_ERROR_NOT_SUPPORTED : 0;
}

/* Takes the lock. Returns 0 if the handle's device is there and has such an interface. */
static int enter_interface(const libusb_device_handle *handle, int number)
{
	bus_enter();
	if (bus_is_gone(handle->device))
		return LIBUSB_ERROR_NO_DEVICE;

	return number == 0 ? 0 : LIBUSB_ERROR_INVALID_PARAM;
}

static bool is_taken(const struct socket *socket)
{
	return socket->owner || socket->chip.device.busy || socket->chip.state.driver_bound;
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
	struct socket *socket = dev_handle->device->socket;
	int error = enter_interface(dev_handle, interface_number);

	if (!error && is_taken(socket))
		error = LIBUSB_ERROR_BUSY;
	if (!error)
		socket->owner = dev_handle;

	return bus_leave(error);
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
	struct socket *socket = dev_handle->device->socket;
	int error = enter_interface(dev_handle, interface_number);

	if (!error && socket->owner != dev_handle)
		error = LIBUSB_ERROR_NOT_FOUND;
	if (!error)
		socket->owner = NULL;

	return bus_leave(error);
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
	struct standin_state *state = &dev_handle->device->socket->chip.state;
	int error = enter_interface(dev_handle, interface_number);

	if (!error && !state->driver_bound)
		error = LIBUSB_ERROR_NOT_FOUND;
	if (!error)
		state->driver_bound = false;

	return bus_leave(error);
}

int libusb_attach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
	struct socket *socket = dev_handle->device->socket;
	int error = enter_interface(dev_handle, interface_number);

	if (!error && is_taken(socket))
		error = LIBUSB_ERROR_BUSY;
	if (!error && socket->chip.device.no_driver)
		error = LIBUSB_ERROR_NOT_FOUND;
	if (!error)
		socket->chip.state.driver_bound = true;

	return bus_leave(error);
}
