/**
 * The removal of duplicate events. It keeps each key in a scope, and only for as long as that key
 * can make an event a duplicate.
 */
package dev.weir.function.unique;
