package org.gantryris.server.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The times of one piece of work, in milliseconds. Threads may share it. */
final class Timings {
    private final List<Double> times = new ArrayList<>();

    synchronized void addSince(long startNanos) {
        times.add((System.nanoTime() - startNanos) / 1e6);
    }

    synchronized int count() {
        return times.size();
    }

    double median() {
        return percentile(50);
    }

    double worst() {
        return percentile(100);
    }

    /** By nearest rank. */
    synchronized double percentile(int percent) {
        Collections.sort(times);
        return times.isEmpty() ? Double.NaN : times.get((int) Math.ceil(times.size() * percent / 100.0) - 1);
    }
}
