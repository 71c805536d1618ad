package org.gantryris.dicom.wire.net;

/**
 * The states of PS3.8 table 9-10. Sta4 passes inside the client's connect call; Sta9 is left at once; Sta10 and Sta12
 * cannot arise, because the acceptor never asks for release.
 */
enum State {
    /** Idle: no connection. */
    STA1,
    /** Connected, awaiting A-ASSOCIATE-RQ. */
    STA2,
    /** Awaiting the local decision on the request. */
    STA3,
    /** Awaiting A-ASSOCIATE-AC or A-ASSOCIATE-RJ. */
    STA5,
    /** Established. */
    STA6,
    /** Awaiting A-RELEASE-RP. */
    STA7,
    /** The peer has asked for release; awaiting the local response. */
    STA8,
    /** Release collision, requestor side: awaiting A-RELEASE-RP. */
    STA11,
    /** The association is over; awaiting the close of the connection. */
    STA13;

    boolean isOver() {
        return this == STA1 || this == STA13;
    }
}
