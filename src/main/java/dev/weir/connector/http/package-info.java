/** The HTTP source and sink. The source's route is in the API, which asks it who may send. */
package dev.weir.connector.http;
