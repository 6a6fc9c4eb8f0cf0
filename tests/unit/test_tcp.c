/* SPDX-License-Identifier: MIT */

/* The tcp: transport, against loopback sockets that the tests own. */

#include <stdio.h>
#include <unistd.h>

#include "os/socket.h"
#include "support.h"
#include "transport/transport.h"

#define PATIENCE 30

static struct ba_transport *client;
static int server = -1, peer = -1;
static char name[32];

static void set_option(int fd, int level, int key, int value)
{
	assert_int_equal(setsockopt(fd, level, key, (const void *)&value, sizeof(value)), 0);
}

/* Binds a free port, and does not listen yet. */
static void bind_server_at(const char *host)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST }, *found;
	bool ipv6 = strchr(host, ':');
	socklen_t size;
	char port[8];

	assert_null(ba_socket_resolve(&found, host, "0", &hints));
	size = (socklen_t)found->ai_addrlen;
	server = (int)socket(found->ai_family, SOCK_STREAM, 0);
	if (ipv6)
		set_option(server, IPPROTO_IPV6, IPV6_V6ONLY, 0);
	assert_int_equal(bind(server, found->ai_addr, size), 0);
	assert_int_equal(getsockname(server, found->ai_addr, &size), 0);
	assert_int_equal(
		getnameinfo(found->ai_addr, size, NULL, 0, port, sizeof(port), NI_NUMERICSERV), 0);
	snprintf(name, sizeof(name), ipv6 ? "[%s]:%s" : "%s:%s", host, port);
	freeaddrinfo(found);
}

static void bind_server(void)
{
	bind_server_at("127.0.0.1");
}

static void connect_client(void)
{
	assert_int_equal(listen(server, 1), 0);
	assert_int_equal(ba_transport_tcp.open(&client, name, NULL), 0);
	peer = (int)accept(server, NULL, NULL);
	assert_true(peer >= 0);
}

static int tidy_up(void **state)
{
	(void)state;
	ba_transport_close(&client);
	ba_socket_close(server);
	ba_socket_close(peer);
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
	assert_int_equal(send(peer, "\xff\xfb\r", 3, 0), 3);
	assert_reads("\xff\xfb\r");
}

static void ipv6_goes_in_brackets(void **state)
{
	/* The IPv4 loopback in IPv6's form, since containers often have no ::1. */
	(void)state;
	bind_server_at("::ffff:127.0.0.1");
	connect_client();
	assert_int_equal(send(peer, "six", 3, 0), 3);
	assert_reads("six");
}

#ifdef __linux__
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
#endif

static void closing_comes_after_the_last_byte_and_raises_no_signal(void **state)
{
	double deadline = ba_os_now() + PATIENCE;
	struct ba_packet packet;

	(void)state;
	bind_server();
	connect_client();
	assert_int_equal(send(peer, "last", 4, 0), 4);
	ba_socket_close(peer);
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
#ifdef __linux__
		TEST(socket_is_prompt_and_watches_its_peer),
#endif
		TEST(closing_comes_after_the_last_byte_and_raises_no_signal),
		TEST(refusal_is_named),
		TEST(connecting_times_out),
		TEST(bad_addresses_are_explained),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
