/* SPDX-License-Identifier: MIT */

#include "transport/ftdi-drain.h"

#include <ftdi.h>
#include <libusb.h>

/*
 * A transfer is one USB packet, since a longer one would end only at a pause in the bytes. This
 * many let the kernel go on for 160 ms at 1 Mbaud while the thread does not get to run.
 */
#define TRANSFERS 256
#define LARGEST_USB_PACKET 512

/* Each packet begins with the modem's status and the line's. */
#define STATUS_SIZE 2
#define LINE_OVERRUN 0x02
#define LINE_FRAMING 0x08

/* Framing errors count once this many bytes in a row had none: until then the rate may be wrong. */
#define SOUND_RUN 256

/* Interference fails a transfer now and then. An unplugged device fails them all. */
#define MOST_FAILURES 16

struct ba_ftdi_drain {
	libusb_context *usb;
	struct ba_thread thread;
	struct libusb_transfer *transfers[TRANSFERS];
	uint8_t packets[TRANSFERS][LARGEST_USB_PACKET];
	uint8_t handed[BA_PACKET_MAX];

	/* It guards the rest. libusb may also call back on a thread that is writing. */
	struct ba_mutex lock;
	struct ba_flag news; /* There are bytes, or there will be no more. */
	int queued;
	int failures;
	bool ending;
	size_t sound;
	struct ba_ftdi_faults faults;
	double arrival; /* Of the newest byte. */
	size_t size;
	uint8_t bytes[4 * BA_PACKET_MAX];
};

static void end(struct ba_ftdi_drain *drain)
{
	for (size_t i = 0; i < TRANSFERS && drain->transfers[i] && !drain->ending; i++)
		libusb_cancel_transfer(drain->transfers[i]);
	drain->ending = true;
}

static void keep(struct ba_ftdi_drain *drain, uint8_t line, const uint8_t *bytes, size_t size)
{
	bool fits = size <= sizeof(drain->bytes) - drain->size;

	drain->faults.overruns += (line & LINE_OVERRUN) || drain->failures || !fits;
	if (drain->sound < SOUND_RUN)
		drain->sound = line & LINE_FRAMING ? 0 : drain->sound + size;
	else if (line & LINE_FRAMING)
		drain->faults.framing++;

	if (fits) {
		memcpy(drain->bytes + drain->size, bytes, size);
		drain->size += size;
		drain->arrival = ba_os_now();
	}
}

static void LIBUSB_CALL completed(struct libusb_transfer *transfer)
{
	struct ba_ftdi_drain *drain = transfer->user_data;

	ba_mutex_lock(&drain->lock);

	/* An idle chip repeats its last status, so only a packet with data is believed. */
	if (transfer->actual_length > STATUS_SIZE)
		keep(drain, transfer->buffer[1], transfer->buffer + STATUS_SIZE,
		     (size_t)transfer->actual_length - STATUS_SIZE);

	if (transfer->status == LIBUSB_TRANSFER_COMPLETED)
		drain->failures = 0;
	else if (transfer->status != LIBUSB_TRANSFER_ERROR || ++drain->failures > MOST_FAILURES)
		end(drain);

	if (drain->ending || libusb_submit_transfer(transfer) < 0) {
		end(drain);
		drain->queued--;
	}

	ba_flag_set(&drain->news, drain->size > 0 || drain->queued == 0);
	ba_mutex_unlock(&drain->lock);
}

static bool is_over(struct ba_ftdi_drain *drain)
{
	bool over;

	ba_mutex_lock(&drain->lock);
	over = drain->queued == 0;
	ba_mutex_unlock(&drain->lock);

	return over;
}

static void run(void *argument)
{
	struct ba_ftdi_drain *drain = argument;

	while (!is_over(drain)) {
		/* It runs out only if another thread has seen to the last transfer. */
		struct timeval longest = { .tv_usec = 100000 };

		if (libusb_handle_events_timeout(drain->usb, &longest) < 0)
			ba_os_wait(-1, NULL, ba_os_now() + 0.002);
	}
}

static int queue_transfers(struct ba_ftdi_drain *drain, struct ftdi_context *ftdi)
{
	int size = (int)BA_MIN(ftdi->max_packet_size, LARGEST_USB_PACKET), error;

	for (size_t i = 0; i < TRANSFERS; i++) {
		drain->transfers[i] = libusb_alloc_transfer(0);
		if (!drain->transfers[i])
			return ba_no_memory();

		/* libftdi names the endpoints as the chip sees them. */
		libusb_fill_bulk_transfer(drain->transfers[i], ftdi->usb_dev, (uint8_t)ftdi->out_ep,
					  drain->packets[i], size, completed, drain, 0);
		error = libusb_submit_transfer(drain->transfers[i]);
		if (error < 0)
			return ba_fail(BIOAMP_ERR_SOURCE, "cannot read from the FTDI chip: %s",
				       libusb_strerror(error));
		drain->queued++;
	}

	return 0;
}

int ba_ftdi_drain_start(struct ba_ftdi_drain **started, struct ftdi_context *ftdi)
{
	struct ba_ftdi_drain *drain = calloc(1, sizeof(*drain));
	int ret;

	if (!drain)
		return ba_no_memory();

	drain->usb = ftdi->usb_ctx;
	ba_mutex_init(&drain->lock);
	ret = ba_flag_open(&drain->news);
	if (ret == 0)
		ret = queue_transfers(drain, ftdi);
	if (ret == 0)
		ret = ba_thread_start(&drain->thread, run, drain);

	if (ret == 0)
		*started = drain;
	else
		ba_ftdi_drain_stop(drain);

	return ret;
}

void ba_ftdi_drain_stop(struct ba_ftdi_drain *drain)
{
	if (!drain)
		return;

	ba_mutex_lock(&drain->lock);
	end(drain);
	ba_mutex_unlock(&drain->lock);

	/* If the thread never started, the cancelled transfers are still to be collected. */
	ba_thread_join(&drain->thread);
	run(drain);

	for (size_t i = 0; i < TRANSFERS; i++)
		libusb_free_transfer(drain->transfers[i]);
	ba_flag_close(&drain->news);
	ba_mutex_destroy(&drain->lock);
	free(drain);
}

int ba_ftdi_drain_read(struct ba_ftdi_drain *drain, struct ba_packet *packet,
		       const struct ba_flag *wake, double deadline)
{
	size_t size;

	if (!ba_os_wait(drain->news.fds[0], wake, deadline))
		return 0;

	ba_mutex_lock(&drain->lock);
	size = BA_MIN(drain->size, sizeof(drain->handed));
	*packet =
		(struct ba_packet){ .time = drain->arrival, .bytes = drain->handed, .size = size };
	memcpy(drain->handed, drain->bytes, size);
	drain->size -= size;
	memmove(drain->bytes, drain->bytes + size, drain->size);
	ba_flag_set(&drain->news, drain->size > 0 || drain->queued == 0);
	ba_mutex_unlock(&drain->lock);

	return size > 0 ? 1 : BIOAMP_ERR_DISCONNECTED;
}

struct ba_ftdi_faults ba_ftdi_drain_faults(struct ba_ftdi_drain *drain)
{
	struct ba_ftdi_faults faults;

	ba_mutex_lock(&drain->lock);
	faults = drain->faults;
	drain->faults = (struct ba_ftdi_faults){ 0 };
	ba_mutex_unlock(&drain->lock);

	return faults;
}

void ba_ftdi_drain_forget(struct ba_ftdi_drain *drain)
{
	ba_mutex_lock(&drain->lock);
	drain->size = drain->sound = 0;
	drain->faults = (struct ba_ftdi_faults){ 0 };
	ba_flag_set(&drain->news, drain->queued == 0);
	ba_mutex_unlock(&drain->lock);
}
