/* SPDX-License-Identifier: MIT */

/* The options that every source takes. */

#ifndef BA_CONFIG_H
#define BA_CONFIG_H

#include "common.h"

struct ba_config {
	const struct bioamp_protocol *protocol; /* NULL to detect it. */
	int32_t baud;                           /* 0 to try those of the protocols. */
	double timeout;
	double buffer;
	double duration; /* INFINITY if there is none. */
	bool strict;
	bool listen;
	bool reconnect;
};

extern const struct bioamp_param ba_config_options[];

/* `protocol` is the name to take if the options give none, or NULL. */
int ba_config_read(struct ba_config *config, const bioamp_options *options, const char *protocol);

#endif /* BA_CONFIG_H */
