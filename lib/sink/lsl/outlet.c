/* SPDX-License-Identifier: MIT */

#include "sink/lsl/outlet.h"

#include "text.h"

/* What liblsl may hold for each consumer that falls behind, before it drops the oldest. */
#define BACKLOG_SECONDS 360
#define BACKLOG_BYTES 64e6
#define SAMPLE_OVERHEAD 48

/* The serial number that a real device has told, or NULL. Those of emulators are all alike. */
static const char *serial_number(const struct ba_session *session)
{
	const struct ba_entry *entry = ba_catalog_find(&session->link->settings, "serial_number");

	if (!session->live || strncmp(session->source, "emu:", 4) == 0 || !entry || !entry->known)
		return NULL;

	/* A unit that was never given one says 0, or something without a digit. */
	return strpbrk(entry->value, "123456789") ? entry->value : NULL;
}

static void identify(char *id, size_t size, const struct ba_session *session, const char *protocol)
{
	const char *identity = session->transport ? session->transport->identity : "";
	char host[BIOAMP_MAX_VALUE + 1];

	if (session->absence.sources[0])
		identity = session->absence.sources[0];
	ba_os_host_name(host, sizeof(host));

	/* An address such as localhost, like a port's name, means something on one host only. */
	if (*identity && strncmp(identity, "tcp:", 4) != 0)
		ba_text_format(id, size, "%s:%s", protocol, identity);
	else if (serial_number(session))
		ba_text_format(id, size, "%s:%s", protocol, serial_number(session));
	else
		ba_text_format(id, size, "%s:%s:%s", protocol, host, session->source);
}

static int check_name(const bioamp_options *options, const char *key)
{
	const char *text = bioamp_options_get(options, key);

	if (text && strchr(text, '\''))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s may not hold an apostrophe, as inlets could not ask for it",
			       key);

	return 0;
}

int ba_lsl_origin_init(struct ba_lsl_origin *origin, bioamp_device *device,
		       const bioamp_options *options)
{
	const char *name = bioamp_options_get(options, "name");
	const char *id = bioamp_options_get(options, "source_id");

	if (check_name(options, "name") < 0 || check_name(options, "source_id") < 0)
		return BIOAMP_ERR_ARGUMENT;

	origin->protocol = bioamp_device_protocol(device);
	if (!origin->protocol)
		return BIOAMP_ERR_STATE;

	ba_text_copy(origin->name, sizeof(origin->name), name ? name : origin->protocol);
	if (id) {
		ba_text_copy(origin->source_id, sizeof(origin->source_id), id);
	} else {
		identify(origin->source_id, sizeof(origin->source_id), ba_handle_enter(device),
			 origin->protocol);
		ba_handle_leave(device, 0);
	}

	return ba_liblsl_load(&origin->liblsl, bioamp_options_get(options, "library"));
}

static void describe(const struct ba_lsl_origin *origin, const struct ba_lsl_outlet *outlet,
		     void *desc)
{
	const struct ba_liblsl *lsl = &origin->liblsl;
	const struct ba_meta *meta = &outlet->meta;
	void *channels = lsl->append_child(desc, "channels");
	void *acquisition = lsl->append_child(desc, "acquisition");

	for (int32_t i = 0; i < meta->channels; i++) {
		void *channel = lsl->append_child(channels, "channel");

		lsl->append_child_value(channel, "label", meta->labels[i]);
		lsl->append_child_value(channel, "type", meta->channel_type);
		if (meta->unit)
			lsl->append_child_value(channel, "unit", meta->unit);
	}

	lsl->append_child_value(acquisition, "protocol", origin->protocol);
	lsl->append_child_value(acquisition, "software", "libbioamp " BA_VERSION);
	if (meta->filters)
		lsl->append_child_value(acquisition, "filters", meta->filters);

	/* Or readers of LabRecorder's files would space the samples evenly, closing the gaps. */
	lsl->append_child_value(lsl->append_child(desc, "synchronization"), "can_drop_samples",
				"true");
}

/* An inlet finds its outlet again by a query that has these in quotes, on one line. */
static char *make_quotable(char *text)
{
	for (char *at = text; *at; at++) {
		if (*at == '\'' || (unsigned char)*at < ' ')
			*at = '_';
	}

	return text;
}

static int32_t backlog(const struct ba_lsl_outlet *outlet)
{
	double size = (double)outlet->meta.channels * sizeof(double) + SAMPLE_OVERHEAD;

	return (int32_t)fmin(BACKLOG_SECONDS, ceil(BACKLOG_BYTES / size / fmax(outlet->rate, 1)));
}

int ba_lsl_outlet_open(const struct ba_lsl_origin *origin, struct ba_lsl_outlet *outlet)
{
	const struct ba_liblsl *lsl = &origin->liblsl;
	const struct ba_meta *meta = &outlet->meta;
	char name[BA_LSL_ID_SIZE], id[BA_LSL_ID_SIZE + 2 * BA_NAME_SIZE];
	void *info;

	ba_text_format(name, sizeof(name), "%s-%s", origin->name, meta->name);
	ba_text_format(id, sizeof(id), "%s:%s", origin->source_id, meta->name);
	/* Under the same id, inlets would carry on and believe in the old rate. */
	if (outlet->rate_changed)
		ba_text_append(id, sizeof(id), ":%gHz", outlet->rate);

	info = lsl->create_streaminfo(make_quotable(name), meta->type, meta->channels,
				      meta->irregular ? 0 : outlet->rate, outlet->format,
				      make_quotable(id));
	if (info) {
		describe(origin, outlet, lsl->get_desc(info));
		outlet->handle = lsl->create_outlet(info, 0, backlog(outlet));
		lsl->destroy_streaminfo(info);
	}
	if (!outlet->handle)
		return ba_fail(BIOAMP_ERR_OUTPUT,
			       "liblsl cannot open the outlet %s; check the network and the ports "
			       "in lsl_api.cfg",
			       name);

	return 0;
}

bool ba_lsl_outlet_is_read(const struct ba_lsl_origin *origin, const struct ba_lsl_outlet *outlet)
{
	return outlet->handle && origin->liblsl.have_consumers(outlet->handle);
}

static bool cut_port(const char *xml, const char *tag, bool ipv6)
{
	const char *at = xml ? strstr(xml, tag) : NULL;

	return at && ba_os_cut_clogged(ipv6, (int)strtol(at + strlen(tag), NULL, 10));
}

bool ba_lsl_outlet_drop_stuck(const struct ba_lsl_origin *origin,
			      const struct ba_lsl_outlet *outlet)
{
	const struct ba_liblsl *lsl = &origin->liblsl;
	void *info = ba_lsl_outlet_is_read(origin, outlet) ? lsl->get_info(outlet->handle) : NULL;
	char *xml;
	bool any;

	if (!info)
		return false;

	xml = lsl->get_xml(info);
	any = cut_port(xml, "<v4data_port>", false);
	any |= cut_port(xml, "<v6data_port>", true);
	lsl->destroy_string(xml);
	lsl->destroy_streaminfo(info);

	return any;
}

void ba_lsl_outlet_close(const struct ba_lsl_origin *origin, struct ba_lsl_outlet *outlet)
{
	if (outlet->handle)
		origin->liblsl.destroy_outlet(outlet->handle);
	outlet->handle = NULL;
}
