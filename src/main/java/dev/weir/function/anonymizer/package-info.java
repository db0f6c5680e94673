/**
 * {@code pii:fake}, which puts made-up data in place of personal data. It remembers nothing: a fake that
 * must stay the same is worked out from its input.
 */
package dev.weir.function.anonymizer;
