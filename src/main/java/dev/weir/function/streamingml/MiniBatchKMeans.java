package dev.weir.function.streamingml;

import dev.weir.engine.state.QueueState;
import dev.weir.engine.state.Scope;
import dev.weir.function.operator.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Clusters each batch of points, and moves the model's centroids a share of the way to that batch's own. */
final class MiniBatchKMeans {
    record Tuning(int clusters, double decay, int iterations, int batch) {}

    private final Tuning tuning;
    private final Centroids centroids;
    private final QueueState<List<Double>> batch;

    MiniBatchKMeans(Scope scope, int dimensions, Tuning tuning) {
        this.tuning = tuning;
        this.centroids = new Centroids(scope, dimensions);
        this.batch = scope.values();
    }

    /** Answers from the batches before this point's own. */
    Outcome assign(double[] point) {
        Outcome outcome = centroids.size() == 0 ? Outcome.DROPPED : centroids.describeClosest(point);
        batch.add(Arrays.stream(point).boxed().toList());
        if (batch.size() == tuning.batch()) {
            retrain();
        }
        return outcome;
    }

    private void retrain() {
        List<double[]> points = new ArrayList<>(batch.size());
        batch.forEach(point ->
                points.add(point.stream().mapToDouble(Double::doubleValue).toArray()));
        batch.clear();
        List<double[]> fitted = Clustering.fit(centroids.toList(), points, tuning.clusters(), tuning.iterations());
        for (int i = 0; i < fitted.size(); i++) {
            if (i < centroids.size()) {
                centroids.move(i, fitted.get(i), tuning.decay());
            } else {
                centroids.add(fitted.get(i));
            }
        }
    }
}
