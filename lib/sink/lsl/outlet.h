/* SPDX-License-Identifier: MIT */

/* How an outlet is named and described. */

#ifndef BA_LSL_OUTLET_H
#define BA_LSL_OUTLET_H

#include "sink/lsl/library.h"
#include "sink/meta.h"

#define BA_LSL_ID_SIZE 512

/* What the outlets of one device share. */
struct ba_lsl_origin {
	struct ba_liblsl liblsl;
	const char *protocol;
	char name[BIOAMP_MAX_VALUE + 1];
	char source_id[BA_LSL_ID_SIZE];
};

struct ba_lsl_outlet {
	struct ba_meta meta;
	enum ba_lsl_format format;
	double rate;
	bool rate_changed; /* It follows an outlet that gave samples at another rate. */
	void *handle;      /* NULL while it is closed. */
};

/* Checks the options, and loads liblsl. Call it without the lock. */
int ba_lsl_origin_init(struct ba_lsl_origin *origin, bioamp_device *device,
		       const bioamp_options *options);

int ba_lsl_outlet_open(const struct ba_lsl_origin *origin, struct ba_lsl_outlet *outlet);

/* These take an outlet that is closed, too. */
bool ba_lsl_outlet_is_read(const struct ba_lsl_origin *origin, const struct ba_lsl_outlet *outlet);
/* Disconnects the consumers that have stopped reading. Returns whether there were any. */
bool ba_lsl_outlet_drop_stuck(const struct ba_lsl_origin *origin,
			      const struct ba_lsl_outlet *outlet);
void ba_lsl_outlet_close(const struct ba_lsl_origin *origin, struct ba_lsl_outlet *outlet);

#endif /* BA_LSL_OUTLET_H */
