/**
 * Avro and Protobuf records to and from the plain maps and lists that JSON also becomes. The libraries parse schemas and
 * encode single values. The walk over a record is Weir's own, so that it is bounded and needs no reflection.
 */
package dev.weir.format.schema;
