/* SPDX-License-Identifier: MIT */

/* The device's end of a raw pseudo-terminal. Only ba_pty_wait() blocks. */

#ifndef BA_PTY_H
#define BA_PTY_H

#include "os/os.h"

#define BA_PTY_MAX_WAITED 2

struct ba_pty {
	int fd;
	char path[64];   /* What a client opens. */
	bool attended;   /* A client had it open at the latest read. */
	bool has_output; /* Set by the owner: a wait is to end once there is room to write. */
};

/* Close it even if this fails. Closing twice is harmless. */
int ba_pty_open(struct ba_pty *pty);
void ba_pty_close(struct ba_pty *pty);

/* These return the bytes moved. Reading also notices clients that come and go. */
size_t ba_pty_read(struct ba_pty *pty, uint8_t *bytes, size_t size);
size_t ba_pty_write(struct ba_pty *pty, const uint8_t *bytes, size_t size);

/* Waits until one may be worth reading or writing. Returns false if `stop` is raised. */
bool ba_pty_wait(const struct ba_pty *ptys, size_t count, const struct ba_flag *stop,
		 double deadline);

#endif /* BA_PTY_H */
