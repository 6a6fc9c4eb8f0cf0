/* SPDX-License-Identifier: MIT */

#include "board.h"

#include <bioamp-firmware/sim.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define START 'b'

static void write_all(int fd, const uint8_t *bytes, size_t size)
{
	if (write(fd, bytes, size) != (ssize_t)size)
		err(1, "cannot write to the pseudo-terminal");
}

static void transmit(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	(void)port;
	write_all(*(int *)context, bytes, size);
}

static int play_in_time(struct board *board, int fd, const struct wire *wire)
{
	double start = now();

	for (size_t n = 0; n < wire->size / PACKET_SIZE; n++) {
		sleep_until(start + (double)(n + 1) / RATE);
		board->written[n] = now();
		write_all(fd, wire->bytes + n * PACKET_SIZE, PACKET_SIZE);
	}

	return 1;
}

static int play_flood(struct board *board, int fd, const struct wire *wire, double seconds)
{
	int laps = 0;

	board->written[0] = now();
	do {
		write_all(fd, wire->bytes, wire->size);
		laps++;
	} while (now() < board->written[0] + seconds);

	return laps;
}

/* A read fails once the reader has closed the port. */
static void serve(struct board *board, int fd, const struct wire *wire, bool flood, double seconds)
{
	struct fw_sim *sim = fw_sim_new(
		&(struct fw_sim_config){ .device = "cyton", .transmit = transmit, .context = &fd });
	uint8_t command[64];
	ssize_t size;

	while (sim && (size = read(fd, command, sizeof(command))) > 0) {
		if (command[0] == START)
			board->laps = flood ? play_flood(board, fd, wire, seconds)
					    : play_in_time(board, fd, wire);
		else
			fw_sim_receive(sim, 0, command, (size_t)size);

		while (fw_sim_next(sim) != UINT64_MAX)
			fw_sim_run(sim, fw_sim_next(sim));
	}

	fw_sim_free(sim);
}

struct board *board_open(const struct wire *wire, bool flood, double seconds)
{
	size_t size = sizeof(struct board) + (wire->size / PACKET_SIZE + 1) * sizeof(double);
	struct board *board = mmap(NULL, size, PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
	int fd = posix_openpt(O_RDWR | O_NOCTTY);
	pid_t process;

	if (board == MAP_FAILED || fd < 0 || grantpt(fd) || unlockpt(fd) ||
	    ptsname_r(fd, board->port, sizeof(board->port)))
		err(1, "cannot make a pseudo-terminal");

	process = fork();
	if (process < 0)
		err(1, "cannot start the board");
	if (process == 0) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		serve(board, fd, wire, flood, seconds);
		_exit(0);
	}

	close(fd);
	board->process = process;

	return board;
}

void board_close(struct board *board)
{
	kill(board->process, SIGKILL);
	waitpid(board->process, NULL, 0);
}
