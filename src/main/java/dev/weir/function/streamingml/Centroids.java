package dev.weir.function.streamingml;

import dev.weir.engine.state.MapState;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The centres of a k-means model. Each is stored apart, so that a checkpoint holds only those that moved. */
final class Centroids {
    private final MapState<Vector> byNumber;

    Centroids(Scope scope, int dimensions) {
        this.byNumber = scope.map(entry -> new Vector(entry, dimensions));
    }

    int size() {
        return byNumber.size();
    }

    List<double[]> toList() {
        List<double[]> all = new ArrayList<>(size());
        byNumber.forEach((number, centroid) -> all.add(centroid.toArray()));
        return all;
    }

    void add(double[] point) {
        move(size(), point, 1);
    }

    /** Moves a centroid this share of the way to the point. */
    void move(int number, double[] point, double share) {
        Vector centroid = byNumber.obtain(number);
        for (int i = 0; i < point.length; i++) {
            centroid.set(i, share == 1 ? point[i] : centroid.get(i) + share * (point[i] - centroid.get(i)));
        }
    }

    /** One step of sequential k-means. While centroids are missing, a point that is none of them becomes one. */
    Outcome absorb(double[] point, int clusters, double decay) {
        List<double[]> all = toList();
        if (all.size() < clusters && Clustering.squaredDistanceToClosest(all, point) > 0) {
            add(point);
            return describe(point, point);
        }
        int closest = Clustering.closest(all, point);
        move(closest, point, decay);
        return describe(byNumber.obtain(closest).toArray(), point);
    }

    /** The distance to the closest centroid, and its coordinates. There must be one. */
    Outcome describeClosest(double[] point) {
        List<double[]> all = toList();
        return describe(all.get(Clustering.closest(all, point)), point);
    }

    private static Outcome describe(double[] centroid, double[] point) {
        Object[] added = new Object[centroid.length + 1];
        Arrays.setAll(added, i -> i == 0 ? Math.sqrt(Clustering.squaredDistance(centroid, point)) : centroid[i - 1]);
        return Outcome.adding(added);
    }
}
