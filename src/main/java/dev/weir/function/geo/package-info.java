/**
 * The functions of the geo namespace, on GeoJSON geometries and positions in degrees. Shapes are compared
 * by JTS on the plane of longitude and latitude, and distances are metres on a sphere.
 */
package dev.weir.function.geo;
