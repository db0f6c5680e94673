/** The PostgreSQL that Weir runs in its data folder when it is given no other. It blocks, and runs before Quarkus does. */
package dev.weir.store.embedded;
