/** The sink that sends each event as an email, through an SMTP server. No value of an event can add a header or a command. */
package dev.weir.connector.email;
