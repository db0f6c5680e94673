/** The list of connectors. Each transport has a package of its own, and none of them touches the store. */
package dev.weir.connector;
