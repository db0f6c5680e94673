/** The sink that puts events into objects of Amazon S3, or of a compatible store. It signs with the worker's keys alone. */
package dev.weir.connector.s3;
