package org.gantryris.server.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The times of one piece of work, in milliseconds. */
final class Timings {
    private final List<Double> sorted = new ArrayList<>();

    void addSince(long startNanos) {
        sorted.add((System.nanoTime() - startNanos) / 1e6);
        Collections.sort(sorted);
    }

    double median() {
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    double worst() {
        return sorted.get(sorted.size() - 1);
    }
}
