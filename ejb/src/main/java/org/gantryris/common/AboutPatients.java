package org.gantryris.common;

/** A result that says whose data it holds, so that the audit knows who was shown what. */
public interface AboutPatients {
    void mention(Mentions mentions);
}
