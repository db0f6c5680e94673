/**
 * The only places where an operator may keep state: numbers, values, queues, maps and timers. They
 * record their own changes and write them in an explicit encoding, so no operator has checkpoint code.
 */
package dev.weir.engine.state;
