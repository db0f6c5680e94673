/** The windows, one class for each way of holding events, and their declarations. They keep state in scopes alone. */
package dev.weir.engine.window;
