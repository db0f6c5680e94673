package dev.weir.connector.kafka;

/** A failure in Weir's own words, which hold no secret. */
final class BrokerException extends RuntimeException {
    BrokerException(String message) {
        super(message, null, false, false);
    }
}
