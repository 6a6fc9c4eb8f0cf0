/* SPDX-License-Identifier: MIT */

/* A serial server in raw mode: the port's bytes over TCP, and nothing else. */

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "text.h"
#include "transport/transport.h"

#define DEFAULT_CONNECT_TIMEOUT 5
#define WRITE_TIMEOUT 2

/* A quiet server is asked each second, and one that answers nothing for this long is gone. */
#define VANISHED_AFTER 8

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

static bool await_writable(int fd, double deadline)
{
	struct pollfd wanted = { fd, POLLOUT, 0 };
	int ret;

	do {
		ret = poll(&wanted, 1, (int)ceil(fmax(deadline - ba_os_now(), 0) * 1000));
	} while (ret < 0 && errno == EINTR);

	return ret > 0;
}

static int tcp_read(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline)
{
	struct tcp *tcp = (struct tcp *)transport;
	ssize_t size;

	if (!ba_os_wait(tcp->fd, wake, deadline))
		return 0;

	size = recv(tcp->fd, tcp->bytes, sizeof(tcp->bytes), 0);
	if (size < 0 && (errno == EINTR || errno == EAGAIN))
		return 0;
	if (size <= 0)
		return disconnected(tcp, size < 0 ? errno : 0);

	*packet = (struct ba_packet){ .time = ba_os_now(),
				      .bytes = tcp->bytes,
				      .size = (size_t)size };

	return 1;
}

static int tcp_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct tcp *tcp = (struct tcp *)transport;

	while (size > 0) {
		ssize_t done = send(tcp->fd, bytes, size, MSG_NOSIGNAL);

		if (done >= 0) {
			bytes += done;
			size -= (size_t)done;
		} else if (errno != EAGAIN && errno != EINTR) {
			return disconnected(tcp, errno);
		} else if (!await_writable(tcp->fd, ba_os_now() + WRITE_TIMEOUT)) {
			return ba_fail(BIOAMP_ERR_TIMEOUT, "%s takes no more bytes",
				       transport->identity);
		}
	}

	return 0;
}

static void tcp_close(struct ba_transport *transport)
{
	struct tcp *tcp = (struct tcp *)transport;

	close(tcp->fd);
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
	int error;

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

	error = getaddrinfo(address.host, address.port, &hints, found);
	if (error && address.bracketed)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "'%s' is no IPv6 address", address.host);
	if (error)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot find the host %s: %s; check the name",
			       address.host, gai_strerror(error));

	return 0;
}

static int set_option(int fd, int level, int option, int value)
{
	return setsockopt(fd, level, option, &value, sizeof(value));
}

/* Keep-alive rests while a write is unacknowledged, which is what the user time-out is for. */
static int tune(int fd)
{
	if (set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1) < 0 ||
	    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, VANISHED_AFTER - 1) < 0)
		return errno;
#ifdef TCP_USER_TIMEOUT
	if (set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, VANISHED_AFTER * 1000) < 0)
		return errno;
#endif

	return 0;
}

/* Returns 0 or an errno value. */
static int connect_to(int *connected, const struct addrinfo *server, double deadline)
{
	int fd = socket(server->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0),
	    error = 0;
	socklen_t size = sizeof(error);

	if (fd < 0)
		return errno;

	if (connect(fd, server->ai_addr, server->ai_addrlen) < 0 && errno != EINPROGRESS)
		error = errno;
	if (!error && !await_writable(fd, deadline))
		error = ETIMEDOUT;
	if (!error && getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size) < 0)
		error = errno;
	if (!error)
		error = tune(fd);

	if (error)
		close(fd);
	else
		*connected = fd;

	return error;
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

		error = connect_to(fd, servers, now + (deadline - now) / left);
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
		close(fd);
		return ba_no_memory();
	}

	tcp->base.ops = &ops;
	tcp->fd = fd;
	ba_text_format(tcp->base.identity, sizeof(tcp->base.identity), "tcp:%s", name);
	*transport = &tcp->base;

	return 0;
}

const struct ba_transport_kind ba_transport_tcp = { "tcp:", tcp_options, tcp_open };
