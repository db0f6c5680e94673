/**
 * Runs a worker over recorded events on a virtual clock, and compares its rows with expected ones. It
 * starts no service and touches no database.
 */
package dev.weir.runtime.trial;
