package org.gantryris.dicom.wire.net;

import java.io.IOException;

/** The peer answered the association request with A-ASSOCIATE-RJ. */
public final class AssociationRejectedException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient Rejection rejection;

    AssociationRejectedException(String peer, Rejection rejection) {
        super(peer + " rejected the association: " + rejection.describe());
        this.rejection = rejection;
    }

    public Rejection rejection() {
        return rejection;
    }
}
