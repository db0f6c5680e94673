/**
 * The types of Stream QL, and the form in which a function, window, connector or format is declared.
 * Validation and the reference pages read these declarations. It depends on nothing.
 */
package dev.weir.streamql.declaration;
