/* SPDX-License-Identifier: MIT */

/* A serial server in raw mode: the port's bytes over TCP, and nothing else. */

#include <errno.h>

#include "os/socket.h"
#include "text.h"
#include "transport/transport.h"

#define DEFAULT_CONNECT_TIMEOUT 5
#define WRITE_TIMEOUT 2

struct tcp {
	struct ba_transport base;
	int fd;
	uint8_t bytes[BA_PACKET_MAX];
};

struct address {
	char host[240]; /* So that the whole source fits in `identity`. */
	const char *port;
	bool bracketed;
};

static const struct bioamp_param tcp_options[] = {
	{ .key = "connect_timeout",
	  .type = BIOAMP_TYPE_NUMBER,
	  .minimum = 0.1,
	  .maximum = 600,
	  .default_value = "5",
	  .unit = "s",
	  .remark = "How long to wait for the server to accept" },
	{ 0 },
};

static int disconnected(const struct tcp *tcp, int error)
{
	return ba_fail(BIOAMP_ERR_DISCONNECTED,
		       "%s was disconnected (%s); check the server and the network",
		       tcp->base.identity, error ? ba_os_reason(error) : "closed by the server");
}

static int tcp_read(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline)
{
	struct tcp *tcp = (struct tcp *)transport;
	size_t size;
	int error;

	if (!ba_os_wait(tcp->fd, wake, deadline))
		return 0;

	error = ba_socket_receive(tcp->fd, tcp->bytes, sizeof(tcp->bytes), &size);
	if (error == EAGAIN)
		return 0;
	if (size == 0)
		return disconnected(tcp, error);

	*packet = (struct ba_packet){ .time = ba_os_now(), .bytes = tcp->bytes, .size = size };

	return 1;
}

static int tcp_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct tcp *tcp = (struct tcp *)transport;

	for (size_t at = 0, done; at < size; at += done) {
		int error = ba_socket_send(tcp->fd, bytes + at, size - at, &done);

		if (error && error != EAGAIN)
			return disconnected(tcp, error);
		if (error && !ba_socket_await_room(tcp->fd, ba_os_now() + WRITE_TIMEOUT))
			return ba_fail(BIOAMP_ERR_TIMEOUT, "%s takes no more bytes",
				       transport->identity);
	}

	return 0;
}

static void tcp_close(struct ba_transport *transport)
{
	struct tcp *tcp = (struct tcp *)transport;

	ba_socket_close(tcp->fd);
	free(tcp);
}

static const struct ba_transport_ops ops = {
	.read = tcp_read,
	.write = tcp_write,
	.close = tcp_close,
};

static bool is_port_number(const char *text)
{
	size_t digits = strspn(text, "0123456789");
	long number = strtol(text, NULL, 10);

	return digits <= 5 && !text[digits] && number >= 1 && number <= 65535;
}

static bool parse(struct address *address, const char *name)
{
	bool bracketed = *name == '[';
	const char *host = name + bracketed;
	size_t size = strcspn(host, bracketed ? "[]" : "[]:/ ");
	const char *separator = bracketed ? "]:" : ":";

	if (size == 0 || size >= sizeof(address->host) ||
	    strncmp(host + size, separator, strlen(separator)) != 0)
		return false;

	*address =
		(struct address){ .port = host + size + strlen(separator), .bracketed = bracketed };
	memcpy(address->host, host, size);

	return is_port_number(address->port);
}

static int resolve(struct addrinfo **found, const char *name)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	struct address address;
	const char *cause;

	if (!parse(&address, name))
		return ba_fail(
			BIOAMP_ERR_ARGUMENT,
			"'tcp:%.300s' is no address; write tcp:HOST:PORT or tcp:[IPV6]:PORT, "
			"with a port from 1 to 65535",
			name);

	if (address.bracketed) {
		hints.ai_family = AF_INET6;
		hints.ai_flags |= AI_NUMERICHOST;
	}

	cause = ba_socket_resolve(found, address.host, address.port, &hints);
	if (cause && address.bracketed)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "'%s' is no IPv6 address", address.host);
	if (cause)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot find the host %s: %s; check the name",
			       address.host, cause);

	return 0;
}

/* A host's addresses share the time, so that a dead one cannot use it all. */
static int connect_to_any(int *fd, const struct addrinfo *servers, double timeout)
{
	double deadline = ba_os_now() + timeout;
	int error = EADDRNOTAVAIL, left = 0;

	for (const struct addrinfo *server = servers; server; server = server->ai_next)
		left++;

	for (; servers && error; servers = servers->ai_next, left--) {
		double now = ba_os_now();

		error = ba_socket_connect(fd, servers, now + (deadline - now) / left);
	}

	return error;
}

static int cannot_connect(const char *name, int error, double timeout)
{
	if (error == ECONNREFUSED)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "tcp:%s refused the connection; check the port, and that the server "
			       "runs and has no other client",
			       name);
	if (error == ETIMEDOUT)
		return ba_fail(
			BIOAMP_ERR_SOURCE,
			"tcp:%s did not answer within %g s; check the address and the network",
			name, timeout);

	return ba_fail(BIOAMP_ERR_SOURCE, "cannot connect to tcp:%s: %s", name,
		       ba_os_reason(error));
}

static int tcp_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	double timeout = DEFAULT_CONNECT_TIMEOUT;
	struct addrinfo *servers;
	struct tcp *tcp;
	int fd = -1, error, ret = resolve(&servers, name);

	if (ret < 0)
		return ret;
	if (options)
		timeout = bioamp_options_number(options, "connect_timeout", timeout);

	error = connect_to_any(&fd, servers, timeout);
	freeaddrinfo(servers);
	if (error)
		return cannot_connect(name, error, timeout);

	tcp = calloc(1, sizeof(*tcp));
	if (!tcp) {
		ba_socket_close(fd);
		return ba_no_memory();
	}

	tcp->base.ops = &ops;
	tcp->fd = fd;
	ba_text_format(tcp->base.identity, sizeof(tcp->base.identity), "tcp:%s", name);
	*transport = &tcp->base;

	return 0;
}

const struct ba_transport_kind ba_transport_tcp = { "tcp:", tcp_options, tcp_open };
