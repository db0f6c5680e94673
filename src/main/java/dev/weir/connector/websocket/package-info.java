/** WebSocket sources and sinks, as clients and as servers. All four share one handler of frames. */
package dev.weir.connector.websocket;
