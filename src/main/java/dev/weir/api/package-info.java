/** The HTTP routes, who may call them, and the bodies of their errors. It leaves all work to the runtime. */
package dev.weir.api;
