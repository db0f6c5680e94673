package dev.weir.function.geo;

import org.locationtech.jts.geom.Coordinate;

/** Where an event says that an object is. The radius is in metres, and with no fence every place is in it. */
record Sighting(String id, Coordinate position, double radius, boolean isInFence) {}
