/** What users have defined, as Hibernate Reactive entities. Only immutable records leave this package. */
package dev.weir.store.catalog;
