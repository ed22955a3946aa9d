/** WebSockets: the handshake, the life of a WebSocket, and its messages. */
@NullMarked
package dev.tenon.endpoints.internal.sockets;

import org.jspecify.annotations.NullMarked;
