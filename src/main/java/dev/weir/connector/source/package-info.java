/** What a source must do if it brings its messages itself. Mapping, committing and reconnecting are the runtime's work. */
package dev.weir.connector.source;
