/**
 * The command line. Only {@code serve} starts Quarkus and PostgreSQL; the other commands run in plain
 * Java, so that they start quickly.
 */
package dev.weir.cli;
