/**
 * What the connectors that keep a socket open have in common: checked destinations, shared ports, and connections
 * that are released when they end. It knows no protocol above HTTP's request.
 */
package dev.weir.connector.socket;
