/* SPDX-License-Identifier: MIT */

#include "link/registry.h"

#include "os/os.h"
#include "param.h"
#include "table.h"
#include "text.h"

static struct ba_mutex lock = BA_MUTEX_INIT;
static const struct bioamp_protocol *protocols[BA_MAX_PROTOCOLS];
static int32_t count;

static void enter(void)
{
	ba_mutex_lock(&lock);
	if (count > 0)
		return;

	for (; bioamp_builtin_protocols[count]; count++)
		protocols[count] = bioamp_builtin_protocols[count];
}

const struct bioamp_protocol *ba_registry_at(int32_t number)
{
	const struct bioamp_protocol *protocol;

	enter();
	protocol = number >= 0 && number < count ? protocols[number] : NULL;
	ba_mutex_unlock(&lock);

	return protocol;
}

void ba_registry_list(char *text, size_t size)
{
	for (int32_t i = 0; ba_registry_at(i); i++)
		ba_text_list(text, size, ba_registry_at(i)->name);
}

const struct bioamp_protocol *ba_registry_find(const char *name)
{
	char valid[BA_MESSAGE_SIZE] = "";

	for (int32_t i = 0; ba_registry_at(i); i++) {
		if (ba_text_same(ba_registry_at(i)->name, name))
			return ba_registry_at(i);
	}

	ba_registry_list(valid, sizeof(valid));
	ba_set_error("unknown protocol '%.100s'; valid: %s", name, valid);

	return NULL;
}

static int check(const struct bioamp_protocol *protocol)
{
	if (protocol->version != BIOAMP_PROTOCOL_VERSION || protocol->size != sizeof(*protocol))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "the protocol has version %u and size %u, but this library takes "
			       "version %d and size %zu; rebuild it against this protocol.h",
			       protocol->version, protocol->size, BIOAMP_PROTOCOL_VERSION,
			       sizeof(*protocol));

	if (!protocol->name || !protocol->name[0] || !protocol->setup || !protocol->scan ||
	    !protocol->decode)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "a protocol needs a name, setup, scan and decode");

	return 0;
}

static int add(const struct bioamp_protocol *protocol)
{
	for (int32_t i = 0; i < count; i++) {
		if (protocols[i] == protocol)
			return 0;
		if (ba_text_same(protocols[i]->name, protocol->name))
			return ba_fail(BIOAMP_ERR_ARGUMENT, "there is already a protocol named %s",
				       protocol->name);
	}
	if (count == BA_MAX_PROTOCOLS)
		return ba_fail(BIOAMP_ERR_RESOURCE, "there can be at most %d protocols",
			       BA_MAX_PROTOCOLS);

	protocols[count++] = protocol;

	return 0;
}

BIOAMP_API int32_t bioamp_protocol_register(const struct bioamp_protocol *protocol)
{
	int ret = protocol ? check(protocol) : ba_null_argument();

	if (ret < 0)
		return ret;

	enter();
	ret = add(protocol);
	ba_mutex_unlock(&lock);

	return ret;
}

BIOAMP_API int32_t bioamp_protocol_count(void)
{
	int32_t known;

	enter();
	known = count;
	ba_mutex_unlock(&lock);

	return known;
}

static const struct bioamp_protocol *numbered(int32_t number)
{
	const struct bioamp_protocol *protocol = ba_registry_at(number);

	if (!protocol)
		ba_set_error("there is no protocol %d", number);

	return protocol;
}

BIOAMP_API const char *bioamp_protocol_name(int32_t protocol)
{
	const struct bioamp_protocol *found = numbered(protocol);

	return found ? found->name : NULL;
}

BIOAMP_API const char *bioamp_protocol_title(int32_t protocol)
{
	const struct bioamp_protocol *found = numbered(protocol);

	if (!found)
		return NULL;

	return found->title ? found->title : "";
}

BIOAMP_API const bioamp_param *bioamp_protocol_option(int32_t protocol, int32_t option)
{
	const struct bioamp_protocol *found = numbered(protocol);

	return found ? ba_param_at(found->options, option) : NULL;
}
