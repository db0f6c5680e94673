/**
 * Stream QL, from text to a checked plan. It runs nothing and touches no other part of Weir: what
 * functions and connectors exist reaches it as a vocabulary.
 */
package dev.weir.streamql;
