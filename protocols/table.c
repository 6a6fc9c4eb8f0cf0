/* SPDX-License-Identifier: MIT */

#include "table.h"

/* One line a protocol, in the order of probing. Its folder defines bioamp_NAME_protocol. */
/* clang-format off */
#define EACH_PROTOCOL(DO) \
	DO(physiologx) \
	DO(cyton) \
	DO(amber) \
	DO(bciop) \
	DO(ban) \
	DO(openeeg_sync12) \
	DO(openeeg_p3) \
	DO(openeeg_p2)
/* clang-format on */

#define DECLARE(name) extern const struct bioamp_protocol bioamp_##name##_protocol;
#define LIST(name) &bioamp_##name##_protocol,

EACH_PROTOCOL(DECLARE)

const struct bioamp_protocol *const bioamp_builtin_protocols[] = { EACH_PROTOCOL(LIST) NULL };
