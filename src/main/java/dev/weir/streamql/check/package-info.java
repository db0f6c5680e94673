/**
 * Syntax tree to checked plan: it resolves every name and type, and checks every option against its
 * declaration. It reads nothing but its arguments.
 */
package dev.weir.streamql.check;
