/** Messages over plain TCP or TLS, in lines or after their lengths, with an optional greeting and acknowledgements. */
package dev.weir.connector.tcp;
