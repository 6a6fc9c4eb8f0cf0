/* SPDX-License-Identifier: MIT */

#include "ban_frames.h"
#include "peer.h"

#define OPTIONS "protocol=ban"
#define BOOTLOADER "b123456789012345678901"
#define LIST                                                                                       \
	"eRun|On|Off|;gRun|Off|;eCurrent Mag|10|20|;gCurrent Mag|20|;eLPF BW|100|200|;"            \
	"gLPF BW|100|;eSignals||;eFW Version|2.4.2|;e||"

static char reply[BIOAMP_TEXT_SIZE];

static void expect(struct peer *peer, const char *request, const char *answer)
{
	struct bytes bytes = { 0 };

	add_text(&bytes, request);
	add_text(peer_expect_bytes(peer, &bytes), answer);
	bytes_free(&bytes);
}

static void expect_opening(struct peer *peer)
{
	expect(peer, "sRun|Off|", "sRun|Off|");
	expect(peer, "e|", LIST);
	expect(peer, "i|", "iRun|W||;iCurrent Mag|W|nA|;iLPF BW|F| Hz|;iFW Version|R||");
	expect(peer, "r|", "rCurrent Mag|Of the source|;rLPF BW|The filter|;rRun||");
	expect(peer, "gRun|", "gRun|Off|");
}

static struct peer *idle_peer(void)
{
	struct peer *peer = peer_new();

	expect(peer, "e|", LIST);
	expect_opening(peer);
	return peer;
}

static int32_t command(bioamp_device *device, const char *name, const char *key, const char *value)
{
	bioamp_options *arguments = options_from(value ? "confirm=yes" : "");
	int32_t status;

	assert_int_equal(bioamp_options_set(arguments, "key", key), 0);
	if (value)
		assert_int_equal(bioamp_options_set(arguments, "value", value), 0);
	status = bioamp_send(device, name, arguments, reply, sizeof(reply));
	bioamp_options_free(arguments);

	return status;
}

static void settings_describe_themselves(void **state)
{
	struct peer *peer = idle_peer();
	const bioamp_param *current, *filter;
	bioamp_device *device;

	(void)state;

	expect(peer, "eCurrent Mag|", "eCurrent Mag|10|50|;gCurrent Mag|50|");
	expect(peer, "iCurrent Mag|;rCurrent Mag|;gRun|", "iCurrent Mag|W|uA|;gRun|Off|");
	device = peer_open(peer, OPTIONS);

	current = bioamp_device_setting(device, 1);
	assert_string_equal(bioamp_param_choice(current, 1), "20");
	assert_string_equal(bioamp_param_unit(current), "nA");
	assert_string_equal(bioamp_param_remark(current), "Of the source");
	filter = bioamp_device_setting(device, 2);
	assert_string_equal(bioamp_param_unit(filter), "Hz");
	assert_string_equal(bioamp_param_remark(filter),
			    "The filter (Changed by the command flash)");

	assert_int_equal(bioamp_get(device, "Signals", reply, sizeof(reply)), 0);
	assert_string_equal(reply, "");
	assert_fails(bioamp_set(device, "LPF BW", "200"), BIOAMP_ERR_ARGUMENT, "read-only");
	assert_fails(bioamp_set(device, "Run", "On"), BIOAMP_ERR_ARGUMENT, "read-only");

	assert_int_equal(command(device, "enumerate", "Current Mag", NULL), 0);
	current = bioamp_device_setting(device, 1);
	assert_string_equal(bioamp_param_choice(current, 1), "50");
	assert_string_equal(bioamp_param_unit(current), "uA");
	peer_finish(peer);
}

static void the_bootloader_is_left_in_either_spelling(void **state)
{
	struct peer *peer = peer_new();

	(void)state;

	expect(peer, "e|", BOOTLOADER);
	expect(peer, "Startup|;sRun|Off|", BOOTLOADER);
	expect(peer, "startup|", "");
	expect_opening(peer);
	peer_open(peer, OPTIONS);
	peer_finish(peer);
}

static void a_reset_headset_is_opened_again(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect(peer, "sCurrent Mag|10|", BOOTLOADER);
	expect(peer, "Startup|", "");
	expect_opening(peer);
	expect(peer, "sCurrent Mag|10|", "sCurrent Mag|10|");
	device = peer_open(peer, OPTIONS);
	assert_fails(bioamp_set(device, "Current Mag", "10"), BIOAMP_ERR_STATE, "bootloader");
	assert_int_equal(bioamp_set(device, "Current Mag", "10"), 0);
	peer_finish(peer);
}

static void refusals_and_silence_are_named(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect(peer, "sCurrent Mag|10|", "xCurrent Mag|10|;sCurrent Mag|20|");
	expect(peer, "sCurrent Mag|10|", "sCurrent Mag|20|;sLPF BW|200|;sCurrent Mag|10|");
	expect(peer, "gFW Version|", "");
	device = peer_open(peer, OPTIONS);
	assert_fails(bioamp_set(device, "Current Mag", "10"), BIOAMP_ERR_REFUSED,
		     "set Current Mag=10, and keeps '20'");
	assert_int_equal(bioamp_set(device, "Current Mag", "10"), 0);
	assert_fails(bioamp_get(device, "FW Version", reply, sizeof(reply)), BIOAMP_ERR_TIMEOUT,
		     "get FW Version");
	peer_finish(peer);
}

static void flash_is_checked_before_it_is_sent(void **state)
{
	struct peer *peer = idle_peer();
	char endless[65] = "";
	bioamp_device *device;

	(void)state;

	expect(peer, "fLPF BW|200|", "fLPF BW|200|");
	expect(peer, "gLPF BW|", "gLPF BW|200|");
	expect(peer, "fLPF BW|7|", "xLPF BW|7|;sLPF BW|200|");
	device = peer_open(peer, OPTIONS);
	memset(endless, '1', sizeof(endless) - 1);

	assert_fails(command(device, "flash", "LPF BW", NULL), BIOAMP_ERR_ARGUMENT, "confirm=yes");
	assert_fails(command(device, "flash", "LPF BW", endless), BIOAMP_ERR_ARGUMENT, "63");
	assert_fails(command(device, "flash", "HPF", "1"), BIOAMP_ERR_ARGUMENT, "no setting");
	assert_fails(command(device, "flash", "Run", "On"), BIOAMP_ERR_ARGUMENT, "Run cannot");
	assert_int_equal(command(device, "flash", "LPF BW", "200"), 0);
	assert_fails(command(device, "flash", "LPF BW", "7"), BIOAMP_ERR_REFUSED, "keeps '200'");
	peer_finish(peer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(settings_describe_themselves),
		cmocka_unit_test(the_bootloader_is_left_in_either_spelling),
		cmocka_unit_test(a_reset_headset_is_opened_again),
		cmocka_unit_test(refusals_and_silence_are_named),
		cmocka_unit_test(flash_is_checked_before_it_is_sent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
