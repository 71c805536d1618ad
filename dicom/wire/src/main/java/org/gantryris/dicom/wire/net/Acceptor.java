package org.gantryris.dicom.wire.net;

/** Decides on each association request. Runs on the server's executor and may block. */
@FunctionalInterface
public interface Acceptor {
    /** An exception gives a transient rejection. */
    Decision decide(AssociationRequest request);

    /** An {@link Acceptance} or a {@link Rejection}. */
    sealed interface Decision permits Acceptance, Rejection {}
}
