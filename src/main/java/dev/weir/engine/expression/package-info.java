/** Compiles a plan's expressions to closures, with every slot and type fixed beforehand. It generates no bytecode. */
package dev.weir.engine.expression;
