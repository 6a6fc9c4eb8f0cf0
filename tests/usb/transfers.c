/* SPDX-License-Identifier: MIT */

/*
 * The bus in real time, and libusb's transfers on it. It has no thread. Each call first plays the
 * time since the last one, in which the kernel filled the transfers that it had and no others.
 */

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "bus.h"

/* It lies before its libusb_transfer in memory. */
struct pending {
	struct pending *next;
};

struct socket bus_sockets[STANDIN_SOCKETS];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int objects;

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void *bus_new(size_t size)
{
	void *object = calloc(1, size);

	if (!object)
		abort();
	objects++;

	return object;
}

void bus_free(void *object)
{
	objects--;
	free(object);
}

static struct libusb_transfer *transfer_of(struct pending *pending)
{
	return pending ? (struct libusb_transfer *)(pending + 1) : NULL;
}

static void push(struct queue *queue, struct libusb_transfer *transfer)
{
	struct pending *pending = (struct pending *)transfer - 1;

	pending->next = NULL;
	*(queue->first ? &queue->last->next : &queue->first) = pending;
	queue->last = pending;
}

static bool take_out(struct queue *queue, const struct libusb_transfer *transfer)
{
	struct pending *before = NULL;

	for (struct pending *at = queue->first; at; before = at, at = at->next) {
		if (transfer_of(at) != transfer)
			continue;

		*(before ? &before->next : &queue->first) = at->next;
		if (queue->last == at)
			queue->last = before;
		return true;
	}

	return false;
}

static bool finish(struct libusb_transfer *transfer, enum libusb_transfer_status status)
{
	libusb_device *device = transfer->dev_handle->device;

	if (!take_out(&device->socket->submitted, transfer))
		return false;

	transfer->status = status;
	push(&device->context->finished, transfer);

	return true;
}

/* A transfer ends when it is full, or at a short packet. */
static void poll_chip(struct socket *socket)
{
	struct libusb_transfer *transfer = transfer_of(socket->submitted.first);
	int size;

	if (!transfer || socket->chip.now < socket->neglected_until)
		return;

	if (socket->disturbed > 0) {
		socket->disturbed--;
		finish(transfer, LIBUSB_TRANSFER_ERROR);
		return;
	}

	size = ft232r_poll(&socket->chip, transfer->buffer + transfer->actual_length);
	transfer->actual_length += size;
	if (size > 0 && (size < FT232R_PACKET || transfer->actual_length == transfer->length))
		finish(transfer, LIBUSB_TRANSFER_COMPLETED);
}

void bus_enter(void)
{
	pthread_mutex_lock(&lock);

	for (struct socket *socket = bus_sockets; socket < bus_sockets + STANDIN_SOCKETS;
	     socket++) {
		double until = now() - socket->plugged_at;

		while (socket->plugged && socket->chip.now + FT232R_TICK <= until) {
			ft232r_tick(&socket->chip);
			poll_chip(socket);
		}
	}
}

int bus_leave(int result)
{
	pthread_mutex_unlock(&lock);

	return result;
}

struct libusb_transfer *libusb_alloc_transfer(int iso_packets)
{
	(void)iso_packets;

	return transfer_of(bus_new(sizeof(struct pending) + sizeof(struct libusb_transfer)));
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
	if (transfer)
		bus_free((struct pending *)transfer - 1);
}

static int check_endpoint(const libusb_device_handle *handle, int endpoint, int expected)
{
	if (bus_is_gone(handle->device))
		return LIBUSB_ERROR_NO_DEVICE;

	return handle->device->socket->owner == handle && endpoint == expected ? 0
									       : LIBUSB_ERROR_IO;
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
	int error;

	assert(transfer->length > 0 && transfer->length % FT232R_PACKET == 0);
	bus_enter();
	error = check_endpoint(transfer->dev_handle, transfer->endpoint, ENDPOINT_IN);
	if (!error) {
		transfer->actual_length = 0;
		transfer->dev_handle->transfers++;
		push(&transfer->dev_handle->device->socket->submitted, transfer);
	}

	return bus_leave(error);
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
	bus_enter();

	return bus_leave(finish(transfer, LIBUSB_TRANSFER_CANCELLED) ? 0 : LIBUSB_ERROR_NOT_FOUND);
}

static bool call_back(libusb_context *context)
{
	struct libusb_transfer *transfer;

	bus_enter();
	transfer = transfer_of(context->finished.first);
	if (!transfer)
		return bus_leave(false);

	take_out(&context->finished, transfer);
	transfer->dev_handle->transfers--;
	bus_leave(0);
	transfer->callback(transfer);

	return true;
}

int libusb_handle_events_timeout(libusb_context *ctx, struct timeval *tv)
{
	double deadline = now() + (double)tv->tv_sec + (double)tv->tv_usec * 1e-6;

	/* A frame of the USB is a millisecond. */
	while (!call_back(ctx) && now() < deadline)
		nanosleep(&(struct timespec){ .tv_nsec = 1000000 }, NULL);

	return 0;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed)
{
	return completed && *completed ? 0 : libusb_handle_events_timeout(ctx, tv);
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
			 unsigned char *data, int length, int *actual_length, unsigned int timeout)
{
	int error;

	(void)timeout;
	bus_enter();
	error = check_endpoint(dev_handle, endpoint, ENDPOINT_OUT);
	if (!error)
		ft232r_write(&dev_handle->device->socket->chip, data, (size_t)length);
	*actual_length = error ? 0 : length;

	return bus_leave(error);
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
			    uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
			    uint16_t wLength, unsigned int timeout)
{
	int size;

	(void)timeout;
	assert(request_type == (LIBUSB_REQUEST_TYPE_VENDOR | (wLength ? LIBUSB_ENDPOINT_IN : 0)));
	bus_enter();
	if (bus_is_gone(dev_handle->device))
		return bus_leave(LIBUSB_ERROR_NO_DEVICE);

	size = ft232r_request(&dev_handle->device->socket->chip, bRequest, wValue, wIndex, data);

	return bus_leave(size < 0 ? LIBUSB_ERROR_PIPE : size);
}

void standin_plug(int socket, const struct standin_device *device)
{
	struct socket *at = &bus_sockets[socket];

	bus_enter();
	assert(!at->plugged);
	*at = (struct socket){ .plugged = true,
			       .generation = at->generation + 1,
			       .plugged_at = now() };
	ft232r_power_on(&at->chip, device);
	at->chip.state.driver_bound = !device->no_driver && !device->busy;
	bus_leave(0);
}

/* The host controller sees errors before the hub tells it why. */
void standin_unplug(int socket)
{
	struct socket *at = &bus_sockets[socket];

	bus_enter();
	for (int i = 0; at->submitted.first; i++)
		finish(transfer_of(at->submitted.first),
		       i < 3 ? LIBUSB_TRANSFER_ERROR : LIBUSB_TRANSFER_NO_DEVICE);
	if (at->plugged)
		ft232r_power_off(&at->chip);
	at->plugged = false;
	bus_leave(0);
}

struct standin_state standin_state(int socket)
{
	struct standin_state state;

	bus_enter();
	state = bus_sockets[socket].chip.state;
	state.claimed = bus_sockets[socket].owner;
	bus_leave(0);

	return state;
}

void standin_neglect(int socket, double seconds)
{
	bus_enter();
	bus_sockets[socket].neglected_until = bus_sockets[socket].chip.now + seconds;
	bus_leave(0);
}

void standin_break_frame(int socket)
{
	bus_enter();
	bus_sockets[socket].chip.break_frame = true;
	bus_leave(0);
}

void standin_disturb(int socket, int transfers)
{
	bus_enter();
	bus_sockets[socket].disturbed = transfers;
	bus_leave(0);
}

int standin_objects(void)
{
	return objects;
}
