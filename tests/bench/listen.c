/* SPDX-License-Identifier: MIT */

/*
 * listen READER HABIT SECONDS PACKETS WIRE
 *
 * Has a board play the file WIRE to a reader, compares each sample with the sound packets in the
 * file PACKETS, and prints what came of it as JSON.
 */

#include <math.h>
#include <sys/stat.h>

#include "reader.h"

/* A sample that matches none of so many packets after the last right one is wrong. */
#define SEARCH 20000

static const struct reader *const readers[] = { &reader_bare, &reader_bioamp, &reader_brainflow,
						NULL };

static const struct habit habits[] = {
	{ "singly", 1, 0.001, false },
	{ "blocks", RATE / 10, 0.1, false },
	{ "flood", MOST_SAMPLES, 0.01, true },
	{ NULL },
};

struct score {
	double (*truth)[CHANNELS];
	int64_t lap;  /* The number of packets in `truth`. */
	int64_t next; /* The packet after the last right one. */
	int64_t right;
	int64_t wrong;
	double *delays; /* Of each packet; NULL in a flood. */
	double pace;    /* Right samples a second, while the board played. */
	double load;    /* The share of a core that this process took. */
};

static struct wire load(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct wire wire;
	struct stat status;

	if (!file || fstat(fileno(file), &status) < 0)
		err(1, "cannot open %s", path);

	wire.size = (size_t)status.st_size;
	wire.bytes = allocate(wire.size, 1);
	if (wire.size < PACKET_SIZE || fread(wire.bytes, wire.size, 1, file) != 1)
		errx(1, "cannot read packets from %s", path);
	fclose(file);

	return wire;
}

static void score_init(struct score *score, const char *path, bool timed)
{
	struct wire packets = load(path);
	size_t lap = packets.size / PACKET_SIZE;

	*score = (struct score){ .truth = allocate(lap, sizeof(*score->truth)),
				 .lap = (int64_t)lap,
				 .delays = timed ? allocate(lap, sizeof(double)) : NULL };
	for (size_t n = 0; n < lap; n++)
		unpack(score->truth[n], packets.bytes + n * PACKET_SIZE);
	free(packets.bytes);
}

static bool is_same(const double *values, const double *truth)
{
	for (int i = 0; i < CHANNELS; i++) {
		if (!(fabs(values[i] - truth[i]) < MICROVOLTS_A_COUNT / 2))
			return false;
	}

	return true;
}

/* The packet that a sample is, or -1. One with an index has to be that very packet. */
static int64_t identify(const struct score *score, const double *values, const int64_t *index)
{
	int64_t first = index ? *index : score->next, end = first + (index ? 1 : SEARCH);

	for (int64_t n = first; n < end && n >= score->next; n++) {
		if (is_same(values, score->truth[n % score->lap]))
			return n;
	}

	return -1;
}

static void judge(struct score *score, const struct samples *samples, int32_t count,
		  const struct board *board)
{
	double time = now();

	for (int32_t i = 0; i < count; i++) {
		int64_t n = identify(score, samples->values[i],
				     samples->has_indices ? &samples->indices[i] : NULL);

		if (n < 0) {
			score->wrong++;
			continue;
		}

		if (score->delays && n < score->lap)
			score->delays[n] = time - board->written[n];
		score->right++;
		score->next = n + 1;
	}

	if (count > 0 && board->laps == 0)
		score->pace = (double)score->right / (time - board->written[0]);
}

static void take_all(struct score *score, const struct reader *reader, const struct board *board,
		     const struct habit *habit)
{
	static struct samples samples;
	double start = now(), cpu = cpu_seconds();

	while (board->laps == 0 || score->next < board->laps * score->lap) {
		bool played = board->laps > 0;
		int32_t count = reader->read(&samples, habit);

		if (count == 0 && played)
			break;
		judge(score, &samples, count, board);
	}

	score->load = (cpu_seconds() - cpu) / (now() - start);
}

static void report(const struct score *score, const struct board *board)
{
	printf("{\"sent\": %lld, \"right\": %lld, \"wrong\": %lld, ",
	       (long long)score->lap * board->laps, (long long)score->right,
	       (long long)score->wrong);
	printf("\"pace\": %.1f, \"load\": %.9f, \"delays\": [", score->pace, score->load);
	for (int64_t n = 0; score->delays && n < score->lap; n++)
		printf("%s%.9f", n > 0 ? ", " : "", score->delays[n]);
	puts("]}");
}

int main(int argc, char **argv)
{
	const struct reader *const *reader = readers;
	const struct habit *habit = habits;
	struct board *board;
	struct score score;
	struct wire wire;

	if (argc != 6)
		errx(2, "usage: listen READER HABIT SECONDS PACKETS WIRE");
	while (*reader && strcmp((*reader)->name, argv[1]) != 0)
		reader++;
	while (habit->name && strcmp(habit->name, argv[2]) != 0)
		habit++;
	if (!*reader || !habit->name)
		errx(2, "there is no such reader or habit");

	wire = load(argv[5]);
	board = board_open(&wire, habit->flood, strtod(argv[3], NULL));
	score_init(&score, argv[4], !habit->flood);

	(*reader)->open(board->port, habit);
	take_all(&score, *reader, board, habit);
	(*reader)->close();
	board_close(board);

	report(&score, board);
	free(score.truth);
	free(score.delays);
	free(wire.bytes);

	return 0;
}
