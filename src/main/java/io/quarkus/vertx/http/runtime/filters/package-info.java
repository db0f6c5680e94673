/** A package of Quarkus's, in which Weir has one class because it needs a method that is not public. */
package io.quarkus.vertx.http.runtime.filters;
