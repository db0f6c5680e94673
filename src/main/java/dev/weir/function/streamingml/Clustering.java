package dev.weir.function.streamingml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** K-means on one batch of points: k-means++ picks the centres that are missing, and Lloyd's algorithm moves them all. */
final class Clustering {
    /** One unlucky pick can leave two centres in one cluster for good, so the best of several tries is kept. */
    private static final int TRIES = 5;

    private Clustering() {}

    /** The given centres as the batch moves them, and then new ones, as far as the batch has other points to offer. */
    static List<double[]> fit(List<double[]> given, List<double[]> points, int clusters, int iterations) {
        Random chance = new Random(1);
        List<double[]> best = given;
        double leastError = Double.POSITIVE_INFINITY;
        for (int left = given.size() < clusters ? TRIES : 1; left > 0; left--) {
            List<double[]> centres = seed(given, points, clusters, chance);
            int done = 0;
            while (done < iterations && moveToMeans(centres, points)) {
                done++;
            }
            double error = points.stream()
                    .mapToDouble(point -> squaredDistanceToClosest(centres, point))
                    .sum();
            if (error < leastError) {
                best = centres;
                leastError = error;
            }
        }
        return best;
    }

    private static List<double[]> seed(List<double[]> given, List<double[]> points, int clusters, Random chance) {
        List<double[]> centres = new ArrayList<>(given);
        if (centres.isEmpty()) {
            centres.add(points.get(chance.nextInt(points.size())));
        }
        double[] gaps = points.stream()
                .mapToDouble(point -> squaredDistanceToClosest(centres, point))
                .toArray();
        while (centres.size() < clusters) {
            int pick = pick(gaps, chance);
            if (pick < 0) {
                break;
            }
            centres.add(points.get(pick));
            Arrays.setAll(gaps, i -> Math.min(gaps[i], squaredDistance(points.get(i), points.get(pick))));
        }
        return centres;
    }

    /** An index, with a chance in proportion to its weight, or -1 if all weights are 0. */
    private static int pick(double[] weights, Random chance) {
        double rest = chance.nextDouble() * Arrays.stream(weights).sum();
        int pick = -1;
        for (int i = 0; i < weights.length && rest >= 0; i++) {
            if (weights[i] > 0) {
                pick = i;
                rest -= weights[i];
            }
        }
        return pick;
    }

    /** Whether any centre moved. One that is closest to no point stays where it is. */
    private static boolean moveToMeans(List<double[]> centres, List<double[]> points) {
        double[][] sums = new double[centres.size()][points.get(0).length];
        int[] members = new int[centres.size()];
        for (double[] point : points) {
            int closest = closest(centres, point);
            members[closest]++;
            Arrays.setAll(sums[closest], axis -> sums[closest][axis] + point[axis]);
        }
        boolean moved = false;
        for (int i = 0; i < members.length; i++) {
            int count = members[i];
            if (count > 0) {
                double[] mean = Arrays.stream(sums[i]).map(sum -> sum / count).toArray();
                moved |= !Arrays.equals(centres.set(i, mean), mean);
            }
        }
        return moved;
    }

    /** The index of the closest centre; of equally close ones, the first. */
    static int closest(List<double[]> centres, double[] point) {
        int closest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < centres.size(); i++) {
            double distance = squaredDistance(centres.get(i), point);
            if (distance < least) {
                closest = i;
                least = distance;
            }
        }
        return closest;
    }

    /** Infinite if there are no centres. */
    static double squaredDistanceToClosest(List<double[]> centres, double[] point) {
        return centres.isEmpty()
                ? Double.POSITIVE_INFINITY
                : squaredDistance(centres.get(closest(centres, point)), point);
    }

    static double squaredDistance(double[] from, double[] to) {
        double sum = 0;
        for (int i = 0; i < from.length; i++) {
            sum += (from[i] - to[i]) * (from[i] - to[i]);
        }
        return sum;
    }
}
