package org.gantryris.common;

/** A plain value, such as a text or a file, together with whom it is about. */
public record Disclosed<T>(T value, AboutPatients about) implements AboutPatients {
    @Override
    public void mention(Mentions mentions) {
        about.mention(mentions);
    }
}
