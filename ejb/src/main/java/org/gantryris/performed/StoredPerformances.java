package org.gantryris.performed;

/** Reads the stored data set of a performed step again. The adapter that wrote it supplies the bean. */
public interface StoredPerformances {
    Performance read(byte[] dataSet, String station);
}
