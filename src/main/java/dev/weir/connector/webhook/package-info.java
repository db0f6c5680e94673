/** The signatures of webhooks, and CloudEvents. */
package dev.weir.connector.webhook;
