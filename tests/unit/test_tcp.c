/* SPDX-License-Identifier: MIT */

/* The tcp: transport, against loopback sockets that the tests own. */

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "support.h"
#include "transport/transport.h"

#define PATIENCE 30

static struct ba_transport *client;
static int server = -1, peer = -1;
static char name[32];

/* Binds a free port, and does not listen yet. */
static void bind_server(void)
{
	struct sockaddr_in address = { AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
	socklen_t size = sizeof(address);

	server = socket(AF_INET, SOCK_STREAM, 0);
	assert_int_equal(bind(server, (struct sockaddr *)&address, size), 0);
	assert_int_equal(getsockname(server, (struct sockaddr *)&address, &size), 0);
	snprintf(name, sizeof(name), "127.0.0.1:%d", ntohs(address.sin_port));
}

static void connect_client(void)
{
	assert_int_equal(listen(server, 1), 0);
	assert_int_equal(ba_transport_tcp.open(&client, name, NULL), 0);
	peer = accept(server, NULL, NULL);
	assert_true(peer >= 0);
}

static int tidy_up(void **state)
{
	(void)state;
	ba_transport_close(&client);
	close(server);
	close(peer);
	server = peer = -1;

	return 0;
}

static void assert_reads(const char *text)
{
	struct ba_packet packet;

	assert_int_equal(client->ops->read(client, &packet, NULL, ba_os_now() + PATIENCE), 1);
	assert_int_equal(packet.size, strlen(text));
	assert_memory_equal(packet.bytes, text, packet.size);
}

static void bytes_pass_untouched(void **state)
{
	struct ba_packet packet;
	char got[4];

	(void)state;
	bind_server();
	connect_client();
	assert_null(client->ops->set_baud);
	assert_string_equal(client->identity + strlen("tcp:"), name);
	assert_int_equal(client->ops->read(client, &packet, NULL, ba_os_now() + 0.01), 0);

	assert_int_equal(client->ops->write(client, (const uint8_t *)"\xff\r\n", 4), 0);
	assert_int_equal(recv(peer, got, 4, MSG_WAITALL), 4);
	assert_memory_equal(got, "\xff\r\n", 4);
	assert_int_equal(write(peer, "\xff\xfb\r", 3), 3);
	assert_reads("\xff\xfb\r");
}

static void ipv6_goes_in_brackets(void **state)
{
	struct sockaddr_in6 address = { .sin6_family = AF_INET6 };
	socklen_t size = sizeof(address);

	/* The IPv4 loopback in IPv6's form, since containers often have no ::1. */
	(void)state;
	assert_int_equal(inet_pton(AF_INET6, "::ffff:127.0.0.1", &address.sin6_addr), 1);
	server = socket(AF_INET6, SOCK_STREAM, 0);
	assert_int_equal(bind(server, (struct sockaddr *)&address, size), 0);
	assert_int_equal(getsockname(server, (struct sockaddr *)&address, &size), 0);
	snprintf(name, sizeof(name), "[::ffff:127.0.0.1]:%d", ntohs(address.sin6_port));

	connect_client();
	assert_int_equal(write(peer, "six", 3), 3);
	assert_reads("six");
}

static int option(int fd, int level, int key)
{
	int value = 0;

	assert_int_equal(getsockopt(fd, level, key, &value, &(socklen_t){ sizeof(value) }), 0);

	return value;
}

static void socket_is_prompt_and_watches_its_peer(void **state)
{
	int fd;

	(void)state;
	bind_server();

	/* The lowest free descriptor, which the client is about to get. */
	fd = dup(server);
	close(fd);
	connect_client();

	assert_true(option(fd, IPPROTO_TCP, TCP_NODELAY));
	assert_true(option(fd, SOL_SOCKET, SO_KEEPALIVE));
	assert_int_equal(option(fd, IPPROTO_TCP, TCP_KEEPIDLE) +
				 option(fd, IPPROTO_TCP, TCP_KEEPINTVL) *
					 option(fd, IPPROTO_TCP, TCP_KEEPCNT),
			 8);
	assert_int_equal(option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT), 8000);
}

static void closing_comes_after_the_last_byte_and_raises_no_signal(void **state)
{
	double deadline = ba_os_now() + PATIENCE;
	struct ba_packet packet;

	(void)state;
	bind_server();
	connect_client();
	assert_int_equal(write(peer, "last", 4), 4);
	close(peer);
	peer = -1;

	assert_reads("last");
	assert_fails(client->ops->read(client, &packet, NULL, deadline), BIOAMP_ERR_DISCONNECTED,
		     "closed by the server");
	while (client->ops->write(client, (const uint8_t *)"x", 1) == 0)
		assert_true(ba_os_now() < deadline);
	assert_fails(client->ops->write(client, (const uint8_t *)"x", 1), BIOAMP_ERR_DISCONNECTED,
		     name);
}

static void refusal_is_named(void **state)
{
	(void)state;
	bind_server();
	assert_fails(ba_transport_tcp.open(&client, name, NULL), BIOAMP_ERR_SOURCE, "refused");
}

/* A listener whose queue is full answers nobody. */
static void connecting_times_out(void **state)
{
	bioamp_options *options = options_from("connect_timeout=0.1");
	struct ba_transport *queued[8] = { 0 };
	int ret = 0;

	(void)state;
	bind_server();
	assert_int_equal(listen(server, 1), 0);
	for (size_t i = 0; i < ARRAY_SIZE(queued) && ret == 0; i++)
		ret = ba_transport_tcp.open(&queued[i], name, options);
	assert_fails(ret, BIOAMP_ERR_SOURCE, "did not answer within 0.1 s");

	for (size_t i = 0; i < ARRAY_SIZE(queued); i++)
		ba_transport_close(&queued[i]);
	bioamp_options_free(options);
}

static void bad_addresses_are_explained(void **state)
{
	static const char *const slips[] = {
		"",     "127.0.0.1",     "127.0.0.1:",   "127.0.0.1:0", "127.0.0.1:65536",
		":1",   "127.0.0.1:x",   "::1:1",        "[::1]",       "[::1:1",
		"[]:1", "//127.0.0.1:1", "127.0.0.1:-1",
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(slips); i++)
		assert_fails(ba_transport_tcp.open(&client, slips[i], NULL), BIOAMP_ERR_ARGUMENT,
			     "tcp:HOST:PORT");
	assert_fails(ba_transport_tcp.open(&client, "[:::]:1", NULL), BIOAMP_ERR_ARGUMENT,
		     "no IPv6 address");
}

#define TEST(name) cmocka_unit_test_teardown(name, tidy_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(bytes_pass_untouched),
		TEST(ipv6_goes_in_brackets),
		TEST(socket_is_prompt_and_watches_its_peer),
		TEST(closing_comes_after_the_last_byte_and_raises_no_signal),
		TEST(refusal_is_named),
		TEST(connecting_times_out),
		TEST(bad_addresses_are_explained),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
